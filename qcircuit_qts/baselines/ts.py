"""Tabu search."""

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Scores
from qcircuit_qts.baselines.variation import random_bits


class TabuSearch:
    """Samples neighbours of one selection and moves to the best that is not tabu, even if it is worse.

    A move is tabu if it changes a bit that changed in the last `tenure` moves, unless it beats the best so
    far. One population is a small sample of a neighbourhood, so a worse move waits for `patience` samples.
    """

    def __init__(
        self,
        n_bits: int,
        rng: np.random.Generator,
        population: int,
        *,
        tenure: int = 1,
        flips: int = 2,
        patience: int = 30,
    ) -> None:
        self._rng, self._shape = rng, (population, n_bits)
        self._tenure, self._flips, self._patience = tenure, flips, patience
        self._free_from = np.zeros(n_bits, np.int64)
        self._moves = self._samples = 0
        self._candidate: tuple[float, Bits] | None = None

    def ask(self) -> Bits:
        if self._moves == 0:
            return random_bits(self._rng, *self._shape)
        population, n_bits = self._shape
        neighbours = self._current[None].repeat(population, axis=0)
        neighbours[np.arange(population), self._rng.integers(n_bits, size=(self._flips, population))] ^= 1
        return neighbours

    def tell(self, bits: Bits, scores: Scores) -> None:
        if self._moves == 0:
            self._current: Bits = bits[scores.argmax()].copy()
            self._score = self._best_score = scores.max()
            self._moves = 1
            return
        changed = bits != self._current
        tabu = changed[:, self._free_from > self._moves].any(axis=1) & (scores <= self._best_score)
        allowed = np.flatnonzero(changed.any(axis=1) & ~tabu)
        if len(allowed):
            top = allowed[scores[allowed].argmax()]
            if self._candidate is None or scores[top] > self._candidate[0]:
                self._candidate = scores[top], bits[top].copy()
        self._samples += 1
        if self._candidate and (self._candidate[0] >= self._score or self._samples >= self._patience):
            self._move(*self._candidate)

    def _move(self, score: float, selection: Bits) -> None:
        self._moves += 1
        self._free_from[selection != self._current] = self._moves + self._tenure
        self._current, self._score, self._best_score = selection, score, max(self._best_score, score)
        self._candidate, self._samples = None, 0
