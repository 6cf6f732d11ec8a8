"""What all backends share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Angles, Bits, Ints, Seed

LATTICE_REACH = 2**14  # ticks either side of a lattice's origin; point p lies p − LATTICE_REACH ticks from it
OFF_LATTICE = 2 * LATTICE_REACH + 1  # stands for an angle that is not one of those points


@dataclass(frozen=True)
class Cost:
    """What a run sends to its backend, at most. A shot is one execution of one circuit."""

    jobs: int
    circuits: int
    shots: int


class OutOfTime(Exception):
    """The time limit passed during a measurement. The message names the job that was cancelled, if any."""


class LatticeQubits(Protocol):
    """Qubits whose angles are always finite, and which know each angle's point on a lattice."""

    angles: Angles

    def on_lattice(self) -> tuple[float, float, Ints]:
        """The lattice's origin and tick, and each qubit's point."""


class Backend(ABC):
    """Turns angles into measured bits, and knows nothing of knapsacks or of search.

    Attributes:
        name: What a result reports as its backend.
        jobs: How many jobs have been run.
        measured_bits: How many bits they measured, unused ones included.
    """

    name: str
    _deadline = math.inf  # by `time.perf_counter`
    _followed: LatticeQubits | None = None

    def __init__(self, *, seed: Seed = None) -> None:
        self.jobs = 0
        self.measured_bits = 0
        self._has_own_seed = seed is not None
        self._reseed(checks.generator(seed))

    def measure(self, angles: ArrayLike, shots: int) -> Bits:
        """Prepare each qubit by RY(2θ) and measure it. Shape (shots, qubits); column j is qubit j."""
        if self._followed is not None and angles is self._followed.angles:
            angles = self._followed.angles
        else:
            angles = checks.angle_list(angles)
        if type(shots) is not int or shots < 1:
            shots = checks.whole_number("shots", shots, 1)
        return self._measure(angles, shots) if len(angles) else np.zeros((shots, 0), np.int8)

    @abstractmethod
    def _measure(self, angles: Angles, shots: int) -> Bits: ...

    def _reseed(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def _expect(self, origin: float, tick: float) -> None:  # noqa: B027
        """A hint, which a backend may ignore: the coming angles are origin + k·tick, for whole k."""

    def _cost(self, qubits: int, shots: int, calls: int) -> Cost:
        """Of that many calls of `measure`."""
        return Cost(jobs=calls, circuits=calls, shots=calls * shots)


class CustomBackend(Backend):
    """A user's object with a `measure` method, checked and counted."""

    def __init__(self, inner: Any) -> None:
        super().__init__()
        self.name = str(getattr(inner, "name", type(inner).__name__))
        self._inner = inner

    def _measure(self, angles: Angles, shots: int) -> Bits:
        bits = self._inner.measure(angles.copy(), shots)
        self.jobs += 1
        self.measured_bits += shots * len(angles)
        return checks.bit_array(f"The bits from {self.name}.measure", bits, (shots, len(angles)))


# The rest are functions because a method without an underscore would join the public interface.


@contextmanager
def serving(backend: Backend | None, deadline: float) -> Iterator[None]:
    """Let the backend serve one run. Past the deadline, it cancels a waiting job and raises `OutOfTime`."""
    if backend is None:
        yield
        return
    backend._deadline = deadline
    try:
        yield
    finally:
        backend._deadline = math.inf


def expect_lattice(backend: Backend, origin: float, tick: float) -> None:
    """Tell the backend that the coming angles are origin + k·tick, for whole k."""
    backend._expect(origin, tick)


def follow(backend: Backend, qubits: LatticeQubits) -> None:
    """Let the backend recognise these qubits' own array of angles, which saves it work in every call."""
    backend._followed = qubits


def cost_of_calls(backend: Backend, qubits: int, shots: int, calls: int) -> Cost:
    """What that many calls of `measure` would send."""
    return backend._cost(qubits, shots, calls)
