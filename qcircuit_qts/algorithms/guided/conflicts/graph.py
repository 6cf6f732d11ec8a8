"""Who opposes whom. Groups are never spelt out as pairs, except within a core."""

import numpy as np
from scipy.sparse import csr_array

from qcircuit_qts._shared.arrays import Bits, Floats, Ints
from qcircuit_qts._shared.compiled import compiled
from qcircuit_qts.problem.rows import Sparse

Opponents = tuple[np.ndarray, np.ndarray]  # item i's are from starts[i] to starts[i + 1] of the second
OPPONENTS = "UniTuple(uint32[::1], 2)"  # unsigned, which spares each look-up a test for a negative index


class Graph:
    """Two items are opponents if they share a group."""

    def __init__(self, groups: Sparse, n_items: int) -> None:
        entries = (np.ones(len(groups.columns)), groups.columns, groups.starts)
        self._groups_of = csr_array(entries, (len(groups), n_items)).T.tocsr()
        self.degrees: Floats = self._groups_of @ (groups.lengths - 1)

    def opposition(self, items: Ints, amounts: Floats) -> Floats:
        """Per item, the amounts of those `items` that share a group with it, once for each such group."""
        totals: Floats = self._groups_of @ (amounts @ self._groups_of[items])
        return totals

    def opposes(self, items: Ints) -> np.ndarray:
        """Per item, whether it shares a group with any of `items`."""
        return self.opposition(items, np.ones(len(items))) > 0

    def within(self, core: Ints) -> Opponents:
        """By position in the core. Each opponent stands once."""
        groups_of = self._groups_of[core]
        shared = groups_of @ groups_of.T
        sharing = Sparse(shared.indptr, shared.indices, shared.data)
        are_others = sharing.columns != sharing.rows
        starts = np.concatenate(([0], sharing.sums(are_others).cumsum()))
        return starts.astype(np.uint32), sharing.columns[are_others].astype(np.uint32)

    def pack(self, order: Ints, weights: Ints, room: Ints) -> Ints:
        """Go through the items of `order`, and take each one that fits and opposes none taken before."""
        starts, groups = (
            np.asarray(part, np.int64) for part in (self._groups_of.indptr, self._groups_of.indices)
        )
        is_full, taken = np.zeros(self._groups_of.shape[1], np.int8), np.zeros(len(order), np.int8)
        _pack(order, starts, groups, weights, room.copy(), is_full, taken)
        return order.compress(taken)


@compiled("void(int64[::1], int64[::1], int64[::1], int64[:, :], int64[::1], int8[::1], int8[::1])")
def _pack(
    order: Ints, starts: Ints, groups: Ints, weights: Ints, room: Ints, is_full: Bits, taken: Bits
) -> None:
    for place, item in enumerate(order):
        is_barred = False
        for limit in range(len(room)):
            is_barred |= weights[limit, item] > max(room[limit], 0)
        for entry in range(starts[item], starts[item + 1]):
            is_barred = is_barred or is_full[groups[entry]] == 1
        if is_barred:
            continue
        taken[place] = 1
        for limit in range(len(room)):
            room[limit] -= weights[limit, item]
        for entry in range(starts[item], starts[item + 1]):
            is_full[groups[entry]] = 1
