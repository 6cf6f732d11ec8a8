"""Guided AE-QTS: the paper's measurement and rotation, on a core of the items, from a warm start."""

import math
from itertools import cycle

import numpy as np

from qcircuit_qts._shared.arrays import Angles, Bits, Ints, Scores
from qcircuit_qts.algorithms.guided.guidance import Guide
from qcircuit_qts.algorithms.guided.ordered_repair import OrderedRepair, greedy
from qcircuit_qts.algorithms.rotation import Qubits
from qcircuit_qts.backends.base import Backend
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.prices import Relaxation

_CORE_SIZES = (30, 60, 240, 2000)  # in turn, since no one size suits every problem
_NEAR_THE_BEST = (True, False, False)  # in turn; the other starts are near the LP's solution
_PATIENCE = 50  # iterations without a gain before a restart
_STRAY_BITS = 1.5  # expected per selection, even once the qubits have settled


class Guided:
    """Both the search and its repair, since the two share a core that changes at every restart."""

    def __init__(
        self,
        problem: Integers,
        relaxation: Relaxation,
        backend: Backend,
        rng: np.random.Generator,
        population: int,
        delta_theta: float,
    ) -> None:
        self._problem, self._backend, self._population = problem, backend, population
        self._guide = Guide(problem, relaxation, rng)
        self._qubits = Qubits(0, backend, delta_theta, population // 2)
        self._starts = zip(cycle(_CORE_SIZES), cycle(_NEAR_THE_BEST))
        # Greedy's selection only steers the starts. Every result is a measured and repaired one.
        self._anchor = greedy(problem, relaxation.items)
        self._anchor_score = problem.profit(self._anchor)
        self._top, self._stale = -1, 0  # this start's best score, and the iterations since
        self._restart()

    @staticmethod
    def most_qubits(problem: Integers) -> int:
        return min(len(problem.profits), max(_CORE_SIZES) + len(problem.capacity))

    @property
    def angles(self) -> Angles:
        """Per item. One outside the core is certain: 0 or π/2."""
        angles: Angles = np.multiply(self._fixed, math.pi / 2, dtype=np.float64)
        angles[self._core] = self._qubits.angles
        return angles

    def ask(self) -> Bits:
        if self._stale >= _PATIENCE:
            self._restart()
        return self._backend.measure(self._qubits.angles, self._population)

    def evaluate(self, bits: Bits) -> Ints:
        return self._repair.evaluate(bits)

    def selection(self, row: Bits) -> Bits:
        return self._repair.selection(row)

    def tell(self, bits: Bits, scores: Scores) -> None:
        if self._top >= 0:  # as in the paper, a start's first measurement rotates nothing
            self._qubits.rotate(bits, scores)
        leader = scores.argmax()
        self._stale += 1
        if (score := int(scores[leader])) > self._top:
            self._top, self._stale = score, 0
            if score >= self._anchor_score:
                self._anchor, self._anchor_score = self.selection(bits[leader]), score

    def _restart(self) -> None:
        size, near_the_best = next(self._starts)
        start = self._guide.start(
            size + len(self._problem.capacity), self._anchor_score, self._anchor if near_the_best else None
        )
        floor = min(0.1, _STRAY_BITS / max(len(start.core), 1))
        self._qubits.start_near(np.arcsin(np.sqrt(start.probabilities)), margin=math.asin(math.sqrt(floor)))
        self._core, self._fixed = start.core, start.fixed
        self._repair = OrderedRepair(self._problem, start.core, start.fixed, swap=True)
        self._top, self._stale = -1, 0
