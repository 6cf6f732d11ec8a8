"""Tune the paper's five opponents by grid search, on sizes and seeds that no reported figure uses.

Run: python -m tests.benchmarks.tuning
"""

from itertools import product

import numpy as np
from joblib import Parallel, delayed

from qcircuit_qts import NumpyBackend, paper_case
from qcircuit_qts.algorithms.defaults import DELTA_THETA, ITERATIONS, POPULATION
from qcircuit_qts.algorithms.qea import QEA
from qcircuit_qts.algorithms.repair import RandomRepair
from qcircuit_qts.baselines.abc import BeeColony
from qcircuit_qts.baselines.de import DifferentialEvolution
from qcircuit_qts.baselines.ga import GeneticAlgorithm
from qcircuit_qts.baselines.ts import TabuSearch
from qcircuit_qts.problem.integers import to_integers
from qcircuit_qts.proofs.bounds.relaxation import relax

INSTANCES = [
    (case, items, seed) for case in ("I", "II", "III") for items in (150, 700) for seed in (901, 902)
]
GRIDS = {
    GeneticAlgorithm: {"tournament": (1, 2, 4), "flips": (0.25, 0.5, 1, 2, 4)},
    TabuSearch: {"tenure": (0, 1, 3, 10), "flips": (1, 2, 3), "patience": (1, 10, 30, 100)},
    DifferentialEvolution: {
        "factor": (0.1, 0.2, 0.3, 0.45, 0.6, 1.0),
        "crossover": (0.03, 0.1, 0.2, 0.3, 0.5, 0.9),
    },
    BeeColony: {"share": (0.03, 0.1, 0.3, 0.5), "flips": (0.3, 1, 2), "limit": (50, 200, 2000)},
    QEA: {"group": (2, 3, 5), "global_period": (10, 30, 100, 300, 500)},
}


def gap(kind, setting, case, items, seed):
    problem, rng = to_integers(paper_case(case, items, seed)), np.random.default_rng([seed, 1])
    if kind is QEA:
        search = QEA(items, NumpyBackend(seed=rng), POPULATION, DELTA_THETA, **setting)
    else:
        search = kind(items, rng, POPULATION, **setting)
    repair, best = RandomRepair(problem, rng), 0
    for _ in range(ITERATIONS + 1):
        bits = search.ask()
        scores = repair.evaluate(bits)
        best = max(best, scores.max())
        search.tell(bits, scores)
    return 100 * (1 - best / relax(problem).bound)


def main():
    for kind, grid in GRIDS.items():
        settings = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
        gaps = Parallel(-1)(delayed(gap)(kind, setting, *at) for setting in settings for at in INSTANCES)
        means = np.reshape(gaps, (len(settings), -1)).mean(axis=1)
        print(f"{kind.__name__}: mean gap to the bound, best of {len(settings)} settings first")
        for index in means.argsort()[:4]:
            print(f"  {means[index]:.3f}%  {settings[index]}", flush=True)


if __name__ == "__main__":
    main()
