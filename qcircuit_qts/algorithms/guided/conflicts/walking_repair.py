"""The repair of one start: a walk from each measured selection, at a temperature that falls in the end."""

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Ints
from qcircuit_qts.algorithms.guided.conflicts import walk
from qcircuit_qts.algorithms.guided.conflicts.graph import Opponents
from qcircuit_qts.algorithms.guided.conflicts.prices import Prices
from qcircuit_qts.algorithms.guided.conflicts.structure import Structure
from qcircuit_qts.problem.integers import FORBIDDEN

_WORK_PER_QUBIT, _MOST_WORK = 100, 100_000  # per walk, in items and opponents that it goes through
_WARM_ITERATIONS, _COOLING = 20, 0.9  # after so many without a gain, each further one cools the walk


class WalkingRepair:
    """Bit j stands for item `core[j]`. The items of `fixed` are outside the core, and oppose none in it."""

    def __init__(
        self,
        structure: Structure,
        core: Ints,
        opponents: Opponents,
        fixed: Bits,
        prices: Prices,
        warmth: float,
        rng: np.random.Generator,
    ) -> None:
        self._core, self._opponents, self._fixed = core, opponents, fixed
        self._prices, self._warmth, self._rng = prices, warmth, rng
        self._fixed_profit, self._room = int(structure.profits @ fixed), structure.room(fixed)
        self._profits = structure.profits[core]
        self._weights = np.ascontiguousarray(structure.weights[:, core].T)
        self._float_weights = structure.weights[:, core].astype(np.float64)
        self._state = walk.new_state(len(core), len(self._room))
        self._luck = walk.new_luck(len(core), rng)
        self._work = min(_WORK_PER_QUBIT * len(core), _MOST_WORK)
        self._top, self._stale = FORBIDDEN, 0

    def evaluate(self, bits: Bits) -> Ints:
        values = self._prices.values(self._profits, self._float_weights)
        items = (self._opponents, self._profits, self._weights, values)
        temperature = self._warmth * self._prices.typical_value
        places = self._rng.integers(walk.SPARE_DRAWS, size=len(bits))
        tally, scores = np.zeros(len(self._room) + 1, np.int64), np.empty(len(bits), np.int64)
        walk.repair(
            items, self._state, self._room, bits, self._luck, temperature, places, self._work, tally, scores
        )

        chosen, _, room, _ = self._state
        best = chosen.nonzero()[0]
        self._prices.learn(tally, room < 0, self._profits[best], self._float_weights[:, best])
        self._cool_if_stale(int(scores.max()))
        return np.where(scores > FORBIDDEN, scores + self._fixed_profit, scores)

    def selection(self, row: Bits) -> Bits:
        selection = self._fixed.copy()
        selection[self._core] = row
        return selection

    def _cool_if_stale(self, score: int) -> None:
        self._stale += 1
        if score > self._top:
            self._top, self._stale = score, 0
        if self._stale > _WARM_ITERATIONS:
            self._warmth *= _COOLING
