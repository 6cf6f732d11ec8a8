"""A problem in machine integers, which is how every search sees it."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Ints
from qcircuit_qts.problem.knapsack import Knapsack, exact

_LARGEST_SUM = 2**61


@dataclass(frozen=True)
class Integers:
    """Exact wherever a row's sum fits in 61 bits. Beyond that, each number is rounded to the safe side."""

    profits: Ints  # rounded up; 0 for an item that loses money or cannot fit
    weights: Ints  # (resources, items), rounded up: what fits here truly fits
    low_weights: Ints  # rounded down: what truly fits, fits here, so bounds use these
    capacity: Ints
    profit_unit: Fraction

    def profit(self, selection: Bits) -> int:
        return int(self.profits @ selection)

    def fits(self, selection: Bits) -> bool:
        return bool((self.weights @ selection <= self.capacity).all())


def to_integers(problem: Knapsack) -> Integers:
    numbers = exact(problem)
    # With neither weight nor profit, an item that loses money has no effect on any search.
    losing = numbers.profits.numerators < 0
    resources = [
        _resource(np.where(losing, 0, row.numerators), math.floor(capacity * row.denominator))
        for row, capacity in zip(numbers.weights, numbers.capacity, strict=True)
    ]
    weights, low_weights, capacity = (np.array(part, dtype=np.int64) for part in zip(*resources, strict=True))
    too_heavy = (weights > capacity[:, None]).any(axis=0)
    profits = np.where(losing | too_heavy, 0, numbers.profits.numerators)
    unit = _unit(profits, int(profits.sum()))
    return Integers(
        profits=_divide_up(profits, unit),
        weights=weights,
        low_weights=low_weights,
        capacity=capacity,
        profit_unit=Fraction(unit, numbers.profits.denominator),
    )


def _resource(weights: np.ndarray, capacity: int) -> tuple[Ints, Ints, int]:
    """One resource's weights rounded up, the same rounded down, and its capacity."""
    too_heavy = weights > min(capacity, int(weights.max(initial=0)))
    weights = np.where(too_heavy, 0, weights)
    total = int(weights.sum())
    unit = _unit(weights, total + min(capacity, total) * int(too_heavy.sum()))
    high, low = _divide_up(weights, unit), (weights // unit).astype(np.int64)
    room = int(high.sum()) if capacity >= total else capacity // unit
    high = np.minimum(high, room)  # an item that fits alone must still do so after rounding
    return np.where(too_heavy, room + 1, high), np.where(too_heavy, room + 1, low), room


def _unit(values: np.ndarray, total: int) -> int:
    """The largest unit that counts `values` exactly, or a multiple of it that keeps `total` in range."""
    common = int(np.gcd.reduce(values, initial=0)) or 1
    return common * (total // common // _LARGEST_SUM + 1)


def _divide_up(values: np.ndarray, unit: int) -> Ints:
    return np.array(-(-values // unit), np.int64)
