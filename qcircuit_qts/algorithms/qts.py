"""QTS and AE-QTS, for any objective over bits."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcircuit_qts import backends
from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Angles, Bits, Ints, Scores, Seed
from qcircuit_qts.algorithms.defaults import DELTA_THETA, POPULATION
from qcircuit_qts.algorithms.rotation import Qubits
from qcircuit_qts.backends.base import Backend


class PaperSearch:
    """Algorithm 1 as the loop runs it. QTS turns by one pair, AE-QTS by half the population."""

    def __init__(
        self, n_bits: int, backend: Backend, population: int, delta_theta: float, pairs: int
    ) -> None:
        self.qubits = Qubits(n_bits, backend, delta_theta, pairs)
        self._backend = backend
        self._population = population
        self._started = False

    @property
    def angles(self) -> Angles:
        return self.qubits.angles.copy()

    def ask(self) -> Bits:
        return self._backend.measure(self.qubits.angles, self._population)

    def tell(self, bits: Bits, scores: Scores) -> None:
        if self._started:  # iteration 0 rotates nothing
            self.qubits.rotate(bits, scores)
        self._started = True


def qts(n_bits: int, backend: Backend, population: int, delta_theta: float) -> PaperSearch:
    return PaperSearch(n_bits, backend, population, delta_theta, pairs=1)


def ae_qts(n_bits: int, backend: Backend, population: int, delta_theta: float) -> PaperSearch:
    return PaperSearch(n_bits, backend, population, delta_theta, pairs=population // 2)


class QTS:
    """Quantum-inspired tabu search as an ask/tell object: the best and the worst selection turn the qubits.

    Args:
        n_bits: How many qubits. Each starts at θ = π/4.
        backend: A name, one of this package's backends, or a Qiskit sampler or device.
        seed: For a backend that has no seed of its own.
        population: How many selections `ask` measures.
        delta_theta: The first pair's turn, in radians.
    """

    def __init__(
        self,
        n_bits: int,
        *,
        backend: Any = "aer",
        seed: Seed = None,
        population: int = POPULATION,
        delta_theta: float = DELTA_THETA,
    ) -> None:
        n_bits = checks.whole_number("n_bits", n_bits, 0)
        self._shape = (checks.population_size(population, n_bits), n_bits)
        self._search = PaperSearch(
            n_bits,
            backends.resolve(backend, checks.generator(seed)),
            self._shape[0],
            checks.delta_theta(delta_theta),
            self._pairs(),
        )

    @property
    def angles(self) -> Angles:
        """A copy of θ per qubit, in radians. A qubit reads 1 with probability sin²θ."""
        return self._search.angles

    def ask(self) -> Ints:
        """Measure all qubits. Shape (population, n_bits)."""
        return self._search.ask().astype(np.int64)  # sums of the backend's int8 would overflow

    def tell(self, bits: ArrayLike, scores: ArrayLike) -> None:
        """Rotate toward the selections that scored higher. The bits may have been repaired."""
        self._search.qubits.rotate(
            checks.bit_array("bits", bits, self._shape), checks.score_array(scores, self._shape[0])
        )

    def _pairs(self) -> int:
        return 1


class AEQTS(QTS):
    """Amplitude-ensemble QTS (arXiv:2311.12867): the i-th best and i-th worst turn the qubits by Δθ/i.

    It takes the arguments of `QTS`.
    """

    def _pairs(self) -> int:
        return self._shape[0] // 2
