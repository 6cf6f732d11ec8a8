"""What the inside of the package knows of a `Knapsack`: its numbers, exactly as the user wrote them."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from qcircuit_qts._shared.arrays import Ints
from qcircuit_qts.problem.scaled import Scaled

Selected = Sequence[int] | Ints  # the positions of the chosen items


@dataclass(frozen=True)
class ExactProblem:
    profits: Scaled
    weights: tuple[Scaled, ...]  # one row per resource
    capacity: tuple[Fraction, ...]

    def worth(self, selected: Selected) -> Fraction:
        return self.profits.total(selected)

    def used(self, selected: Selected) -> list[Fraction]:
        """Of each resource."""
        return [row.total(selected) for row in self.weights]

    def allows(self, selected: Selected) -> bool:
        return all(used <= limit for used, limit in zip(self.used(selected), self.capacity, strict=True))
