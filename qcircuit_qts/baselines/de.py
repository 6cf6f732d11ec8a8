"""Differential evolution."""

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Scores


class DifferentialEvolution:
    """DE/rand/1/bin on real vectors in [0, 1]. A coordinate above one half chooses its item.

    Where the repair changes a bit, the coordinate is mirrored about one half, so the vector inherits it.
    """

    def __init__(
        self,
        n_bits: int,
        rng: np.random.Generator,
        population: int,
        *,
        factor: float = 0.2,
        crossover: float = 0.3,
    ) -> None:
        self._rng, self._factor, self._crossover = rng, factor, crossover
        self._vectors = self._trials = rng.random((population, n_bits), np.float32)
        self._scores: Scores | None = None

    def ask(self) -> Bits:
        if self._scores is not None:
            population, n_bits = self._vectors.shape
            own = np.arange(population)
            # Three other members each, distinct where the population is large enough.
            offsets = 1 + np.resize(self._rng.permutation(population - 1), 3)
            base, plus, minus = self._vectors[(own + offsets[:, None]) % population]
            crossed = self._rng.random((population, n_bits), np.float32) < self._crossover
            crossed[own, self._rng.integers(n_bits, size=population)] = True
            mutants = (base + self._factor * (plus - minus)).clip(0, 1)
            self._trials = self._vectors + crossed * (mutants - self._vectors)
        return (self._trials > 0.5).view(np.int8)

    def tell(self, bits: Bits, scores: Scores) -> None:
        trials = np.where((self._trials > 0.5) == bits, self._trials, 1 - self._trials)
        if self._scores is None:
            self._scores = scores.copy()
        kept = scores >= self._scores
        self._vectors[kept], self._scores[kept] = trials[kept], scores[kept]
