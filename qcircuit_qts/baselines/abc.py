"""Artificial bee colony."""

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Scores
from qcircuit_qts.baselines.variation import flip, random_bits


class BeeColony:
    """Half the bees are employed at a food source each; the rest are onlookers, who favour rich sources.

    A bee copies a share of another source's bits into its own and flips a few. A source that has not
    improved in `limit` visits is given up, and its bee scouts a random one.
    """

    def __init__(
        self,
        n_bits: int,
        rng: np.random.Generator,
        population: int,
        *,
        share: float = 0.3,
        flips: float = 1,
        limit: int = 200,
    ) -> None:
        self._rng, self._shape = rng, (population, n_bits)
        self._share, self._flips, self._limit = share, flips, limit
        self._failures = np.zeros(population // 2, np.int64)
        self._scores: Scores | None = None

    def ask(self) -> Bits:
        if self._scores is None:
            return random_bits(self._rng, *self._shape)
        rng, count, (population, n_bits) = self._rng, len(self._sources), self._shape
        # Onlookers choose by rank, since scores may be negative and often differ by a hair.
        ranks = rng.integers(count, size=(2, population - count)).max(axis=0)
        self._visited = np.concatenate((np.arange(count), self._scores.argsort(kind="stable")[ranks]))
        others = (self._visited + rng.integers(1, max(count, 2), size=population)) % count
        own = self._sources[self._visited]
        copied = rng.random(self._shape, np.float32) < self._share
        bits = flip(rng, own ^ ((own ^ self._sources[others]) & copied), self._flips)
        self._scout = int(self._failures.argmax()) if self._failures.max() > self._limit else None
        if self._scout is not None:
            bits[self._scout] = random_bits(rng, 1, n_bits)
        return bits

    def tell(self, bits: Bits, scores: Scores) -> None:
        if self._scores is None:
            best = (-scores).argsort(kind="stable")[: len(self._failures)]
            self._sources: Bits = bits[best]
            self._scores = scores[best]
            return
        for bee, source in enumerate(self._visited.tolist()):
            fresh = bee == self._scout or scores[bee] > self._scores[source]
            self._failures[source] = 0 if fresh else self._failures[source] + 1
            if fresh or scores[bee] == self._scores[source]:
                self._sources[source], self._scores[source] = bits[bee], scores[bee]
