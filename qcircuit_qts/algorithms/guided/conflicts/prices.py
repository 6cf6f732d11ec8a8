"""What each limit charges per unit of weight. The prices are learnt from the walks, not from the LP."""

import numpy as np

from qcircuit_qts._shared.arrays import Floats, Ints

_PRICE_STEP = 0.04  # per typical weight, as a share of the typical value
_VALUE_STEP = 0.2  # of the way to the latest typical value
_LEAST_VALUE = 0.002  # as a share of the profit, so that the walk never freezes


class Prices:
    """An item's *value* is its profit less the price of its weights."""

    def __init__(self, profits: Ints, weights: Ints, room: Ints, packed: Ints) -> None:
        """The limits that the `packed` items fill get prices at which nine in ten of them pay their way."""
        sizes = np.abs(weights, dtype=np.float64)
        self._typical_weights = np.maximum(sizes.sum(axis=1) / np.maximum((sizes > 0).sum(axis=1), 1), 1)
        profits, weights = profits[packed], weights[:, packed]
        is_full = (room > 0) & (room - weights.sum(axis=1) < self._typical_weights)
        self._prices = is_full / np.maximum(room, 1)
        self.typical_value = 1.0
        self.forbidden_share = 0.3  # of the steps; a limit that forbids more gets dearer, or else cheaper
        if len(packed):
            self._prices /= np.quantile(self._prices @ weights / profits, 0.9) or 1
            self.typical_value = _typical_value(profits, self.values(profits, weights))

    def values(self, profits: Ints, weights: Ints | Floats) -> Floats:
        values: Floats = profits - self._prices @ weights
        return values

    def learn(self, tally: Ints, are_broken: np.ndarray, profits: Ints, weights: Ints | Floats) -> None:
        """From the walks' tally, and from the broken limits and the items of their best selection."""
        if len(profits):
            latest = _typical_value(profits, self.values(profits, weights))
            self.typical_value += _VALUE_STEP * (latest - self.typical_value)
        forbidden, taken = tally[:-1], tally[-1]
        shares = np.maximum(forbidden / (forbidden + taken + 1), are_broken)
        pressure = shares / self.forbidden_share - 1
        steps = _PRICE_STEP * self.typical_value / self._typical_weights
        self._prices = np.maximum(self._prices + steps * pressure, 0)


def _typical_value(profits: Ints, values: Floats) -> float:
    """Never above the typical profit, or the price of a minimum that stays broken would feed on itself."""
    ceiling = max(float(np.abs(profits).sum()), 1)
    return (min(max(float(values.sum()), 0), ceiling) + _LEAST_VALUE * ceiling) / len(values)
