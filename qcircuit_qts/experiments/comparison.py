"""Comparing algorithms on a user's own problems."""

import hashlib
import os
import re
import statistics
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from typing import Any

import numpy as np

from qcircuit_qts import backends
from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Floats, Ints, Seed
from qcircuit_qts.errors import InputError
from qcircuit_qts.experiments.statistics import SIGNIFICANCE, holm, rank_sum_p
from qcircuit_qts.experiments.study import OnProgress, Study
from qcircuit_qts.experiments.trials import Record, Trial, curves, derived_seed
from qcircuit_qts.formats.json_files import problem_text
from qcircuit_qts.formats.tables.spreadsheets import write_records
from qcircuit_qts.problem.knapsack import Knapsack, check_problem
from qcircuit_qts.solving.methods import METHODS
from qcircuit_qts.solving.settings import settle

Rows = list[dict[str, Any]]
_OUTPUTS = ("runs.csv", "summary.csv", "tests.csv", "convergence-*.png")
_CURVE_POINTS = 1001


@dataclass(frozen=True, repr=False)
class Comparison:
    """Each list of rows loads straight into a data frame.

    Attributes:
        seed: Of the whole study.
        rows: One per run.
        summary: One per problem and algorithm.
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


def compare(
    problems: Knapsack | Iterable[Knapsack] | Mapping[str, Knapsack],
    algorithms: Sequence[str],
    *,
    runs: int = 30,
    backend: str = "numpy",
    seed: Seed = None,
    population: int | None = None,
    iterations: int | None = None,
    delta_theta: float | None = None,
    time_limit: float | None = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: OnProgress | None = None,
) -> Comparison:
    """Run each algorithm repeatedly on each problem. Without a time limit, results depend on the seed alone.

    The settings are those of `solve`, and go to each algorithm that takes them.

    Args:
        problems: One, several, or several by name.
        algorithms: Their names.
        runs: Per problem and algorithm.
        backend: By name.
        out: A folder for the tables and plots. Runs are saved there, so the same call resumes after a kill.
        workers: Processes; by default one per core.
        scheduler: The address of a Dask scheduler, to run on its cluster instead.
        progress: Called with the runs done and the runs in all.
    """
    named, runs = _by_name(problems), checks.whole_number("runs", runs, 1)
    given = {
        "population": population,
        "iterations": iterations,
        "delta_theta": delta_theta,
        "time_limit": time_limit,
    }
    settings = _settings(algorithms, given, max(problem.n_items for problem in named.values()))
    backends.check_name(backend)
    digests = {
        name: hashlib.sha256(problem_text(problem).encode()).hexdigest() for name, problem in named.items()
    }
    description = {
        "kind": "compare",
        "problems": digests,
        "algorithms": settings,
        "runs": runs,
        "backend": backend,
    }
    study = Study(None if out is None else Path(out), description, seed, _OUTPUTS)
    cells = {
        (name, algorithm): [
            Trial(key, named[name], algorithm, settings[algorithm], backend, derived_seed(study.seed, key))
            for key in (f"{name}/{algorithm}/{run}" for run in range(runs))
        ]
        for name, algorithm in product(named, settings)
    }
    # Run by run, so that the time left is estimated from a fair mixture.
    trials = [trial for one_of_each in zip(*cells.values(), strict=True) for trial in one_of_each]
    records = study.complete(trials, workers, scheduler, progress)
    comparison = _analyse(study.seed, {cell: [records[t.key] for t in cells[cell]] for cell in cells})
    if out is not None:
        _save(comparison, Path(out))
    return comparison


def _by_name(problems: Any) -> dict[str, Knapsack]:
    if not isinstance(problems, Mapping):
        several = isinstance(problems, Iterable) and not isinstance(problems, str)
        problems = {f"problem {i}": problem for i, problem in enumerate(problems if several else [problems])}
    if not problems:
        raise InputError("Give at least one problem to compare on.")
    for problem in problems.values():
        check_problem(problem)
    return {str(name): problem for name, problem in problems.items()}


def _settings(algorithms: Sequence[str], given: dict[str, Any], n_items: int) -> dict[str, dict[str, Any]]:
    if isinstance(algorithms, str) or not algorithms:
        raise InputError('Give a list of algorithms, such as ["ae-qts", "qts"].')
    settings = {}
    for algorithm in algorithms:
        takes = METHODS[checks.one_of("algorithm", algorithm, METHODS)].defaults
        settings[algorithm] = settle(algorithm, n_items, **{name: given[name] for name in takes})
    for name, value in given.items():
        if value is not None and (without := [a for a in settings if name not in settings[a]]):
            warnings.warn(
                f"{name} does not apply to {', '.join(without)}, and is ignored there.", stacklevel=3
            )
    return settings


def _analyse(seed: int, cells: dict[tuple[str, str], list[Record]]) -> Comparison:
    rows = [
        {"problem": name, "algorithm": algorithm, "run": run}
        | {key: value for key, value in record.items() if key not in ("key", "gained_at", "gained_to")}
        for (name, algorithm), records in cells.items()
        for run, record in enumerate(records)
    ]
    names, algorithms = (list(dict.fromkeys(part)) for part in zip(*cells, strict=True))
    summary, sampled = [], {}
    for name in names:
        everything = [record for algorithm in algorithms for record in cells[name, algorithm]]
        bound = min(record["upper_bound"] for record in everything)
        summary += [{"problem": name, "algorithm": a} | _summary(cells[name, a], bound) for a in algorithms]
        last = max(record["iterations"] for record in everything)
        at = np.unique(np.linspace(0, max(last, 1), _CURVE_POINTS).astype(np.int64))
        sampled[name] = at, {algorithm: curves(cells[name, algorithm], at) for algorithm in algorithms}

    profits = {cell: [record["profit"] for record in records] for cell, records in cells.items()}
    pairs = [(name, *pair) for name in names for pair in combinations(algorithms, 2)]
    p_values = [rank_sum_p(profits[name, first], profits[name, second]) for name, first, second in pairs]
    tests = [
        {"problem": name, "first": first, "second": second, "p": p, "p_holm": corrected}
        | {"better": _ahead(profits, name, first, second) if corrected < SIGNIFICANCE else None}
        for (name, first, second), p, corrected in zip(pairs, p_values, holm(p_values), strict=True)
    ]
    return Comparison(seed, rows, summary, tests, sampled)


def _summary(records: list[Record], bound: float) -> dict[str, Any]:
    """The gap is to the tightest bound that any run proved, so that all algorithms share one yardstick."""
    profits = [record["profit"] for record in records]
    return {
        "runs": len(records),
        "mean": float(statistics.mean(profits)),
        "std": statistics.stdev(profits) if len(profits) > 1 else None,
        "best": max(profits),
        "worst": min(profits),
        "gap": statistics.mean((bound - profit) / bound for profit in profits) if bound else 0.0,
        "seconds": statistics.mean(record["seconds"] for record in records),
    }


def _ahead(profits: dict[tuple[str, str], list[float]], name: str, first: str, second: str) -> str:
    """The one that wins more of all pairs of runs, which is what the rank test measures."""
    balance = sum((a > b) - (a < b) for a, b in product(profits[name, first], profits[name, second]))
    return first if balance > 0 else second


def _save(comparison: Comparison, folder: Path) -> None:
    from qcircuit_qts._shared.printable import shortened
    from qcircuit_qts.plots import plot_bands
    from qcircuit_qts.plots.canvas import saved_figure

    for file, rows in (
        ("runs", comparison.rows),
        ("summary", comparison.summary),
        ("tests", comparison.tests),
    ):
        if rows:
            write_records(folder / f"{file}.csv", rows)
    for index, (name, (iterations, by_algorithm)) in enumerate(comparison.curves.items()):
        stem = re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-")[-60:]
        with saved_figure(folder / f"convergence-{index}-{stem}.png", (7, 4.5)) as figure:
            ax = plot_bands(iterations, by_algorithm, ax=figure.subplots())
            ax.set_title(shortened(name, 70), parse_math=False)
