"""The quadratic knapsack problem, beside HiGHS, CP-SAT and an annealer. Needs the `benchmarks` extra.

Run: QTS_INTERACTIONS=FOLDER python -m tests.benchmarks.synergies [records] [untimed] [public] [mixed]
"""

import csv
import os
import sys
from pathlib import Path

import numpy as np

from qcircuit_qts import Knapsack, read, solve
from tests.benchmarks import peers
from tests.benchmarks.portfolios import answers, portfolio, print_comparison, print_header, print_row

# The start of the files' names, the time limit, and the step between the files that the slow parts take.
FAMILIES = {"100 to 300 items": ("synergies/jeu_", 1, 4), "1000 items": ("synergies/1000_", 2, 3)}
SEEDS = range(1, 6)
SECONDS_FOR_MIXED_SIGNS = 2


def public_files(prefix):
    """Each file's name, its problem and its best-known profit."""
    folder = Path(os.environ["QTS_INTERACTIONS"])
    with (folder / "reference.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith(prefix)]
    return [(Path(row["file"]).stem, read(folder / row["file"]), int(row["profit"])) for row in rows]


def random_pairs(n_items, density, seed):
    """An upper triangle, in which that share of the pairs is worth −100 to 100."""
    rng, shape = np.random.default_rng([seed, n_items]), (n_items, n_items)
    return np.triu(rng.integers(-100, 101, shape) * (rng.random(shape) < density), 1)


def mixed_signs(n_items, density, n_resources, seed):
    """Profits are −100 to 100 like the pairs, weights are 1 to 50, and there is room for 30% of them."""
    rng = np.random.default_rng([seed, n_items, n_resources])
    profits, weights = rng.integers(-100, 101, n_items), rng.integers(1, 51, (n_resources, n_items))
    capacity = weights.sum(axis=1) * 3 // 10
    return Knapsack(profits, weights, capacity, synergies=random_pairs(n_items, density, seed))


def records():
    print(f"### Reaching the best-known value\n\nEvery file, with {len(SEEDS)} seeds. A run ends there.\n")
    print_header("files", "method", "reached", "in 0.1 s", "median s", "most s", "mean %", "worst %")
    methods = {
        "bare search": {"prove": False},
        "rotation off": {"prove": False, "delta_theta": 0},
        "default run": {},
    }
    for family, (prefix, seconds, _) in FAMILIES.items():
        files = public_files(prefix)
        for method, options in methods.items():
            runs = [
                _race(problem, record, seed=seed, time_limit=seconds, **options)
                for _, problem, record in files
                for seed in SEEDS
            ]
            shortfalls, times = np.array(runs).T
            times = times[shortfalls <= 0]
            counts = f"{len(times)} of {len(runs)}", (times <= 0.1).sum()
            speed = f"{np.median(times):.3f}", f"{times.max():.3f}"
            quality = f"{shortfalls.mean():.5f}", f"{shortfalls.max():.4f}"
            print_row(f"{family}, {seconds} s", method, *counts, *speed, *quality)

    print("\n### The upper bound\n\nHow far it lies above the best-known value, on every file.\n")
    print_header("files", "mean %", "median %", "worst %")
    for family, (prefix, _, _) in FAMILIES.items():
        gaps = [
            100 * (solve(problem, algorithm="greedy").upper_bound / record - 1)
            for _, problem, record in public_files(prefix)
        ]
        print_row(family, *(f"{summary(gaps):.2f}" for summary in (np.mean, np.median, np.max)))
    print()


def _race(problem, record, **options):
    """The shortfall in percent, and the seconds until the run reached the record or gave up."""
    result = solve(problem, backend="numpy", callback=lambda progress: progress.profit >= record, **options)
    if result.profit > record:
        print(f"Above the best-known {record}: {result.profit} with {result.selected}", file=sys.stderr)
    return 100 * (1 - result.profit / record), result.seconds


def untimed():
    print("### The default run without a time limit\n\nOn the files of the peers' tables.\n")
    print_header("files", "backend", "reached", "proven", "worst %", "mean s", "most s")
    for family, (prefix, _, step) in FAMILIES.items():
        files = public_files(prefix)[::step]
        for backend in ("numpy", "aer"):
            results = [(solve(problem, backend=backend, seed=1), record) for _, problem, record in files]
            shortfalls = np.array([100 * (1 - result.profit / record) for result, record in results])
            seconds = np.array([result.seconds for result, _ in results])
            counts = (
                f"{(shortfalls <= 0).sum()} of {len(files)}",
                sum(result.optimal for result, _ in results),
            )
            figures = f"{shortfalls.max():.4f}", f"{seconds.mean():.1f}", f"{seconds.max():.1f}"
            print_row(family, backend, *counts, *figures)
    print()


def public():
    for family, (prefix, seconds, step) in FAMILIES.items():
        print(f"### Peers on {family}, {seconds} s each\n\nOne file in {step}, from the first on.\n")
        found = {}
        for name, problem, record in public_files(prefix)[::step]:
            found[name] = _with_the_annealer(problem, seconds) | {"best known": (record, False)}
        print_comparison(found)


def mixed():
    print(f"### Generated problems with mixed signs, {SECONDS_FOR_MIXED_SIGNS} s each\n")
    problems = {
        "100 items, 10% of pairs": mixed_signs(100, 0.1, 1, seed=1),
        "300 items, all pairs": mixed_signs(300, 1, 1, seed=1),
        "1000 items, 1% of pairs": mixed_signs(1000, 0.01, 1, seed=1),
        "1000 items, 25% of pairs": mixed_signs(1000, 0.25, 1, seed=1),
        "300 items, 25% of pairs, 5 resources": mixed_signs(300, 0.25, 5, seed=1),
        "portfolio of 250, 2% of pairs": portfolio(250, 5, 1, random_pairs(250, 0.02, seed=1)),
        "portfolio of 500, 25% of pairs": portfolio(500, 5, 1, random_pairs(500, 0.25, seed=1)),
    }
    print_comparison({name: _with_the_annealer(it, SECONDS_FOR_MIXED_SIGNS) for name, it in problems.items()})


def _with_the_annealer(problem, seconds):
    found = answers(problem, seconds)
    if len(problem.capacity) == 1 and not problem.rules:
        found["annealer"] = peers.annealer(problem, seconds)
    return found


if __name__ == "__main__":
    for part in (records, untimed, public, mixed):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
