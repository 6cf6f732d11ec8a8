"""Spare shots, kept by their exact angle and handed out once each."""

import math
from collections.abc import Callable

import numpy as np

from qcircuit_qts._shared.arrays import Angles, Bits, Ints
from qcircuit_qts.backends.registers import CIRCUIT_COST, JOB_COST

Measure = Callable[[Angles, int], Bits]

FINEST_TICK = math.pi / 2 / 25_000  # on a finer lattice, too few angles come up twice
_HORIZON = 50  # calls to order ahead
_REACH = 0.08  # radians that a qubit may well move before the next job
_MAX_SPARES_PER_JOB = 4_000_000
_MAX_BITS = 32_000_000
_SHOT_CHOICES = np.unique(np.geomspace(1, 20_000, 30).astype(np.int64))


class ShotPool:
    """A search keeps to the angles origin + k·tick, and shots are far cheaper in bulk. So order ahead.

    Spares must be earned, by an angle's past use or by the jobs run so far, so a short run wastes little.
    The pool covers half a circle either side of the origin; each of its points has a slice of one buffer.
    """

    def __init__(self, origin: float, tick: float, width: int) -> None:
        self._origin, self._tick, self._width = origin, tick, width
        self._middle = math.ceil(math.pi / tick)
        self._angles = origin + np.arange(-self._middle, self._middle + 1) * tick
        self._buffer = bytearray()
        self._start, self._held, self._used = (np.zeros(len(self._angles), np.int64) for _ in range(3))
        self._credit = 0  # in bits: what may be spent on angles that nobody has asked for yet

    def take(self, angles: Angles, shots: int, measure: Measure) -> Bits:
        points = np.rint((angles - self._origin) / self._tick + self._middle)
        points = points.clip(0, len(self._angles) - 1).astype(np.int64)
        pooled = self._angles[points] == angles  # exactly: an angle is never rounded to hit the pool
        if pooled.all():
            return self._take_points(points, shots, measure)
        bits = np.empty((shots, len(angles)), np.int8)
        bits[:, ~pooled] = measure(angles[~pooled], shots)
        if pooled.any():
            bits[:, pooled] = self._take_points(points[pooled], shots, measure)
        return bits

    def _take_points(self, points: Ints, shots: int, measure: Measure) -> Bits:
        order = points.argsort(kind="stable")
        ranked = points[order]
        edges = np.flatnonzero(np.concatenate(([True], ranked[1:] != ranked[:-1], [True])))
        firsts, sharers = edges[:-1], edges[1:] - edges[:-1]
        distinct, needs = ranked[firsts], sharers * shots
        if (self._held[distinct] < needs).any():
            self._refill(distinct, needs, shots, measure)

        # Qubits that share an angle take one stretch of its shots after another.
        starts = np.empty_like(points)
        place_among_sharers = np.arange(len(points)) - firsts.repeat(sharers)
        starts[order] = self._start[distinct].repeat(sharers) + place_among_sharers * shots
        self._start[distinct] += needs
        self._held[distinct] -= needs
        self._used[distinct] += needs
        return np.frombuffer(self._buffer, np.int8).take(starts + np.arange(shots)[:, None])

    def _refill(self, distinct: Ints, needs: Ints, shots: int, measure: Measure) -> None:
        if self._held.sum() > _MAX_BITS:
            self._held[:] = 0
        if len(self._buffer) > 2 * self._held.sum() + _MAX_SPARES_PER_JOB:
            self._compact()
        wanted = self._order(distinct, needs, shots)
        points = np.flatnonzero(wanted)
        job_shots = self._cheapest_shots(wanted[points], shots)
        qubits = -(-wanted[points] // job_shots)
        fresh = measure(self._angles[points].repeat(qubits), job_shots).T.tobytes()

        counts = qubits * job_shots
        ends = counts.cumsum().tolist()
        pieces = [
            leftover + fresh[begin:end]
            for leftover, begin, end in zip(self._stocks(points), [0, *ends], ends, strict=False)
        ]
        self._held[points] += counts
        self._store(points, pieces)

    def _order(self, distinct: Ints, needs: Ints, shots: int) -> Ints:
        """How many bits to order at each point. A job is due anyway, so it serves those running low too."""
        wanted = np.zeros_like(self._held)
        reach = math.ceil(_REACH / self._tick)
        nearby = slice(max(distinct[0] - reach, 0), distinct[-1] + reach + 1)
        stock = _HORIZON * shots
        ahead = np.where(self._held[nearby] < stock // 3, stock - self._held[nearby], 0)
        self._credit = min(self._credit + 3 * JOB_COST * self._width, _MAX_SPARES_PER_JOB)
        if ahead.sum() <= self._credit:
            self._credit -= int(ahead.sum())
            wanted[nearby] = ahead

        horizon = min(_HORIZON, _MAX_SPARES_PER_JOB // int(needs.sum()))
        held, spares = self._held[distinct], np.minimum(self._used[distinct], needs * horizon)
        low = held < needs + spares // 3
        wanted[distinct] = np.maximum(wanted[distinct], low * (needs + spares - held))
        return wanted

    def _cheapest_shots(self, wanted: Ints, shots: int) -> int:
        """A job has one number of shots for all its qubits. Find the one that fills `wanted` soonest."""
        choices = np.append(_SHOT_CHOICES, shots)
        sizes, counts = np.unique(wanted, return_counts=True)
        qubits = (np.ceil(sizes / choices[:, None]) * counts).sum(axis=1)
        return int(choices[(np.ceil(qubits / self._width) * (CIRCUIT_COST + choices)).argmin()])

    def _stocks(self, points: Ints) -> list[bytearray]:
        spans = zip(self._start[points].tolist(), self._held[points].tolist(), strict=True)
        return [self._buffer[start : start + held] for start, held in spans]

    def _store(self, points: Ints, stocks: list[bytearray]) -> None:
        held = self._held[points]
        self._start[points] = len(self._buffer) + held.cumsum() - held
        self._buffer += b"".join(stocks)

    def _compact(self) -> None:
        points = np.flatnonzero(self._held)
        stocks = self._stocks(points)
        self._buffer = bytearray()
        self._store(points, stocks)
