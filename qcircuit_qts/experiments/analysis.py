"""From the runs of a comparison to its summaries, tests and curves."""

import math
import statistics
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import numpy as np

from qcircuit_qts._shared.arrays import Floats, Ints
from qcircuit_qts.experiments.statistics import SIGNIFICANCE, holm, rank_sum_p
from qcircuit_qts.experiments.trials import Record, curves

Rows = list[dict[str, Any]]
_CURVE_POINTS = 1001


@dataclass(frozen=True, repr=False)
class Comparison:
    """Each list of rows loads straight into a data frame.

    Attributes:
        seed: Of the whole study.
        rows: One per run. Its `profit` is None if it found no selection that obeys the rules.
        summary: One per problem and algorithm, over the runs that found a selection. Where a problem has
            rules or synergies, `found` counts those runs.
        tests: One per problem and pair of algorithms: Mann–Whitney U, with Holm's correction over all rows.
        curves: For each problem, the iterations sampled and, by algorithm, each run's best profit at them.
    """

    seed: int
    rows: Rows
    summary: Rows
    tests: Rows
    curves: dict[str, tuple[Ints, dict[str, Floats]]]

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.rows)} runs, seed {self.seed}>"


def analyse(seed: int, cells: dict[tuple[str, str], list[Record]], *, count_found: bool) -> Comparison:
    """`cells` holds the runs by problem and algorithm."""
    rows = [
        {"problem": name, "algorithm": algorithm, "run": run}
        | {key: value for key, value in record.items() if key not in ("key", "gained_at", "gained_to")}
        for (name, algorithm), records in cells.items()
        for run, record in enumerate(records)
    ]
    names, algorithms = (list(dict.fromkeys(part)) for part in zip(*cells, strict=True))
    summary, sampled = [], {}
    for name in names:
        found = _with_selection([record for algorithm in algorithms for record in cells[name, algorithm]])
        bound = min((record["upper_bound"] for record in found), default=0)
        for algorithm in algorithms:
            records = cells[name, algorithm]
            counts = {"runs": len(records)} | (
                {"found": len(_with_selection(records))} if count_found else {}
            )
            summary.append({"problem": name, "algorithm": algorithm} | counts | _summary(records, bound))
        last = max((record["iterations"] for record in found), default=0)
        at = np.unique(np.linspace(0, max(last, 1), _CURVE_POINTS).astype(np.int64))
        sampled[name] = at, {algorithm: curves(cells[name, algorithm], at) for algorithm in algorithms}

    profits = {cell: [_rank_value(record) for record in records] for cell, records in cells.items()}
    pairs = [(name, *pair) for name in names for pair in combinations(algorithms, 2)]
    p_values = [rank_sum_p(profits[name, first], profits[name, second]) for name, first, second in pairs]
    tests = [
        {"problem": name, "first": first, "second": second, "p": p, "p_holm": corrected}
        | {"better": _ahead(profits, name, first, second) if corrected < SIGNIFICANCE else None}
        for (name, first, second), p, corrected in zip(pairs, p_values, holm(p_values), strict=True)
    ]
    return Comparison(seed, rows, summary, tests, sampled)


def _with_selection(records: list[Record]) -> list[Record]:
    return [record for record in records if record["profit"] is not None]


def _rank_value(record: Record) -> float:
    """A run that found no selection ranks below every run that found one."""
    profit: float | None = record["profit"]
    return -math.inf if profit is None else profit


def _summary(records: list[Record], bound: float) -> dict[str, Any]:
    """The gap is to the tightest bound that any run proved, so that all algorithms share one yardstick."""
    profits = [record["profit"] for record in _with_selection(records)]
    return {
        "mean": float(statistics.mean(profits)) if profits else None,
        "std": statistics.stdev(profits) if len(profits) > 1 else None,
        "best": max(profits, default=None),
        "worst": min(profits, default=None),
        "gap": statistics.mean(_gap(profit, bound) for profit in profits) if profits else None,
        "seconds": statistics.mean(record["seconds"] for record in records),
    }


def _gap(profit: float, bound: float) -> float:
    return (bound - profit) / max(abs(bound), abs(profit)) if profit != bound else 0.0


def _ahead(profits: dict[tuple[str, str], list[float]], name: str, first: str, second: str) -> str:
    """The one that wins more of all pairs of runs, which is what the rank test measures."""
    balance = sum((a > b) - (a < b) for a, b in product(profits[name, first], profits[name, second]))
    return first if balance > 0 else second
