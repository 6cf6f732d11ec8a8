"""Where each start begins when many items exclude each other."""

import math
from copy import copy
from functools import cached_property
from itertools import cycle

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Floats, Ints
from qcircuit_qts.algorithms.guided.conflicts.graph import Graph
from qcircuit_qts.algorithms.guided.conflicts.prices import Prices
from qcircuit_qts.algorithms.guided.conflicts.scout import Scout
from qcircuit_qts.algorithms.guided.conflicts.structure import Structure
from qcircuit_qts.algorithms.guided.conflicts.walking_repair import WalkingRepair
from qcircuit_qts.algorithms.guided.starts import Start
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.relaxation import Relaxation

_MOST_QUBITS = 1000
_MOST_RELEASED = 500  # of the anchor's items; if it has more, a start works on a part of it
_NEAR_THE_BEST = (True, False, True)  # in turn; the other starts favour no item
_WARMTHS = (0.12, 0.16)  # in turn: the walk's temperature, as a share of the typical value
_FORBIDDEN_SHARES = (0.3, 0.15, 0.4, 0.1, 0.2)  # in turn, since no one level of prices suits every problem
_PULL, _PATIENCE = 0.7, 40  # the pull is the share of the way from an even chance to the anchor's bit
_PART_WARMTH, _PART_PULL, _PART_PATIENCE = 0.07, 0.95, 15  # the same for a start on a part
_CROWDING_COSTS = (0, 0.25, 1)  # what greedy charges for an item's opponents; the best try counts
# Spreads of the noise that makes one start differ from the next.
_WARMTH_NOISE, _RELEASE_NOISE, _NEAR_NOISE, _AFRESH_NOISE = 0.1, 1.0, 0.3, 0.05


class ConflictGuide:
    """The anchor is the best selection so far. An item is *open* if it could be in a best selection."""

    def __init__(self, problem: Integers, relaxation: Relaxation, rng: np.random.Generator) -> None:
        structure = self._structure = Structure.of(problem)
        self._rng, self._graph = rng, Graph(structure.groups, len(problem.profits))
        self._is_open = self._open_items(problem)
        self._starts = zip(cycle(_NEAR_THE_BEST), cycle(_WARMTHS), cycle(_FORBIDDEN_SHARES))
        # Greedy's selection only steers the starts. Every result is a measured and repaired one.
        room = structure.room(structure.mandatory)
        packed = self._pack_greedily(room)
        self._prices = Prices(structure.profits, structure.weights, room, packed)
        self._anchor = structure.mandatory.copy()
        self._anchor[packed] = 1
        self._anchor_score = problem.profit(self._anchor) if problem.fits(self._anchor) else -math.inf
        self._works_in_parts = False  # whether the latest start did

    @staticmethod
    def most_qubits(n_items: int, n_resources: int) -> int:
        return min(n_items, _MOST_QUBITS)

    def start(self) -> Start:
        if self._works_in_parts:
            self.learn(*self._scout.advance())
        near_the_best, warmth, self._prices.forbidden_share = next(self._starts)
        pull, patience = _PULL * near_the_best, _PATIENCE
        values = self._prices.values(self._structure.profits, self._structure.weights)
        released, kept = self._split_the_anchor(values)
        self._works_in_parts = len(kept) > 0
        if self._works_in_parts:
            near_the_best, warmth, pull, patience = True, _PART_WARMTH, _PART_PULL, _PART_PATIENCE
        fixed = self._structure.mandatory.copy()
        fixed[kept] = 1

        rivals = self._rivals(values, released, kept, near_the_best)
        core = self._rng.permutation(np.concatenate((released, rivals)))
        even_chance = len(released) / max(len(core), 1)
        probabilities = even_chance + pull * (self._anchor[core] - even_chance)
        warmth *= self._rng.lognormal(0, _WARMTH_NOISE)
        opponents = self._graph.within(core)
        repair = WalkingRepair(self._structure, core, opponents, fixed, self._prices, warmth, self._rng)
        return Start(core, probabilities, fixed, repair, patience)

    def learn(self, selection: Bits, score: int) -> None:
        if score >= self._anchor_score:
            self._anchor, self._anchor_score = selection, score

    @cached_property
    def _scout(self) -> Scout:
        return Scout(self._structure, self._graph, self._is_open, copy(self._prices), self._rng)

    def _open_items(self, problem: Integers) -> np.ndarray:
        structure, mandatory = self._structure, self._structure.mandatory
        is_open: np.ndarray = (structure.profits > 0) | (structure.weights < 0).any(axis=0)
        room = problem.capacity - problem.weights @ mandatory
        is_open &= (problem.weights <= room[:, None]).all(axis=0)
        is_open &= (mandatory == 0) & ~self._graph.opposes(np.flatnonzero(mandatory))
        is_open &= structure.excluded == 0
        return is_open

    def _pack_greedily(self, room: Ints) -> Ints:
        """By profit over what an item uses up: its share of the room, and of the other items."""
        profits, weights = self._structure.profits, self._structure.weights
        items = np.flatnonzero(self._is_open & (profits > 0))
        sizes = (room > 0) / np.maximum(room, 1) @ np.maximum(weights[:, items], 0)
        crowding = (self._graph.degrees[items] + 1) / len(profits)
        orders = (items[np.argsort((sizes + cost * crowding) / profits[items])] for cost in _CROWDING_COSTS)
        tries = (self._graph.pack(order, weights, room) for order in orders)
        return max(tries, key=lambda packed: int(profits[packed].sum()))

    def _split_the_anchor(self, values: Floats) -> tuple[Ints, Ints]:
        """Its items that get qubits, which are mostly those of least value, and those that stay chosen."""
        chosen = np.flatnonzero(self._anchor > self._structure.mandatory)
        if self._is_open.sum() <= _MOST_QUBITS:
            return chosen, chosen[:0]
        chosen = chosen[np.argsort(self._noisy(np.maximum(values[chosen], 0), _RELEASE_NOISE))]
        return chosen[:_MOST_RELEASED], chosen[_MOST_RELEASED:]

    def _rivals(self, values: Floats, released: Ints, kept: Ints, near_the_best: bool) -> Ints:
        """The unchosen items that get qubits: those that would gain most, near the anchor or alone."""
        could_enter = self._is_open & (self._anchor == 0)
        if len(kept):
            could_enter &= ~self._graph.opposes(kept)
        items, places = np.flatnonzero(could_enter), _MOST_QUBITS - len(released)
        if len(items) <= places:
            return items
        if near_the_best:
            values = values - self._graph.opposition(released, np.maximum(values[released], 0))
        promise = self._noisy(values[items], _NEAR_NOISE if near_the_best else _AFRESH_NOISE)
        return items[np.argsort(-promise)[:places]]

    def _noisy(self, values: Floats, spread: float) -> Floats:
        return values + self._rng.gumbel(0, spread * self._prices.typical_value, len(values))
