"""Where each start begins when items interact, through rules or synergies."""

from itertools import cycle

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Floats
from qcircuit_qts.algorithms.guided.interactions.core_repair import CoreRepair
from qcircuit_qts.algorithms.guided.interactions.cores import MOST_QUBITS, choose_core
from qcircuit_qts.algorithms.guided.interactions.prices import Prices, logistic
from qcircuit_qts.algorithms.guided.starts import Start
from qcircuit_qts.algorithms.mending.mending import Policy
from qcircuit_qts.algorithms.mending.state import move_to
from qcircuit_qts.algorithms.mending.whole import Whole
from qcircuit_qts.problem.integers import FORBIDDEN, Integers
from qcircuit_qts.problem.relaxation import Relaxation

_CORE_SIZES = (30, 60, 120, 240)
_NEAR_THE_BEST = (True, False, False)
_WARMTHS = (0.3, 1.0, 0.3, 0.5, 3.0)
_PULL = 2.0
_CORE_NOISE = 0.3
_PATIENCE = 50
_STRAY_BITS = 1.5
_SOFTNESS = 1.0
_ORDER_NOISE = 0.4
_SETBACKS = 3
_SIZE_POWER = 0.5
_SWEEPS = 10
_WORK_PER_START = 1_000_000  # entries of rows that are priced


class InteractionGuide:
    """An item's gain is its profit plus its pairs with the anchor, which is the best selection so far."""

    def __init__(self, problem: Integers, relaxation: Relaxation, rng: np.random.Generator) -> None:
        self._rng, self._whole = rng, Whole(problem, rng)
        whole = self._whole
        # Greedy's selection only steers the starts. Every result is a measured and repaired one.
        self._anchor_score = whole.pack_greedily(relaxation)
        self._anchor = whole.state.bits.copy()
        self._prices = Prices(whole.model)
        self._sweeps = min(_WORK_PER_START / whole.entries, _SWEEPS)
        self._starts = zip(cycle(_CORE_SIZES), cycle(_NEAR_THE_BEST), cycle(_WARMTHS))
        self._temperature = whole.typical_gain
        gains = whole.state.gains.astype(np.float64)
        for _ in range(8):
            self._cool(gains, 60, 0.3)

    @staticmethod
    def most_qubits(n_items: int, n_resources: int) -> int:
        return min(n_items, MOST_QUBITS)

    def start(self) -> Start:
        size, near_the_best, warmth = next(self._starts)
        whole, rng = self._whole, self._rng
        move_to(whole.model, whole.state, self._anchor)
        gains = whole.state.gains.astype(np.float64)
        self._cool(gains, size, warmth)
        temperature, costs = self._temperature, gains - self._prices.charges
        charges = self._prices.charges_without_links()
        margins = costs / (np.abs(charges) + temperature)
        if not near_the_best or self._anchor_score <= FORBIDDEN:
            rounded = (costs > 0).view(np.int8)
            self._keep(whole.pack(rounded, self._anchor, charges, temperature, np.argsort(-margins)))
        signs = 2 * whole.state.bits - 1

        certainty = signs * costs * rng.lognormal(0, _CORE_NOISE, len(costs))
        certainty /= (np.abs(charges) + temperature) ** _SIZE_POWER
        against = np.flatnonzero(certainty < 0)
        certainty[rng.permutation(against)[size // 2 :]] *= -1
        core = choose_core(whole.model, whole.state, certainty, size)
        noise = rng.normal(0, _ORDER_NOISE * _typical(margins[core]), len(core))
        order = np.argsort(-(margins[core] + noise))
        core, noise = core[order], noise[order]
        log_odds = costs[core] / temperature + _PULL * near_the_best * signs[core]
        noisy = charges[core] - noise * (np.abs(charges[core]) + temperature)
        policy = Policy(noisy, _SOFTNESS * temperature, 250, _SETBACKS)
        repair = CoreRepair(whole, core, policy, rng)
        return Start(repair.items, logistic(log_odds), repair.fixed, repair, _PATIENCE, _STRAY_BITS)

    def learn(self, selection: Bits, score: int) -> None:
        if score >= self._anchor_score:
            self._anchor, self._anchor_score = selection[self._whole.items], score

    def _keep(self, score: int) -> None:
        if score >= self._anchor_score or self._anchor_score <= FORBIDDEN:
            self._anchor, self._anchor_score = self._whole.state.bits.copy(), score

    def _cool(self, gains: Floats, size: int, warmth: float) -> None:
        """Set the temperature by the reduced costs of the `size` items most in doubt, and price the rows."""
        costs = np.abs(gains - self._prices.charges)
        if size < len(costs):
            costs = np.partition(costs, size)[:size]
        typical_gain = self._whole.typical_gain
        wanted = max(warmth * _typical(costs), self._temperature / 4)
        self._temperature = min(max(wanted, 1e-7 * typical_gain), typical_gain)
        self._prices.adjust(gains, self._temperature, self._sweeps)


def _typical(values: Floats) -> float:
    return float(np.median(np.abs(values))) if len(values) else 0.0
