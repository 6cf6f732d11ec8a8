"""Repair and scoring on a core of the items."""

import numba
import numpy as np

from qcircuit_qts._shared.arrays import Bits, Ints
from qcircuit_qts._shared.compiled import compiled
from qcircuit_qts.algorithms.mending.improving import exchange, fill
from qcircuit_qts.algorithms.mending.mending import POLICY, Policy, mend
from qcircuit_qts.algorithms.mending.model import BITS, INTS, MODEL, MOST_ITEMS_IN_A_TABLE, Model, part_of
from qcircuit_qts.algorithms.mending.state import (
    BROKEN,
    PROFIT,
    STATE,
    State,
    empty_state,
    load,
    move_to,
    score,
)
from qcircuit_qts.algorithms.mending.whole import Whole

_EXCHANGES = 1


class CoreRepair:
    """Bit j stands for open item `core[j]`, the most promising first. Others stay as in `whole`."""

    def __init__(self, whole: Whole, core: Ints, policy: Policy, rng: np.random.Generator) -> None:
        held = whole.state
        self.items, self.fixed = whole.items[core], whole.selection(held.bits)
        self._model = part_of(whole.model, core, held.bits, held.gains, held.slack)
        self._state, self._policy = empty_state(self._model, rng), policy
        self._base, self._order = held.bits[core], np.arange(len(core))
        self._exchanges = _EXCHANGES if len(core) <= MOST_ITEMS_IN_A_TABLE else 0
        move_to(self._model, self._state, self._base)
        self._fixed_profit = whole.settled_profit + int(held.tally[PROFIT] - self._state.tally[PROFIT])

    def evaluate(self, bits: Bits) -> Ints:
        """Repair each selection in place, and return the scores."""
        scores = np.empty(len(bits), np.int64)
        _repair(
            self._model,
            self._state,
            self._policy,
            self._base,
            self._order,
            self._exchanges,
            self._fixed_profit,
            bits,
            scores,
        )
        return scores

    def selection(self, row: Bits) -> Bits:
        selection = self.fixed.copy()
        selection[self.items] = row
        return selection


@compiled(numba.void(MODEL, STATE, POLICY, BITS, INTS, numba.int64, numba.int64, numba.int8[:, ::1], INTS))
def _repair(
    model: Model,
    state: State,
    policy: Policy,
    base: Bits,
    order: Ints,
    exchanges: int,
    fixed_profit: int,
    bits: Bits,
    scores: Ints,
) -> None:
    """`base` follows the best selection so far."""
    load(model, state, base)
    best = score(model, state, fixed_profit)
    for row in range(len(bits)):
        load(model, state, bits[row])
        mend(model, state, policy, base)
        if not state.tally[BROKEN]:
            fill(model, state, order)
            for _ in range(exchanges):
                if not exchange(model, state):
                    break
        scores[row] = score(model, state, fixed_profit)
        for item in range(len(base)):
            bits[row, item] = state.bits[item]
        if scores[row] >= best:
            best = scores[row]
            for item in range(len(base)):
                base[item] = state.bits[item]
