"""A small dual simplex in floats. It only suggests prices: the bound that they prove is worked out apart.

The variables are the n items and then the m rows' totals, and each has a lower and an upper limit. Row i of
the tableau gives basic variable i in terms of the n others; its last row gives the objective.
"""

import numpy as np

from qcircuit_qts._shared.arrays import Floats, Ints
from qcircuit_qts._shared.compiled import compiled
from qcircuit_qts.problem.rows import Rows

# The tableau; the basic variables and their values; the others and theirs; all limits; room for ratios.
Simplex = tuple[Floats, Ints, Floats, Ints, Floats, Floats, Floats, Floats]
SIMPLEX = (
    "Tuple((float64[:, ::1], int64[::1], float64[::1], int64[::1], float64[::1], "
    "float64[::1], float64[::1], float64[::1]))"
)
SOLVED, PIVOTED = -1, -2
TOLERANCE = 1e-9


def new_simplex(rows: Rows, n_items: int) -> tuple[Simplex, Floats]:
    """With every row's total basic, and each row divided by its largest coefficient. Returns those too."""
    matrix, tableau = rows.matrix, np.zeros((len(rows) + 1, n_items))
    tableau[matrix.rows, matrix.columns] = matrix.values
    scales = np.abs(tableau[:-1]).max(axis=1, initial=1)
    tableau[:-1] /= scales[:, None]
    lower = np.concatenate((np.zeros(n_items), np.minimum(tableau[:-1], 0).sum(axis=1) - 1))
    upper = np.concatenate((np.ones(n_items), rows.limits / scales))
    basic, others = np.arange(n_items, n_items + len(rows)), np.arange(n_items)
    return (
        tableau,
        basic,
        np.zeros(len(tableau)),
        others,
        np.zeros(n_items),
        lower,
        upper,
        np.zeros(n_items),
    ), scales


@compiled(f"void({SIMPLEX}, float64[::1], float64)")
def set_objective(simplex: Simplex, gains: Floats, unit: float) -> None:
    tableau, basic, totals, others, at, _, _, _ = simplex
    n, m = len(others), len(basic)
    for k in range(n):
        tableau[m, k] = gains[others[k]] / unit if others[k] < n else 0.0
    for i in range(m):
        if basic[i] < n:
            gain = gains[basic[i]] / unit
            for k in range(n):
                tableau[m, k] += gain * tableau[i, k]
    totals[m] = 0
    for k in range(n):
        totals[m] += tableau[m, k] * at[k]


@compiled(f"void({SIMPLEX})")
def rest_at_limits(simplex: Simplex) -> None:
    """Put each variable outside the basis at the limit that its reduced cost favours."""
    tableau, basic, totals, others, at, lower, upper, _ = simplex
    for k in range(len(others)):
        low, high, cost = lower[others[k]], upper[others[k]], tableau[len(basic), k]
        target = high if cost > TOLERANCE else low if cost < -TOLERANCE else min(max(at[k], low), high)
        if target != at[k]:
            for i in range(len(totals)):
                totals[i] += tableau[i, k] * (target - at[k])
            at[k] = target


@compiled(f"float64({SIMPLEX}, int64, float64)")
def cheapest_push(simplex: Simplex, row: int, direction: float) -> float:
    """Fill in what each variable loses per unit that it pushes this row's basic one. Returns the least."""
    tableau, basic, _, others, at, lower, upper, ratios = simplex
    least = np.inf
    for k in range(len(others)):
        low, high = lower[others[k]], upper[others[k]]
        push = tableau[row, k] * (direction if at[k] == low else -direction)
        ratios[k] = abs(tableau[len(basic), k]) / push if (push > TOLERANCE) & (low < high) else np.inf
        least = min(least, ratios[k])
    return float(least)


@compiled(f"int64({SIMPLEX})")
def step(simplex: Simplex) -> int:
    """Bring the worst basic variable within its limits. Returns SOLVED, PIVOTED, or a row that cannot be."""
    tableau, basic, totals, others, at, lower, upper, ratios = simplex
    row, worst = SOLVED, TOLERANCE
    for i in range(len(basic)):
        excess = max(lower[basic[i]] - totals[i], totals[i] - upper[basic[i]])
        if excess > worst:
            row, worst = i, excess
    if row == SOLVED:
        return SOLVED
    target = min(max(totals[row], lower[basic[row]]), upper[basic[row]])
    if cheapest_push(simplex, row, np.sign(target - totals[row])) == np.inf:
        return row

    is_enough = False
    while (
        not is_enough
    ):  # the cheapest variables go to their other limit, until one needs only part of the way
        column = 0
        for k in range(len(others)):
            column = k if ratios[k] < ratios[column] else column
        if ratios[column] == np.inf:
            return row
        other_limit = lower[others[column]] if at[column] > lower[others[column]] else upper[others[column]]
        needed, change = (target - totals[row]) / tableau[row, column], other_limit - at[column]
        is_enough = abs(needed) <= abs(change) + TOLERANCE
        for i in range(len(totals)):
            totals[i] += tableau[i, column] * (needed if is_enough else change)
        at[column], ratios[column] = at[column] + needed if is_enough else other_limit, np.inf

    totals[row], at[column] = at[column], target
    basic[row], others[column] = others[column], basic[row]
    pivot_row, factor = tableau[row], -1 / tableau[row, column]
    pivot_row[column] = -1
    for k in range(len(others)):
        pivot_row[k] *= factor
    for i in range(len(totals)):
        factor = tableau[i, column]
        if i != row and abs(factor) > 1e-13:
            tableau[i, column] = 0
            for k in range(len(others)):
                tableau[i, k] += factor * pivot_row[k]
    return PIVOTED
