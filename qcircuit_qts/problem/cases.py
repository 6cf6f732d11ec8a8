"""The paper's Cases I to III."""

from fractions import Fraction

import numpy as np

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Seed
from qcircuit_qts.problem.knapsack import Knapsack, check_size

CASES = ("I", "II", "III")
_ONE = 10**9  # real numbers get nine decimal places, so that a saved case is exactly the same problem


def paper_case(case: str, items: int, seed: Seed = None) -> Knapsack:
    """Make one of the paper's problems. The capacity is half the total weight.

    Case I has weights uniform in [1, 10] and profits of weight + 5. Case II has the same weights, and
    profits of weight + uniform in [0, 5]. Case III has weights 1, 2, …, 10, 1, 2, … and profits of
    weight + 5, so its seed has no effect.
    """
    case = checks.one_of("case", str(case).upper(), CASES)
    items = checks.whole_number("items", items, 0)
    check_size(items, 1)
    rng = checks.generator(seed)
    if case == "III":
        weights = (np.arange(items) % 10 + 1) * _ONE
    else:
        weights = rng.integers(_ONE, 10 * _ONE, items, endpoint=True)
    bonus = rng.integers(0, 5 * _ONE, items, endpoint=True) if case == "II" else 5 * _ONE
    return Knapsack((weights + bonus) / _ONE, weights / _ONE, Fraction(int(weights.sum()), 2 * _ONE))
