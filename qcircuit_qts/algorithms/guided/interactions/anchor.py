"""The selection that starts lean toward."""

from qcircuit_qts._shared.arrays import Bits
from qcircuit_qts.problem.integers import FORBIDDEN

_PATIENCE, _PATIENCE_WITH_THE_BEST = 2, 4  # starts without a gain that end a round


class Anchor:
    """The best selection of the present round. Without synergies, the first round never ends."""

    def __init__(self, bits: Bits, score: int) -> None:
        self.bits, self.score = bits, score
        self.best, self._best_score = bits, score  # of all rounds
        self.round = 1
        self._starts = self._stale = 0  # in this round, and since its last gain

    @property
    def is_allowed(self) -> bool:
        return self.score > FORBIDDEN

    @property
    def is_spent(self) -> bool:
        """Early rounds are short, since in a large problem every start gains a little."""
        patience = _PATIENCE_WITH_THE_BEST if self.score == self._best_score else _PATIENCE
        return self._stale >= patience or self._starts >= self.round**2

    def count_a_start(self) -> None:
        self._starts += 1
        self._stale += 1

    def offer(self, bits: Bits, score: int) -> None:
        if score > self.score:
            self._stale = 0
        if score >= self.score:
            self.move(bits, score)

    def move(self, bits: Bits, score: int) -> None:
        """Even if that is a step down."""
        self.bits, self.score = bits, score
        if score >= self._best_score:
            self.best, self._best_score = bits, score

    def begin_a_round(self, bits: Bits, score: int) -> None:
        self.move(bits, score)
        self.round += 1
        self._starts = self._stale = 0
