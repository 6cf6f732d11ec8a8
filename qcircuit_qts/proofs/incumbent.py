"""The best allowed selection that a proof knows of."""

import math
from fractions import Fraction

import numpy as np

from qcircuit_qts._shared.arrays import Bits
from qcircuit_qts.problem.exact import ExactProblem
from qcircuit_qts.problem.integers import Integers


class Incumbent:
    """The methods work on numbers that may be rounded in a selection's favour. This checks it exactly."""

    def __init__(self, problem: ExactProblem, integers: Integers) -> None:
        self._problem, self._integers = problem, integers
        self.selection: Bits | None = None
        self.worth: Fraction | None = None
        of_pairs = int(np.minimum(integers.pairs.values, 0).sum()) if integers.pairs else 0
        self.to_beat = int(np.minimum(integers.profits, 0).sum()) + of_pairs - 1
        """Every selection that is better, or that is allowed while none is known, scores more than this."""

    def offer(self, selection: Bits) -> Fraction | None:
        """Keep the selection if it is allowed and better. Returns its worth, or None if it is forbidden."""
        worth = self._worth_if_allowed(selection)
        if worth is not None and (self.worth is None or worth > self.worth):
            self.selection, self.worth = selection, worth
            self.to_beat = math.floor(worth / self._integers.profit_unit)
        return worth

    def _worth_if_allowed(self, selection: Bits) -> Fraction | None:
        integers = self._integers
        if not integers.is_rounded:
            return integers.profit(selection) * integers.profit_unit if integers.fits(selection) else None
        selected = np.flatnonzero(selection * (integers.profits > 0) if integers.is_plain else selection)
        return self._problem.worth(selected) if self._problem.allows(selected) else None
