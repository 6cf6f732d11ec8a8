"""Other people's solvers, as references. They need the `benchmarks` extra."""

import numpy as np

from qcircuit_qts.algorithms.repair import RandomRepair
from qcircuit_qts.problem.integers import to_integers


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


def cp_sat(problem, seconds):
    """OR-Tools CP-SAT on one thread. Returns the profit, or None without a selection that fits."""
    from ortools.sat.python import cp_model

    whole, model = to_integers(problem), cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(problem.n_items)]
    for row, room in zip(whole.weights.tolist(), whole.capacity.tolist(), strict=True):
        model.add(cp_model.LinearExpr.weighted_sum(chosen, row) <= room)
    model.maximize(cp_model.LinearExpr.weighted_sum(chosen, whole.profits.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return _checked(whole, [solver.value(bit) for bit in chosen])


def highs(problem, seconds):
    """HiGHS as scipy ships it, on one thread, with no gap tolerance. Returns what `cp_sat` does."""
    import warnings

    from scipy.optimize import Bounds, LinearConstraint, milp

    whole = to_integers(problem)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # scipy says that it passes `threads` on unchecked
        answer = milp(
            -whole.profits,
            integrality=np.ones(problem.n_items),
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(whole.weights, ub=whole.capacity),
            options={"mip_rel_gap": 0, "time_limit": seconds, "threads": 1},
        )
    return None if answer.x is None else _checked(whole, answer.x > 0.5)


def _checked(whole, bits):
    selection = np.array(bits, np.int8)
    return float(whole.profit(selection) * whole.profit_unit) if whole.fits(selection) else None
