"""Filling in the report's page."""

from typing import Any

import numpy as np

from qcircuit_qts._shared.printable import printable, shortened
from qcircuit_qts.explaining.phrases import Phrases, close_calls, counted
from qcircuit_qts.explaining.report import chart
from qcircuit_qts.problem.knapsack import Knapsack, exact, labels, origin
from qcircuit_qts.solving.result import Result

_CLOSE_CALLS = 10
_MOST_ROWS = 5_000  # per table; a browser slows down past these
_MOST_RESOURCE_COLUMNS, _MOST_OTHER_COLUMNS, _MOST_PAIRS, _MOST_RULES = 6, 4, 50, 100


def report_page(result: Result, answers: dict[str, Any]) -> str:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    problem = result.problem
    assert problem is not None
    pages = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"printable": printable, "counted": counted, "cell": _cell}
    items, source = answers["items"], origin(problem)
    left_out = [item for item in items if not item["chosen"]]
    left_out.sort(key=lambda item: not item["examined"])  # so that a cut table keeps those
    return pages.get_template("report.html").render(
        answers=answers,
        result=result,
        say=Phrases(problem, result),
        source=source,
        noun="project" if problem.names else "item",
        chosen=[item for item in items if item["chosen"]],
        left_out=left_out,
        close_calls=close_calls(items)[:_CLOSE_CALLS],
        charts=list(map(chart.chart, answers["curves"], result.capacity)),
        frame=chart,
        other_columns=[column for column in source.columns if any(map(_cell, column[1]))][
            :_MOST_OTHER_COLUMNS
        ],
        resource_columns=min(len(result.capacity), _MOST_RESOURCE_COLUMNS),
        most_rows=_MOST_ROWS,
        pairs=_earned_pairs(problem, result),
        rules=_all_rules(problem),
    )


def _cell(value: object) -> str:
    return "" if value is None else shortened(value, 60)


def _earned_pairs(problem: Knapsack, result: Result) -> dict[str, Any]:
    """The synergies within the plan: how many there are, and the largest."""
    pairs = exact(problem).synergies
    if pairs is None:
        return {"in_all": 0, "count": 0, "largest": []}
    earned = np.flatnonzero(pairs.earned(np.isin(np.arange(problem.n_items), result.selected)))
    largest = earned[np.argsort(-np.abs(pairs.values.numerators[earned]), kind="stable")[:_MOST_PAIRS]]
    ends = np.column_stack((pairs.first[largest], pairs.second[largest])).tolist()
    values = pairs.values.at(largest).array().tolist()
    return {"in_all": len(pairs), "count": len(earned), "largest": list(zip(ends, values, strict=True))}


def _all_rules(problem: Knapsack) -> dict[str, Any]:
    numbers, names = exact(problem), labels(problem)
    count = sum(len(conditions.items) for conditions in numbers.conditions)
    parts = map(numbers.rule_at, range(min(count, _MOST_RULES)))
    return {"count": count, "first": [rule.described(part, *names) for rule, part in parts]}
