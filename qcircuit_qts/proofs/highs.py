"""An exact solver: HiGHS through scipy, with its answers checked in exact arithmetic."""

import math
from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread
from typing import Any

import numpy as np

from qcircuit_qts._shared.arrays import Bits
from qcircuit_qts.algorithms.guided.ordered_repair import greedy
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.prices import Relaxation

_SOLVED, _INFEASIBLE = 0, 2  # scipy's status codes
_ROUNDS = 20
_GRACE = 1.0  # seconds; HiGHS does not watch its clock at every stage
_LARGEST_COEFFICIENT = 2**20
_PRESOLVED = 1000  # items; over more, presolve takes longer than the search


def solve_exactly(
    problem: Integers,
    relaxation: Relaxation,
    offer: Callable[[Bits, int], None],
    seconds_left: Callable[[], float],
) -> int:
    start = greedy(problem, relaxation.items)
    offer(start, problem.profit(start))
    if problem.profit(start) >= relaxation.bound:
        return relaxation.bound
    return min(relaxation.bound, prove(problem, start, offer, seconds_left))


def prove(
    problem: Integers, start: Bits, offer: Callable[[Bits, int], None], seconds_left: Callable[[], float]
) -> int:
    """Offer selections that beat `start`, and return an upper bound.

    HiGHS works in floats and allows itself a tolerance. So an answer may be a little too heavy, or its
    bound too blurred to prove it. Such an answer is cut off, and HiGHS is asked about the rest.
    """
    items = np.flatnonzero(problem.profits > 0)
    profits, profit_scale = problem.profits[items], _scale(problem.profits.max())
    scales = np.array([_scale(room) for room in problem.capacity])
    rows = list(problem.low_weights[:, items] / scales[:, None])
    limits = list(problem.capacity / scales)
    best, bound = problem.profit(start), int(profits.sum())
    undecided = 0  # the most that a selection cut off as too heavy may be worth if rounding made it so

    for _ in range(_ROUNDS):
        answer = _highs(profits / profit_scale, np.array(rows), np.array(limits), seconds_left())
        if answer is not None and answer.status == _INFEASIBLE and len(rows) > len(scales):
            return max(best, undecided)
        if answer is None or answer.x is None:
            break
        chosen = answer.x > 0.5
        selection = np.zeros(len(problem.profits), np.int8)
        selection[items[chosen]] = 1
        if problem.fits(selection):
            best = max(best, problem.profit(selection))
            offer(selection, problem.profit(selection))
            rows.append(-1.0 * ~chosen)  # from now on, take at least one other item
            limits.append(-1)
        else:
            if (problem.low_weights @ selection <= problem.capacity).all():
                undecided = bound
            rows.append(1.0 * chosen)  # from now on, leave out at least one of these
            limits.append(chosen.sum() - 1)
        if math.isfinite(answer.mip_dual_bound):
            blurred = (-answer.mip_dual_bound * (1 + 1e-10) + 1e-5) * profit_scale
            bound = min(bound, max(math.floor(blurred), best, undecided))
        if bound <= best or answer.status != _SOLVED:
            break
    return max(bound, best)


def _scale(largest: int) -> float:
    """A power of two, which loses no digits, that brings large numbers into the range HiGHS is built for."""
    return 2.0 ** max(0, int(largest).bit_length() - _LARGEST_COEFFICIENT.bit_length())


def _highs(profits: np.ndarray, rows: np.ndarray, limits: np.ndarray, seconds: float) -> Any:
    """scipy's answer, or None if there is none in time. A thread keeps Ctrl-C and the clock working."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    if seconds <= 0:
        return None
    future: Future[Any] = Future()

    def work() -> None:
        try:
            future.set_result(
                milp(
                    -profits,
                    integrality=np.ones(len(profits)),
                    bounds=Bounds(0, 1),
                    constraints=LinearConstraint(rows, ub=limits),
                    options={"mip_rel_gap": 0, "time_limit": seconds, "presolve": len(profits) <= _PRESOLVED},
                )
            )
        except Exception as error:
            future.set_exception(error)

    thread = Thread(target=work, daemon=True)
    thread.start()
    for _ in range(math.ceil((seconds + _GRACE) / 0.1)):
        thread.join(0.1)  # in short waits, since Windows cannot interrupt a long one
        if future.done():
            return future.result()
    return None
