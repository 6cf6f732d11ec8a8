"""Packing of unentangled qubits into registers, and of registers into jobs."""

from abc import abstractmethod
from math import ceil

import numpy as np

from qcircuit_qts._shared.arrays import Angles, Bits, Seed
from qcircuit_qts.backends.base import Backend, Cost

SIMULATED_WIDTH = 10  # a wider state vector costs more than the circuits that it saves
SEED_STRIDE = 2113  # Aer's seeds for a job's circuits lie this far apart, and noisy shots count up from them
_CIRCUITS_PER_JOB = 2_000  # these two bound the memory that one job's result takes
_SHOTS_PER_JOB = 500_000


class RegisterBackend(Backend):
    """Runs one template circuit, bound once for each register of up to `width` qubits."""

    def __init__(
        self, *, seed: Seed, width: int, max_shots: int | None = None, max_circuits: int | None = None
    ) -> None:
        self._width = width
        self._max_shots = min(max_shots or _SHOTS_PER_JOB, _SHOTS_PER_JOB)
        self._max_circuits = min(max_circuits or _CIRCUITS_PER_JOB, _CIRCUITS_PER_JOB)
        super().__init__(seed=seed)

    @abstractmethod
    def _run(self, registers: Angles, shots: int) -> Bits:
        """Run one job on angles of shape (registers, width). Returns (registers, shots, width)."""

    def _register_width(self, qubits: int) -> int:
        return min(self._width, qubits)

    def _job_seed(self) -> int:
        # Seeds that count up would give overlapping streams, so draw from a wide range.
        return int(self._rng.integers(2**62))

    def _job_size(self, shots: int) -> tuple[int, int]:
        """The most circuits, and shots of each, that one job may hold."""
        shots = min(shots, self._max_shots)
        return min(self._max_circuits, _SHOTS_PER_JOB // shots), shots

    def _measure(self, angles: Angles, shots: int) -> Bits:
        width = self._register_width(len(angles))
        registers = np.zeros((ceil(len(angles) / width), width))
        registers.reshape(-1)[: len(angles)] = angles
        bits = np.empty((shots, *registers.shape), np.int8)
        job_circuits, job_shots = self._job_size(shots)
        for shot in range(0, shots, job_shots):
            for register in range(0, len(registers), job_circuits):
                block = bits[shot : shot + job_shots, register : register + job_circuits]
                block[:] = self._job(registers[register : register + job_circuits], len(block)).swapaxes(0, 1)
        return np.ascontiguousarray(bits.reshape(shots, -1)[:, : len(angles)])

    def _job(self, registers: Angles, shots: int) -> Bits:
        bits = self._run(registers, shots)
        self.jobs += 1
        self.measured_bits += bits.size
        return bits

    def _cost(self, qubits: int, shots: int, calls: int) -> Cost:
        registers = ceil(qubits / self._width)
        job_circuits, job_shots = self._job_size(shots)
        rounds = calls * ceil(shots / job_shots)
        return Cost(rounds * ceil(registers / job_circuits), rounds * registers, calls * registers * shots)
