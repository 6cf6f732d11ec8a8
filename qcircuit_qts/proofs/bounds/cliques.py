"""Conflicts, merged into groups of which at most one item is chosen. A group bounds more than its pairs."""

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Ints
from qcircuit_qts._shared.compiled import compiled
from qcircuit_qts.problem.rows import SPARSE, Rows, Sparse, SparseArrays, distinct_pairs

_MOST_STEPS = 20_000_000


def merged_conflicts(rows: Rows, n_items: int, most_entries: int) -> tuple[Rows, Rows]:
    """The rows with conflicts merged into groups of about `most_entries` items, and the conflicts left over.

    Together, the two allow just the selections that `rows` allows.
    """
    are_conflicts = rows.are_conflicts()
    if not are_conflicts.any():
        return rows, rows.only(are_conflicts)
    # Two rules may state one conflict, and counting it twice would let a stranger into a group.
    first, second = distinct_pairs(rows.matrix.only_rows(are_conflicts).columns.reshape(-1, 2), n_items).T
    ends, others = np.concatenate((first, second)), np.concatenate((second, first))
    opponents = Sparse.of_entries(n_items, ends, others, np.ones_like(ends))
    members, lengths = np.empty(most_entries + n_items, np.int64), np.zeros(most_entries, np.int64)
    count = _cover(
        opponents.arrays, members, lengths, np.zeros(n_items, np.int64), np.zeros(n_items, np.int8)
    )
    groups = _at_most_one(lengths[:count], members[: lengths.sum()])
    first, second, is_open = opponents.upper_entries()
    left_over = np.column_stack((first, second))[is_open == 1]
    return Rows.stacked([rows.only(~are_conflicts), groups]), _at_most_one(
        np.full(len(left_over), 2), left_over
    )


def _at_most_one(lengths: Ints, members: Ints) -> Rows:
    matrix = Sparse.of_lengths(lengths, members.reshape(-1), np.ones(members.size, np.int64))
    return Rows(matrix, np.ones(len(lengths), np.int64))


@compiled(f"int64({SPARSE}, int64, int64[::1], int64[::1], int8[::1])")
def _grow(opponents: SparseArrays, seed: int, group: Ints, opposed: Ints, grouped: Bits) -> int:
    """Fill `group` with `seed` and opponents that all oppose each other. Returns its size."""
    starts, others, is_open = opponents
    group[0], size = seed, 1
    for preference in range(3):  # items in no group yet, then those whose conflict is in none, then any
        for entry in range(starts[seed], starts[seed + 1]):
            item = others[entry]
            is_preferred = preference == 2 or (is_open[entry] and (preference == 1 or not grouped[item]))
            if is_preferred and opposed[item] == size - 1:
                group[size] = item
                size += 1
                for link in range(starts[item], starts[item + 1]):
                    opposed[others[link]] += 1
                opposed[item] = -(2**40)  # marks a member
    opposed[seed] = -(2**40)
    for member in group[:size]:
        grouped[member] = 1
        for link in range(starts[member], starts[member + 1]):
            is_open[link] &= opposed[others[link]] >= 0
    for member in group[:size]:
        for link in range(starts[member], starts[member + 1]):
            opposed[others[link]] = 0
    return size


@compiled(f"int64({SPARSE}, int64[::1], int64[::1], int64[::1], int8[::1])")
def _cover(opponents: SparseArrays, members: Ints, lengths: Ints, opposed: Ints, grouped: Bits) -> int:
    """Give every item a group, then go on while conflicts are open. Returns the number of groups."""
    starts, _, is_open = opponents
    count = filled = steps = 0
    for sweep in range(len(grouped) + 1):
        count_before = count
        for seed in range(len(grouped)):
            if filled >= len(lengths) or steps > _MOST_STEPS:
                return count
            degree = starts[seed + 1] - starts[seed]
            steps += degree + 1
            if (sweep or not grouped[seed]) and is_open[starts[seed] : starts[seed + 1]].any():
                lengths[count] = _grow(opponents, seed, members[filled:], opposed, grouped)
                filled += lengths[count]
                steps += 3 * degree * lengths[count]
                count += 1
        if count == count_before:
            break
    return count
