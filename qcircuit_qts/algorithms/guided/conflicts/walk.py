"""The compiled repair: keep what was measured as far as it is allowed, then take a short random walk.

No step joins two opponents, breaks a limit or makes a broken one worse. Values steer the walk, and they are
floats, but whether a step is allowed and what a selection scores is counted in whole numbers.
"""

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Floats, Ints
from qcircuit_qts._shared.compiled import compiled
from qcircuit_qts.algorithms.guided.conflicts.graph import OPPONENTS, Opponents
from qcircuit_qts.problem.integers import FORBIDDEN

# Per item: its opponents, its profit, its weights, and its value: the profit less the price of the weights.
Items = tuple[Opponents, Ints, Ints, Floats]
_ITEMS = f"Tuple(({OPPONENTS}, int64[::1], int64[:, ::1], float64[::1]))"
# Per item, whether it is chosen and the value that flipping it would gain; per limit, the room left; and
# space for a list of the items that leave in a step.
State = tuple[Bits, Floats, Ints, Ints]
_STATE = "Tuple((int8[::1], float64[::1], int64[::1], int64[::1]))"

SPARE_DRAWS = 2**14  # drawing afresh for each step would take longer than the step
_PARTNERS_TRIED = 200  # items, chosen or not
_STRIDE = 7919  # between the stretches of `luck` that one sweep and the next use
_WORK_PER_SWEEP, _WORK_PER_FLIP = 100, 10  # beyond the items and the opponents that they go through


def new_luck(n_items: int, rng: np.random.Generator) -> Floats:
    return rng.exponential(size=n_items + SPARE_DRAWS)


def new_state(n_items: int, n_limits: int) -> State:
    room, leaving = np.zeros(n_limits, np.int64), np.zeros(n_items, np.int64)
    return np.zeros(n_items, np.int8), np.zeros(n_items), room, leaving


@compiled(f"int64({_ITEMS}, {_STATE}, int64)")
def _flip(items: Items, state: State, item: int) -> int:
    """Returns the profit gained."""
    (starts, opponents), profits, weights, values = items
    chosen, gains, room, _ = state
    sign = -1 if chosen[item] else 1
    chosen[item] += sign
    for limit in range(len(room)):
        room[limit] -= sign * weights[item, limit]
    value = sign * values[item]
    gains[item] -= 2 * value
    for opponent in opponents[starts[item] : starts[item + 1]]:
        gains[opponent] -= value
    return int(sign * profits[item])


@compiled(f"int64({_ITEMS}, {_STATE}, int64)")
def _list_leaving(items: Items, state: State, item: int) -> int:
    """List the item's chosen opponents, and count them."""
    starts, opponents = items[0]
    chosen, _, _, leaving = state
    count = 0
    for opponent in opponents[starts[item] : starts[item + 1]]:
        if chosen[opponent]:
            leaving[count] = opponent
            count += 1
    return count


@compiled(f"int64({_ITEMS}, {_STATE}, int64, int64)")
def _obstacle(items: Items, state: State, item: int, n_leaving: int) -> int:
    """The first limit that forbids flipping the item while the listed ones leave, or −1."""
    weights = items[2]
    chosen, _, room, leaving = state
    for limit in range(len(room)):
        freed = weights[item, limit] if chosen[item] else -weights[item, limit]
        for place in range(n_leaving):
            freed += weights[leaving[place], limit]
        if freed < 0 and room[limit] + freed < 0:
            return limit
    return -1


@compiled(f"int64({_ITEMS}, {_STATE}, int64, int64, int64, int64, float64)")
def _partner(
    items: Items, state: State, item: int, n_leaving: int, obstacle: int, place: int, tolerance: float
) -> int:
    """A further item that could leave to make room for `item`, or −1. `place` makes the choice random."""
    weights = items[2]
    chosen, gains, room, leaving = state
    if chosen[item]:
        return -1
    needed = weights[item, obstacle] - max(room[obstacle], 0)
    for position in range(n_leaving):
        needed -= weights[leaving[position], obstacle]
    first = (place + item * _STRIDE) % len(chosen)
    for other in range(first, min(first + _PARTNERS_TRIED, len(chosen))):
        if chosen[other] and weights[other, obstacle] >= needed and gains[item] + gains[other] > -tolerance:
            is_listed = False
            for position in range(n_leaving):
                is_listed |= leaving[position] == other
            if not is_listed:
                return other
    return -1


@compiled("int64(int64[::1], int64)")
def _score(room: Ints, profit: int) -> int:
    broken = 0
    for left in room:
        broken += left < 0
    return FORBIDDEN - broken if broken else profit


@compiled("void(int8[::1], int8[::1])")
def _copy(source: Bits, target: Bits) -> None:
    for item in range(len(source)):  # assigning a slice would add seconds to compiling
        target[item] = source[item]


@compiled(f"boolean({_ITEMS}, {_STATE}, int64)")
def _is_unopposed(items: Items, state: State, item: int) -> bool:
    """For an unchosen item. A chosen opponent lowers its gain, which spares most items the slow test."""
    values, gains = items[3], state[1]
    return bool(gains[item] == values[item]) and _list_leaving(items, state, item) == 0


@compiled(f"int64({_ITEMS}, {_STATE})")
def _fill(items: Items, state: State) -> int:
    """Take each profitable item that nothing is in the way of. Returns the profit gained."""
    profits, chosen, profit = items[1], state[0], 0
    for item in range(len(chosen)):
        is_wanted = not chosen[item] and profits[item] > 0
        if is_wanted and _is_unopposed(items, state, item) and _obstacle(items, state, item, 0) < 0:
            profit += _flip(items, state, item)
    return profit


@compiled(f"int64({_ITEMS}, {_STATE})")
def _shed(items: Items, state: State) -> int:
    """Drop items, the last first, for as long as any adds to a broken limit. Returns the profit gained."""
    weights = items[2]
    chosen, _, room, _ = state
    profit, limit = 0, 0
    while limit < len(room):
        item, has_dropped = len(chosen) - 1, False
        while room[limit] < 0 and item >= 0:
            if chosen[item] and weights[item, limit] > 0:
                profit += _flip(items, state, item)
                has_dropped = True
            item -= 1
        limit = 0 if has_dropped else limit + 1  # dropping a prerequisite breaks another limit
    return profit


@compiled(f"int64({_ITEMS}, {_STATE}, int64[::1], int8[::1])")
def _begin(items: Items, state: State, capacity: Ints, bits: Bits) -> int:
    """Start over with as much of `bits` as is allowed. Returns its profit."""
    values = items[3]
    chosen, gains, room, _ = state
    for item in range(len(chosen)):
        chosen[item], gains[item] = 0, values[item]
    for limit in range(len(room)):
        room[limit] = capacity[limit]
    profit = 0
    for item in range(len(bits)):  # limits come afterwards, so that items that need each other can enter
        if bits[item] and _is_unopposed(items, state, item):
            profit += _flip(items, state, item)
    return profit + _shed(items, state)


@compiled(
    f"int64({_ITEMS}, {_STATE}, int64[::1], int8[::1], float64[::1], float64, int64, int64, int64[::1], "
    "boolean)"
)
def walk(
    items: Items,
    state: State,
    capacity: Ints,
    bits: Bits,
    luck: Floats,
    temperature: float,
    place: int,
    work: int,
    tally: Ints,
    keeps_the_best: bool,
) -> int:
    """Walk from `bits`. Leave in them the best selection on the way, or else the last, and return its score.

    A step may lose the temperature times a draw from `luck`, which is read from `place` on. `tally` counts
    the steps that each limit stood in the way of, and in its last place the steps that none did.
    """
    starts = items[0][0]
    chosen, gains, room, leaving = state
    profit = _begin(items, state, capacity, bits)
    best = _score(room, profit)
    _copy(chosen, bits)
    while work > 0:
        place = (place + _STRIDE) % (len(luck) - len(bits))
        draws = luck[place:]
        work -= len(bits) + _WORK_PER_SWEEP
        for item in range(len(bits)):
            if gains[item] <= -temperature * draws[item]:
                continue
            effort = int(starts[item + 1]) - int(starts[item]) + _WORK_PER_FLIP + len(room)
            work -= effort
            n_leaving = 0 if chosen[item] else _list_leaving(items, state, item)
            obstacle = _obstacle(items, state, item, n_leaving)
            tally[obstacle] += 1
            if obstacle >= 0:  # an exchange may get past it, as it must where a quota is exact
                partner = _partner(items, state, item, n_leaving, obstacle, place, temperature * draws[item])
                if partner < 0:
                    continue
                leaving[n_leaving] = partner
                n_leaving += 1
                if _obstacle(items, state, item, n_leaving) >= 0:
                    continue
            for position in range(n_leaving):
                profit += _flip(items, state, leaving[position])
            profit += _flip(items, state, item)
            work -= effort * (n_leaving + 1)
            if keeps_the_best and profit >= best and _score(room, profit) >= best:
                best = _score(room, profit)
                _copy(chosen, bits)
    if keeps_the_best:
        return best
    _copy(chosen, bits)
    return _score(room, profit)


@compiled(
    f"void({_ITEMS}, {_STATE}, int64[::1], int8[:, ::1], float64[::1], float64, int64[::1], int64, "
    "int64[::1], int64[::1])"
)
def repair(
    items: Items,
    state: State,
    capacity: Ints,
    bits: Bits,
    luck: Floats,
    temperature: float,
    places: Ints,
    work: int,
    tally: Ints,
    scores: Ints,
) -> None:
    """Walk from each row, and fill up the best one. The state is left at that one."""
    leader = 0
    for row in range(len(bits)):
        scores[row] = walk(
            items, state, capacity, bits[row], luck, temperature, places[row], work, tally, True
        )
        if scores[row] > scores[leader]:
            leader = row
    profit = _begin(items, state, capacity, bits[leader])
    profit += _fill(items, state)
    score = _score(state[2], profit)
    if score > scores[leader]:
        scores[leader] = score
        _copy(state[0], bits[leader])
