"""What the guided search needs from a guide: where each start begins, and how its selections are repaired."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Floats, Ints


class Repair(Protocol):
    def evaluate(self, bits: Bits) -> Ints:
        """Repair the core's selections in place, and score them: FORBIDDEN or less if still not allowed."""

    def selection(self, row: Bits) -> Bits:
        """A copy of one evaluated row, with a bit for every item."""


@dataclass(frozen=True)
class Start:
    core: Ints  # the items that get qubits
    probabilities: Floats  # of each of them
    fixed: Bits  # what every other item keeps
    repair: Repair
    patience: int = 50  # iterations without a gain before the next start
    stray_bits: float = 1.5  # expected per selection, even once the qubits have settled


class Guide(Protocol):
    """Its constructor takes the problem, its relaxation and a random generator."""

    @staticmethod
    def most_qubits(n_items: int, n_resources: int) -> int: ...

    def start(self) -> Start: ...

    def learn(self, selection: Bits, score: int) -> None:
        """Called whenever a start finds its best selection so far."""


def logistic(log_odds: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(log_odds / 2)
