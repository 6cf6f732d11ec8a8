"""Comparing algorithms on a user's own problems."""

import hashlib
import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from qcircuit_qts import backends
from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Seed
from qcircuit_qts.errors import InputError
from qcircuit_qts.experiments.analysis import Comparison, analyse
from qcircuit_qts.experiments.study import FORMAT_VERSION, OnProgress, Study
from qcircuit_qts.experiments.trials import Trial, derived_seed
from qcircuit_qts.formats.json_files import problem_text
from qcircuit_qts.formats.tables.spreadsheets import write_records
from qcircuit_qts.problem.knapsack import Knapsack, check_problem, exact
from qcircuit_qts.solving.methods import METHODS
from qcircuit_qts.solving.settings import settle

__all__ = ["Comparison", "compare"]

_OUTPUTS = ("runs.csv", "summary.csv", "tests.csv", "convergence-*.png")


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

    The settings are those of `solve`, and go to each algorithm that takes them. Searches run bare, as
    with `prove=False`.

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
    plain = all(exact(problem).is_plain for problem in named.values())
    folder = None if out is None else Path(out)
    study = Study(folder, description, seed, _OUTPUTS, version=1 if plain else FORMAT_VERSION)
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
    by_cell = {cell: [records[trial.key] for trial in cells[cell]] for cell in cells}
    comparison = analyse(study.seed, by_cell, count_found=not plain)
    if folder is not None:
        _save(comparison, folder)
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
        with_selection = {a: runs[~np.isnan(runs[:, -1])] for a, runs in by_algorithm.items()}
        drawn = {algorithm: runs for algorithm, runs in with_selection.items() if len(runs)}
        if not drawn:
            continue
        with saved_figure(folder / f"convergence-{index}-{stem}.png", (7, 4.5)) as figure:
            ax = plot_bands(iterations, drawn, ax=figure.subplots())
            ax.set_title(shortened(name, 70), parse_math=False)
