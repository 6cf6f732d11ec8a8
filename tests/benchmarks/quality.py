"""Solution quality on the public benchmarks. Needs QTS_INSTANCES and the `benchmarks` extra.

Run: python -m tests.benchmarks.quality [default] [timed] [aer] [exact]
"""

import csv
import os
import sys
import time
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

from qcircuit_qts import read, solve
from tests.benchmarks.peers import cp_sat, highs

FAMILIES = {"pisinger": "Pisinger", "kplib": "kplib", "jooken": "Jooken", "orlib": "Chu–Beasley"}
SEEDS = range(1, 6)


def ours(problem, seeds=SEEDS, **options):
    results = [solve(problem, seed=seed, **{"backend": "numpy"} | options) for seed in seeds]
    return [(result.profit, result.seconds, result.optimal) for result in results]


def peers(problem, seconds):
    runs = {}
    for name, peer in (("HiGHS", highs), ("CP-SAT", cp_sat)):
        start = time.perf_counter()
        runs[name] = [(peer(problem, seconds), time.perf_counter() - start, np.nan)]
    return runs


def default(problem):
    guided = ours(problem)
    return {
        "guided": guided,
        "guided, rotation off": ours(problem, delta_theta=0),
        "ae-qts": ours(problem, SEEDS[:3], algorithm="ae-qts"),
        "greedy": ours(problem, SEEDS[:1], algorithm="greedy"),
        **peers(problem, np.mean([seconds for _, seconds, _ in guided])),
    }


def timed(problem):
    return {
        "guided, 2 s": ours(problem, SEEDS[:3], time_limit=2),
        "guided, rotation off, 2 s": ours(problem, SEEDS[:3], time_limit=2, delta_theta=0),
        **{f"{name}, 2 s": runs for name, runs in peers(problem, 2).items()},
    }


def aer(problem):
    return {"guided on Aer": ours(problem, SEEDS[:1], backend="aer")}


def exact(problem):
    return {"exact, 10 s": ours(problem, SEEDS[:1], algorithm="exact", time_limit=10)}


def measure(part, row):
    """For each method and run: the shortfall in percent (NaN without an answer), the seconds, any proof."""
    problem = read(Path(os.environ["QTS_INSTANCES"]) / row["file"], instance=int(row["instance"]))
    return {
        method: [
            (np.nan if profit is None else 100 * (1 - profit / float(row["profit"])), *rest)
            for profit, *rest in runs
        ]
        for method, runs in part(problem).items()
    }


def main(names):
    with (Path(os.environ["QTS_INSTANCES"]) / "reference.csv").open() as file:
        rows = list(csv.DictReader(file))
    print("| family | method | mean % | worst % | reached | proven | no answer | mean s | most s |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |")
    for prefix, family in FAMILIES.items():
        for part in (default, timed, aer, exact):
            if (names and part.__name__ not in names) or (part is timed and prefix != "orlib"):
                continue
            # Aer uses every core itself; everything else runs on one.
            tasks = (delayed(measure)(part, row) for row in rows if row["file"].startswith(prefix))
            found = Parallel(1 if part is aer else -1)(tasks)
            for method in found[0]:
                shortfalls, seconds, proven = np.concatenate([one[method] for one in found]).T
                answered = shortfalls[~np.isnan(shortfalls)]
                figures = f"{answered.mean():.4f} | {answered.max():.3f}" if len(answered) else " | "
                print(
                    f"| {family} | {method} | {figures} | {(answered < 1e-10).sum()} of {len(seconds)} | "
                    f"{'' if np.isnan(proven).any() else int(proven.sum())} | "
                    f"{len(seconds) - len(answered) or ''} | {seconds.mean():.2f} | {seconds.max():.2f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main(sys.argv[1:])
