"""A result, for a person to read."""

from qcircuit_qts._shared.printable import shortened
from qcircuit_qts.cli.console import number, percent, print_table
from qcircuit_qts.problem.knapsack import Knapsack, exact, resource_names
from qcircuit_qts.solving.result import Result

_MOST_ITEMS = 25
_MOST_WEIGHT_COLUMNS = 3
_STOPS = {
    "bound": "reached the bound",
    "time_limit": "at the time limit",
    "interrupted": "interrupted; this is the best so far",
    "failed": "failed; this is the best so far",
}


def print_result(problem: Knapsack, result: Result) -> None:
    resources = [shortened(name, 14) for name in resource_names(problem)]
    print(f"Chose {len(result.selected)} of {problem.n_items} items.")
    if result.selected:
        print()
        _print_items(problem, result.selected, resources if len(resources) <= _MOST_WEIGHT_COLUMNS else [])
    print()

    assert result.upper_bound is not None
    assert result.gap is not None
    facts = [("Profit", number(result.profit) + (" (proven optimal)" if result.optimal else ""))]
    if not result.optimal:
        facts.append(("Gap", f"{percent(result.gap)} below the upper bound of {number(result.upper_bound)}"))
    for index, (name, used, capacity) in enumerate(zip(resources, result.used, result.capacity, strict=True)):
        share = f" ({used / capacity:.1%})" if capacity else ""
        facts.append(("" if index else "Used", f"{name}: {number(used)} of {number(capacity)}{share}"))
    backend = f" on {result.backend}" if result.backend else ""
    facts.append(("Method", f"{result.algorithm}{backend}, seed {result.seed}"))
    effort = f"{result.seconds:.2f} s"
    if "iterations" in result.settings:
        effort = f"{result.iterations} iterations in {effort}, last gain at {result.last_improvement}"
    facts.append(("Search", effort))
    if result.stopped in _STOPS:
        facts.append(("Stopped", _STOPS[result.stopped]))
    print_table(facts, text_columns=2)


def _print_items(problem: Knapsack, selected: list[int], resources: list[str]) -> None:
    numbers = exact(problem)
    columns = [numbers.profits, *numbers.weights[: len(resources)]]
    rows = [["Item", *(["Name"] if problem.names else []), "Profit", *resources]]
    for item in selected[:_MOST_ITEMS]:
        name = [shortened(problem.names[item], 48 - 8 * len(resources))] if problem.names else []
        rows.append([str(item), *name, *(number(column.plain(column.total([item]))) for column in columns)])
    print_table(rows, text_columns=2 if problem.names else 1)
    if len(selected) > _MOST_ITEMS:
        print(f"... and {len(selected) - _MOST_ITEMS} more. --output FILE or --json lists them all.")
