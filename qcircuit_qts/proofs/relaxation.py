"""The linear relaxation: a price for each resource, and the upper bound that those prices prove."""

from fractions import Fraction
from math import lcm

import numpy as np

from qcircuit_qts._shared.arrays import Floats, Ints
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.prices import Relaxation

_LP_ITEMS, _LP_WEIGHTS = 5_000, 200_000  # past these, HiGHS takes too long
_BLURS = (1, 0.1, 0.01, 0.001, 0.0001)  # as shares of each item's profit


def relax(problem: Integers) -> Relaxation:
    items = np.flatnonzero(problem.profits > 0)
    profits, weights = problem.profits[items], problem.low_weights[:, items]
    binding = weights.sum(axis=1) > problem.capacity
    weights, capacity = weights[binding], problem.capacity[binding]
    if len(capacity) == 1:
        prices = [_break_price(profits, weights[0], capacity[0])]
    else:
        prices = _dual_prices(profits, weights, capacity) if len(capacity) else []

    priced = np.array(prices, dtype=np.float64) @ weights
    efficiency = _efficiency(profits, priced)
    order = np.argsort(-efficiency, kind="stable")
    bound = min(_bound(profits, weights, capacity, prices), int(profits.sum()))
    return Relaxation(items[order], efficiency[order], (profits - priced)[order], bound)


def _efficiency(profits: Ints | Floats, weights: Ints | Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return profits / weights


def _break_price(profits: Ints, weights: Ints, capacity: int) -> Fraction:
    """The efficiency of the first item that a greedy packing cannot take."""
    order = np.argsort(-_efficiency(profits, weights))
    item = order[np.searchsorted(np.cumsum(weights[order]), capacity, side="right")]
    return Fraction(int(profits[item]), int(weights[item]))


def _dual_prices(profits: Ints, weights: Ints, capacity: Ints) -> list[Fraction]:
    """The LP's dual values. Poor prices only loosen the bound, so those of a large LP may be approximate."""
    shares = weights / capacity[:, None]  # solvers want numbers near 1
    small = len(profits) <= _LP_ITEMS and weights.size <= _LP_WEIGHTS
    duals = (_solved_duals if small else _smoothed_duals)(profits / profits.mean(), shares)
    return [Fraction(price) for price in (duals * profits.mean() / capacity).tolist()]


def _solved_duals(gains: Floats, shares: Floats) -> Floats:
    from scipy.optimize import linprog

    ones = np.ones(len(shares))
    solution = linprog(-gains, A_ub=shares, b_ub=ones, bounds=(0, 1), options={"presolve": False})
    return np.maximum(-solution.ineqlin.marginals, 0) if solution.success else ones


def _smoothed_duals(gains: Floats, shares: Floats) -> Floats:
    """Minimise the bound itself, with each item's kink at a reduced cost of 0 rounded off less and less."""
    from scipy.optimize import Bounds, minimize

    mean_shares = shares.mean(axis=0)
    order = np.argsort(-_efficiency(gains, mean_shares))
    unit = float(gains[order][mean_shares[order].cumsum() <= 1].sum())  # roughly the optimum

    def bound(duals: Floats, blur: float) -> tuple[float, Floats]:
        # Unlike @, einsum adds in one order however many threads there are.
        costs = gains - np.einsum("r,ri", duals * unit, shares)
        taken = (0.5 + costs / (blur * gains)).clip(0, 1)
        value = (taken * (costs + blur * gains * (1 - taken) / 2)).sum() / unit
        return duals.sum() + value, 1 - np.einsum("ri,i", shares, taken)

    duals = np.full(len(shares), 0.5 / len(shares))
    options = {"maxfun": 100, "ftol": 1e-12, "gtol": 1e-7}
    for blur in _BLURS:
        duals = minimize(bound, duals, (blur,), "L-BFGS-B", jac=True, bounds=Bounds(0), options=options).x
    return np.asarray(duals * unit)


def _bound(profits: Ints, weights: Ints, capacity: Ints, prices: list[Fraction]) -> int:
    """Weak duality, in exact arithmetic: the priced capacity plus every positive reduced cost."""
    denominator = lcm(*(price.denominator for price in prices))
    gains, total = profits.astype(object) * denominator, 0
    for price, row, room in zip(prices, weights, capacity.tolist(), strict=True):
        if price:
            gains -= row.astype(object) * int(price * denominator)
            total += room * int(price * denominator)
    return int(total + gains[gains > 0].sum()) // denominator
