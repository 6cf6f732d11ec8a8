"""Guided AE-QTS: the paper's measurement and rotation, on a core of the items, from warm starts."""

import math
from typing import Any

import numpy as np

from qcircuit_qts._shared.arrays import Angles, Bits, Ints, Scores
from qcircuit_qts.algorithms.guided import conflicts
from qcircuit_qts.algorithms.guided.starts import Guide
from qcircuit_qts.algorithms.rotation import Qubits
from qcircuit_qts.backends.base import Backend
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.relaxation import Relaxation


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
        self._backend, self._population = backend, population
        self._guide: Guide = self.guide_for(problem)(problem, relaxation, rng)
        self._qubits = Qubits(0, backend, delta_theta, population // 2)
        self._top, self._stale = -math.inf, 0  # this start's best score, and the iterations since
        self._restart()

    @staticmethod
    def guide_for(problem: Integers) -> Any:
        """The class of `Guide` that suits the problem. Importing it compiles all that it needs."""
        if problem.is_plain:
            from qcircuit_qts.algorithms.guided.guidance import PlainGuide

            return PlainGuide
        if conflicts.suits(problem):
            from qcircuit_qts.algorithms.guided.conflicts.guide import ConflictGuide

            return ConflictGuide
        from qcircuit_qts.algorithms.guided.interactions.guide import InteractionGuide

        return InteractionGuide

    @property
    def angles(self) -> Angles:
        """Per item. One outside the core is certain: 0 or π/2."""
        angles: Angles = np.multiply(self._start.fixed, math.pi / 2, dtype=np.float64)
        angles[self._start.core] = self._qubits.angles
        return angles

    def ask(self) -> Bits:
        if self._stale >= self._start.patience:
            self._restart()
        return self._backend.measure(self._qubits.angles, self._population)

    def evaluate(self, bits: Bits) -> Ints:
        return self._start.repair.evaluate(bits)

    def selection(self, row: Bits) -> Bits:
        return self._start.repair.selection(row)

    def tell(self, bits: Bits, scores: Scores) -> None:
        if self._top > -math.inf:  # as in the paper, a start's first measurement rotates nothing
            self._qubits.rotate(bits, scores)
        leader = scores.argmax()
        self._stale += 1
        if (score := int(scores[leader])) > self._top:
            self._top, self._stale = score, 0
            self._guide.learn(self.selection(bits[leader]), score)

    def _restart(self) -> None:
        start = self._start = self._guide.start()
        floor = min(0.1, start.stray_bits / max(len(start.core), 1))
        self._qubits.start_near(np.arcsin(np.sqrt(start.probabilities)), margin=math.asin(math.sqrt(floor)))
        self._top, self._stale = -math.inf, 0
