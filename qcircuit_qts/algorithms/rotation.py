"""The qubits' state, and the paper's rotation of it (Algorithm 3 and Table I)."""

import math
from functools import cached_property

import numpy as np

from qcircuit_qts._shared.arrays import Angles, Bits, Floats, Ints, Scores
from qcircuit_qts._shared.compiled import compiled
from qcircuit_qts.algorithms.defaults import DELTA_THETA
from qcircuit_qts.algorithms.ranking import best_first, whole_scores
from qcircuit_qts.backends.base import LATTICE_REACH, OFF_LATTICE, Backend, expect_lattice, follow

START = math.pi / 4
_MOST_PAIRS_ON_A_LATTICE = 20


class Qubits:
    """One angle per qubit, counted in ticks from π/4.

    Pair i turns by Δθ/i. A tick is the largest angle that divides all those turns, so they add up without
    rounding, and qubits that reach the same angle by different routes can share Aer's shot pool.
    """

    def __init__(self, count: int, backend: Backend, delta_theta: float, pairs: int) -> None:
        ticks_per_step = math.lcm(*range(1, min(pairs, _MOST_PAIRS_ON_A_LATTICE) + 1))
        self._tick = (delta_theta or DELTA_THETA) / ticks_per_step  # a step of 0 switches the rotation off
        self._turns = ticks_per_step / np.arange(1, pairs + 1) if delta_theta else np.zeros(0)
        self._quadrant = ticks_per_quadrant(self._tick)
        self._limit = math.inf
        self._ticks = np.zeros(count)
        self.angles = np.full(count, START)
        expect_lattice(backend, START, self._tick)
        follow(backend, self)

    @cached_property
    def _points(self) -> Ints:
        """The ticks as the backend numbers them. It is made on use, since older pickles lack it."""
        return np.full(len(self._ticks), OFF_LATTICE, np.int64)

    def on_lattice(self) -> tuple[float, float, Ints]:
        return START, self._tick, self._points

    def start_near(self, angles: Angles, margin: float) -> None:
        """Start over at the nearest whole ticks, and from now on stay `margin` away from 0 and π/2."""
        self._limit = math.floor((START - margin) / self._tick)
        self._ticks = np.rint((angles - START) / self._tick).clip(-self._limit, self._limit)
        self.angles, self._points = np.empty(len(angles)), np.empty(len(angles), np.int64)
        _to_angles(self._ticks, self._tick, self._limit, self.angles, self._points)

    def rotate(self, bits: Bits, scores: Scores) -> None:
        """Rank the selections, ties in the order of measurement, and turn each qubit once per pair."""
        _rotate(self._ticks, bits, whole_scores(scores), self._turns, self._quadrant)
        _to_angles(self._ticks, self._tick, self._limit, self.angles, self._points)


def ticks_per_quadrant(tick: float) -> float:
    """Whole where Δθ divides π/2, so that rounding cannot decide the quadrant of an angle on an axis."""
    ticks = math.pi / 2 / tick
    return float(round(ticks)) if math.isclose(ticks, round(ticks), rel_tol=1e-13) else ticks


@compiled("float64(float64, float64)")
def quadrant_sign(ticks: float, quadrant: float) -> float:
    """Table I: +1 where αβ ≥ 0 (quadrants 1 and 3, axes included), otherwise −1."""
    position = ticks + quadrant / 2
    position -= np.floor(position * (0.5 / quadrant)) * 2 * quadrant
    return -1.0 if (position > quadrant) & (position < 2 * quadrant) else 1.0


@compiled("void(float64[::1], int8[:, ::1], int64[:], float64[::1], float64)")
def _rotate(ticks: Floats, bits: Bits, scores: Ints, turns: Floats, quadrant: float) -> None:
    """Turn each qubit toward the better selection of every pair (Algorithm 3)."""
    ranking = best_first(scores)
    for i in range(len(turns)):
        better, worse, turn = bits[ranking[i]], bits[ranking[-1 - i]], turns[i]
        for j in range(len(ticks)):
            toward_one = better[j] - worse[j]  # 0 where they agree: the qubit is tabu
            ticks[j] += toward_one * quadrant_sign(ticks[j], quadrant) * turn


@compiled("void(float64[::1], float64, float64, float64[::1], int64[::1])")
def _to_angles(ticks: Floats, tick: float, limit: float, angles: Angles, points: Ints) -> None:
    for j in range(len(ticks)):
        ticks[j] = min(max(ticks[j], -limit), limit)
        angles[j] = START + ticks[j] * tick
        on_lattice = (abs(ticks[j]) <= LATTICE_REACH) & (ticks[j] == np.floor(ticks[j]))
        points[j] = np.int32(ticks[j] + LATTICE_REACH if on_lattice else OFF_LATTICE)  # int32 vectorises
