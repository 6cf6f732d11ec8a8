"""The inner loop of the dynamic programme: a list of states, widened by one item at a time.

A state is a selection that differs from the greedy one only within the core. Its row holds its weight over
the capacity, its profit and a link. The link's low bits say which of the latest items it flipped; its high
bits point into the history, where the link for the items before those is kept.
"""

from qcircuit_qts._shared.arrays import Floats, Ints
from qcircuit_qts._shared.compiled import compiled

EXCESS, PROFIT, LINK = range(3)
BLOCK = 32  # items per link
# The cursor: states in the list; the next items below and above the core; items flipped so far, whose parity
# tells which buffer holds the list; links in the history; the best profit, with its link and its step.
SIZE, BELOW, ABOVE, STEPS, REMEMBERED, BEST, BEST_LINK, BEST_STEP = range(8)
WORK_PER_STATE = 8
_NO_ITEM_TO_DROP = 1e200  # as a price


@compiled("int64(int64[:, ::1], int64[:, ::1], int64[::1], int64, int64, float64, float64, float64)")
def _merge(
    old: Ints,
    new: Ints,
    cursor: Ints,
    weight: int,
    profit: int,
    adding: float,
    dropping: float,
    margin: float,
) -> int:
    """Merge the states with those that flip one more item, by weight. Returns how many are worth keeping.

    A state goes if a lighter one earns as much, or if it cannot beat the best even when it fills its room at
    the price `adding`, or sheds its excess at the price `dropping`.
    """
    size, best, bit = cursor[SIZE], cursor[BEST], 1 << (cursor[STEPS] % BLOCK)
    plain = flipped = kept = 0
    highest = -(2**62)
    while plain < size or flipped < size:
        if flipped == size or (plain < size and old[plain, EXCESS] <= old[flipped, EXCESS] + weight):
            excess, earned, link = old[plain, EXCESS], old[plain, PROFIT], old[plain, LINK]
            plain += 1
        else:
            excess, earned = old[flipped, EXCESS] + weight, old[flipped, PROFIT] + profit
            link = old[flipped, LINK] | bit
            flipped += 1
        if earned <= highest:
            continue
        highest = earned
        if excess <= 0 and earned > best:
            best = cursor[BEST] = earned
            cursor[BEST_LINK], cursor[BEST_STEP] = link, cursor[STEPS]
        if (earned - best - 1) - excess * (dropping if excess > 0 else adding) >= -margin:
            if kept and new[kept - 1, EXCESS] == excess:
                kept -= 1
            new[kept, EXCESS], new[kept, PROFIT], new[kept, LINK] = excess, earned, link
            kept += 1
    return kept


@compiled(
    "int64(int64[::1], int64[::1], float64[::1], int64[:, :, ::1], int64[::1], int64[::1], int64[::1], "
    "float64, int64, int64)"
)
def widen(
    profits: Ints,
    weights: Ints,
    ceilings: Floats,
    buffers: Ints,
    history: Ints,
    flips: Ints,
    cursor: Ints,
    margin: float,
    bound: int,
    budget: int,
) -> int:
    """Go on until the list is empty, `bound` is reached, or work or space runs out. Returns the work done.

    The items are in order of falling efficiency. No selection that flips an item earns more than its ceiling.
    """
    work, count = 0, len(profits)
    while cursor[SIZE] and cursor[BEST] < bound and work < budget:
        size, steps, remembered = cursor[SIZE], cursor[STEPS], cursor[REMEMBERED]
        if 2 * size > buffers.shape[1] or remembered + size > len(history):
            break
        if cursor[ABOVE] < count and (steps % 2 == 0 or cursor[BELOW] < 0):
            item, sign = cursor[ABOVE], 1
            cursor[ABOVE] += 1
        elif cursor[BELOW] >= 0:
            item, sign = cursor[BELOW], -1
            cursor[BELOW] -= 1
        else:
            cursor[SIZE] = 0
            break
        work += WORK_PER_STATE
        if ceilings[item] < cursor[BEST] + 1:
            continue

        old, new = buffers[steps % 2], buffers[1 - steps % 2]
        if steps and steps % BLOCK == 0:
            for state in range(size):
                history[remembered + state] = old[state, LINK]
                old[state, LINK] = (remembered + state) << BLOCK
            cursor[REMEMBERED] += size
        above, below = cursor[ABOVE], cursor[BELOW]
        adding = profits[above] / weights[above] if above < count else 0.0
        dropping = profits[below] / weights[below] if below >= 0 else _NO_ITEM_TO_DROP
        cursor[SIZE] = _merge(
            old, new, cursor, sign * weights[item], sign * profits[item], adding, dropping, margin
        )
        flips[steps] = item
        cursor[STEPS] += 1
        work += WORK_PER_STATE * size
    return work
