"""A bound from the number of items (Martello and Toth, Operations Research 45(5), 1997).

Where profits follow weights closely, the LP gains from a fraction of one item more than can fit, or fewer
than can win. Charging a fee per item takes that gain away.
"""

import numpy as np

from qcircuit_qts._shared.arrays import Ints
from qcircuit_qts.proofs.bounds.prices import break_price
from qcircuit_qts.proofs.bounds.relaxation import priced_bound


def cardinality_bound(profits: Ints, weights: Ints, capacity: int, to_beat: int) -> int | None:
    """No selection that earns more than `to_beat` earns more than this. None if counting says nothing."""
    most = int(np.searchsorted(np.sort(weights).cumsum(), capacity, side="right"))
    fewest = int(np.searchsorted(np.sort(profits)[::-1].cumsum(), to_beat, side="right")) + 1
    taken, reach = _fractional_count(profits, weights, capacity), int(profits.max())
    if fewest > most:
        return to_beat
    if fewest <= taken <= most or 64 * reach * len(profits) > 2**62:
        return None
    count, low, high = (most, 0, reach) if taken > most else (fewest, -63 * reach, 0)
    while high - low > 1:
        fee = (low + high) // 2
        low, high = (fee, high) if _fractional_count(profits - fee, weights, capacity) > count else (low, fee)
    return min(fee * count + _lp_bound(profits - fee, weights, capacity) for fee in (low, high))


def _fractional_count(profits: Ints, weights: Ints, capacity: int) -> float:
    """How many items the LP takes."""
    order = np.argsort(-profits / weights)[: np.count_nonzero(profits > 0)]
    filled = np.concatenate(([0], weights[order].cumsum()))
    return float(np.interp(capacity, filled, np.arange(len(filled))))


def _lp_bound(profits: Ints, weights: Ints, capacity: int) -> int:
    profits, weights = profits[profits > 0], weights[profits > 0]
    price = break_price(profits, weights, capacity)
    return priced_bound(
        profits, weights[None], np.array([capacity]), [price], weights.astype(float) * float(price)
    )
