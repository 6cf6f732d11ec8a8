"""The paper's Cases I to III."""

from fractions import Fraction

import numpy as np

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Seed
from qcircuit_qts.errors import InputError
from qcircuit_qts.problem.knapsack import Knapsack, check_size

CASES = ("I", "II", "III")
MOST_DECIMALS = 9  # few enough that a saved case is exactly the same problem


def paper_case(case: str, items: int, seed: Seed = None, *, decimals: int = MOST_DECIMALS) -> Knapsack:
    """Make one of the paper's problems. The capacity is half the total weight.

    Case I has weights uniform in [1, 10] and profits of weight + 5. Case II has the same weights, and
    profits of weight + uniform in [0, 5]. Case III has weights 1, 2, …, 10, 1, 2, … and profits of
    weight + 5, so its seed has no effect.

    The random numbers have `decimals` decimal places, from 0 to 9. The paper does not say how many its own
    had, but its Table II is reproduced with 2.
    """
    case = checks.one_of("case", str(case).upper(), CASES)
    items = checks.whole_number("items", items, 0)
    check_size(items, 1)
    one = 10 ** check_decimals(decimals)
    rng = checks.generator(seed)
    if case == "III":
        weights = (np.arange(items) % 10 + 1) * one
    else:
        weights = rng.integers(one, 10 * one, items, endpoint=True)
    bonus = rng.integers(0, 5 * one, items, endpoint=True) if case == "II" else 5 * one
    return Knapsack((weights + bonus) / one, weights / one, Fraction(int(weights.sum()), 2 * one))


def check_decimals(decimals: object) -> int:
    whole = checks.whole_number("decimals", decimals, 0)
    if whole > MOST_DECIMALS:
        raise InputError(f"decimals must be from 0 to {MOST_DECIMALS}, not {whole}.")
    return whole
