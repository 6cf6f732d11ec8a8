"""A genetic algorithm."""

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Scores
from qcircuit_qts.baselines.variation import flip, random_bits


class GeneticAlgorithm:
    """Tournaments, uniform crossover and bit flips. The best distinct parents and children survive."""

    def __init__(
        self, n_bits: int, rng: np.random.Generator, population: int, *, tournament: int = 1, flips: float = 2
    ) -> None:
        self._rng, self._shape = rng, (population, n_bits)
        self._tournament, self._flips = tournament, flips
        self._parents = np.zeros((0, n_bits), np.int8)  # the best first
        self._scores: Scores = np.zeros(0, np.int64)

    def ask(self) -> Bits:
        mask = random_bits(self._rng, *self._shape)
        if not len(self._parents):
            return mask
        winners = self._rng.integers(len(self._parents), size=(self._tournament, 2, len(mask))).min(axis=0)
        mothers, fathers = self._parents[winners]
        return flip(self._rng, mothers ^ ((mothers ^ fathers) & mask), self._flips)

    def tell(self, bits: Bits, scores: Scores) -> None:
        # Children come first, so they win ties and the population can drift across a plateau.
        pool, pool_scores = np.concatenate((bits, self._parents)), np.concatenate((scores, self._scores))
        ranking = (-pool_scores).argsort(kind="stable").tolist()
        survivors = list({pool[i].tobytes(): i for i in ranking}.values())[: len(bits)]
        self._parents, self._scores = pool[survivors], pool_scores[survivors]
