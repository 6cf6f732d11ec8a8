"""Our GA against pymoo's, with the same repair and the same number of evaluations.

Run: python -m tests.benchmarks.genetic
"""

import numpy as np
from joblib import Parallel, delayed

from qcircuit_qts import paper_case, solve
from qcircuit_qts.algorithms.repair import RandomRepair
from qcircuit_qts.problem.integers import to_integers

SEEDS = range(10)


def pymoo_ga(problem, seed, population=10, evaluations=10_010):
    """pymoo's binary GA as its manual sets it up, with our repair. Returns the best profit."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.core.repair import Repair
    from pymoo.operators.crossover.pntx import TwoPointCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.operators.sampling.rnd import BinaryRandomSampling
    from pymoo.optimize import minimize

    repair, profits = RandomRepair(to_integers(problem), np.random.default_rng(seed)), problem.profits

    class Profit(Problem):
        def _evaluate(self, x, out, *args, **kwargs):
            out["F"] = -(x @ profits)

    class PaperRepair(Repair):
        def _do(self, _, x, **kwargs):
            bits = np.array(x, dtype=np.int8, order="C")
            repair.evaluate(bits)
            return bits.astype(bool)

    algorithm = GA(
        pop_size=population,
        sampling=BinaryRandomSampling(),
        crossover=TwoPointCrossover(),
        mutation=BitflipMutation(),
        repair=PaperRepair(),
        eliminate_duplicates=True,
    )
    task = Profit(n_var=problem.n_items, xl=0, xu=1, vtype=bool)
    return float(-minimize(task, algorithm, ("n_eval", evaluations), seed=seed).F[0])


def profits(case, items, seed):
    problem = paper_case(case, items, seed)
    ours = solve(problem, algorithm="ga", seed=seed).profit
    return ours, pymoo_ga(problem, seed), pymoo_ga(problem, seed, population=100)


def main():
    print("| case | items | ours | pymoo, N = 10 | pymoo, N = 100 |\n| --- | ---: | ---: | ---: | ---: |")
    for case in ("I", "II", "III"):
        for items in (100, 500):
            means = np.mean(Parallel(-1)(delayed(profits)(case, items, seed) for seed in SEEDS), axis=0)
            print(f"| {case} | {items} | {' | '.join(f'{mean:.1f}' for mean in means)} |", flush=True)


if __name__ == "__main__":
    main()
