"""One long walk over all the items, for a selection that is too large for any core to reshape."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from qcircuit_qts._shared.arrays import Bits
from qcircuit_qts.algorithms.guided.conflicts import walk
from qcircuit_qts.algorithms.guided.conflicts.graph import Graph
from qcircuit_qts.algorithms.guided.conflicts.prices import Prices
from qcircuit_qts.algorithms.guided.conflicts.structure import Structure
from qcircuit_qts.problem.integers import FORBIDDEN

_HOT, _COLD = 0.25, 0.02  # temperatures, as shares of the typical value
_FIRST_LEGS = 8  # from hot to cold; each later round has twice as many, since the time limit is unknown
_SWEEPS_PER_LEG = 30  # as work; steps use some of it
_WORK_PER_START = 9_000_000
_FORBIDDEN_SHARE = 0.3
_NEVER = -1e300  # the value of an item that is not open


class Scout:
    """Simulated annealing, in legs between which the prices learn. It only steers the starts."""

    def __init__(
        self,
        structure: Structure,
        graph: Graph,
        is_open: np.ndarray,
        prices: Prices,
        rng: np.random.Generator,
    ) -> None:
        self._structure, self._graph, self._is_open = structure, graph, is_open
        self._prices, self._rng = prices, rng
        self._prices.forbidden_share = _FORBIDDEN_SHARE
        self._room, self._weights = structure.room(structure.mandatory), structure.weights.T.copy()
        self._state = walk.new_state(len(is_open), len(self._room))
        self._bits = np.zeros(len(is_open), np.int8)
        self._luck = walk.new_luck(len(is_open), rng)
        self._warmths = _rounds()

    def advance(self) -> tuple[Bits, int]:
        """Walk on for about as long as a start takes. Returns the best end of a leg, and its score."""
        work = min(_SWEEPS_PER_LEG * len(self._bits), _WORK_PER_START)
        legs = (self._leg(work) for _ in range(min(_WORK_PER_START // work, 8 * _FIRST_LEGS)))
        bits, score = max(legs, key=lambda leg: leg[1])
        selection = bits | self._structure.mandatory
        return selection, int(self._structure.profits @ selection) if score > FORBIDDEN else score

    def _leg(self, work: int) -> tuple[Bits, int]:
        profits, weights = self._structure.profits, self._structure.weights
        values = np.where(self._is_open, self._prices.values(profits, weights), _NEVER)
        items = (self._graph.opponents, profits, self._weights, values)
        temperature = next(self._warmths) * self._prices.typical_value
        place, tally = int(self._rng.integers(walk.SPARE_DRAWS)), np.zeros(len(self._room) + 1, np.int64)
        score = walk.walk(
            items, self._state, self._room, self._bits, self._luck, temperature, place, work, tally, False
        )
        chosen = np.flatnonzero(self._bits)
        self._prices.learn(tally, self._state[2] < 0, profits[chosen], weights[:, chosen])
        return self._bits.copy(), score


def _rounds() -> Iterator[float]:
    for doublings in count():
        yield from np.linspace(_HOT, _COLD, _FIRST_LEGS << doublings)
