"""The bare search on the public benchmarks. Needs QTS_INSTANCES and the `benchmarks` extra.

Run: python -m tests.benchmarks.quality [default] [timed] [aer]
"""

import csv
import os
import sys
import time
from pathlib import Path

import numpy as np

from qcircuit_qts import read, solve
from tests.benchmarks import peers
from tests.benchmarks.portfolios import print_header, print_row

FAMILIES = {"pisinger": "Pisinger", "kplib": "kplib", "jooken": "Jooken", "orlib": "Chu–Beasley"}
SEEDS = range(1, 4)


def public_files(prefix):
    """Each problem of one family, with its reference profit."""
    folder = Path(os.environ["QTS_INSTANCES"])
    with (folder / "reference.csv").open() as file:
        for row in csv.DictReader(file):
            if row["file"].startswith(prefix):
                yield read(folder / row["file"], instance=int(row["instance"])), float(row["profit"])


def ours(problem, seeds=SEEDS, **options):
    results = [solve(problem, seed=seed, **{"backend": "numpy", "prove": False} | options) for seed in seeds]
    return [(result.profit, result.seconds) for result in results]


def theirs(problem, seconds):
    runs = {}
    for name, peer in (("HiGHS", peers.highs), ("CP-SAT", peers.cp_sat)):
        start = time.perf_counter()
        profit, _ = peer(problem, seconds)
        runs[name] = [(profit, time.perf_counter() - start)]
    return runs


def default(problem):
    guided = ours(problem)
    return {
        "bare search": guided,
        "rotation off": ours(problem, delta_theta=0),
        "ae-qts": ours(problem, SEEDS[:1], algorithm="ae-qts"),
        "greedy": ours(problem, SEEDS[:1], algorithm="greedy"),
        **theirs(problem, np.mean([seconds for _, seconds in guided])),
    }


def timed(problem):
    return {
        "bare search, 2 s": ours(problem, time_limit=2),
        "rotation off, 2 s": ours(problem, time_limit=2, delta_theta=0),
        "default run, 2 s": ours(problem, time_limit=2, prove=True),
        **{f"{name}, 2 s": runs for name, runs in theirs(problem, 2).items()},
    }


def aer(problem):
    return {"bare search on Aer": ours(problem, SEEDS[:1], backend="aer")}


def print_method(family, method, runs):
    """Each run is its profit or None, its seconds, and the reference profit."""
    shortfalls = np.array([100 * (1 - profit / best) for profit, _, best in runs if profit is not None])
    figures = (f"{shortfalls.mean():.4f}", f"{shortfalls.max():.3f}") if len(shortfalls) else ("", "")
    reached, unanswered = f"{(shortfalls < 1e-10).sum()} of {len(runs)}", len(runs) - len(shortfalls)
    print_row(family, method, *figures, reached, unanswered or "", f"{np.mean([run[1] for run in runs]):.2f}")


def main(names):
    print_header("family", "method", "mean %", "worst %", "reached", "no answer", "mean s")
    for prefix, family in FAMILIES.items():
        for part in (default, aer, timed):
            if (names and part.__name__ not in names) or (part is timed and prefix != "orlib"):
                continue
            found = [(part(problem), best) for problem, best in public_files(prefix)]
            for method in found[0][0]:
                print_method(family, method, [(*run, best) for runs, best in found for run in runs[method]])


if __name__ == "__main__":
    main(sys.argv[1:])
