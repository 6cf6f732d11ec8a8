"""How a proof takes turns with a search. It says when to stop, and never steers the qubits."""

import math
import time
from fractions import Fraction

from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.proofs.incumbent import Incumbent
from qcircuit_qts.proofs.proof import WORK_FOR_A_SMALL_PROBLEM, Proof
from qcircuit_qts.solving.loop import Run

_ITERATIONS_PER_TURN = 25
_ITERATIONS_TO_CATCH_UP = 1000  # the search may go on this long for an optimum that the proof has found
# Without a time limit, the proof's work is counted, to about a third of the search's time.
_LEAST_WORK, _WORK_PER_ITERATION, _WORK_PER_WEIGHT = 5_000_000, 7_000, 200
_WORK_PER_ITEM, _FEW_ITEMS, _MANY_ITEMS = 5, 2_000, 10_000  # between these sizes, the search slows down too
_ON_CIRCUITS, _WITH_INTERACTIONS = 8, 6  # factors, since iterations take longer there
_PACE = 5  # so the proof has had all its work after a fifth of the iterations
# With a time limit, it gets a share of the time: more where it is likely to succeed.
_WORK_PER_SECOND = 1e9
_LARGE_SHARE, _SMALL_SHARE, _HOPEFUL_SECONDS = 0.5, 0.15, 0.3


class Turns:
    def __init__(self, run: Run, problem: Integers, proof: Proof, incumbent: Incumbent) -> None:
        self._run, self._proof, self._incumbent = run, proof, incumbent
        on_circuits = run.backend is not None and run.backend.name != "numpy"
        factor = (_ON_CIRCUITS if on_circuits else 1) * (1 if problem.is_plain else _WITH_INTERACTIONS)
        for_its_size = _WORK_PER_ITEM * max(min(len(problem.profits), _MANY_ITEMS) - _FEW_ITEMS, 0)
        self._work_per_iteration = factor * _WORK_PER_ITERATION + for_its_size
        self._least_work = _LEAST_WORK + _WORK_PER_WEIGHT * problem.weights.size
        self._seconds = 0.0  # that the proof has had
        self._offered_score = -math.inf
        self._search_worth: Fraction | None = None
        self._last_chance: int | None = None  # the iteration

    def is_settled(self) -> bool:
        """Called after each iteration."""
        run, proof = self._run, self._proof
        if run.iteration % _ITERATIONS_PER_TURN == 0:
            self.take_turn()
        elif run.best_score >= proof.bound:
            self._hear_from_the_search()
        if not proof.is_closed:
            return False
        if self._last_chance is None:
            self._last_chance = run.iteration + _ITERATIONS_TO_CATCH_UP
            proof.stop()
        has_caught_up = self._search_worth == self._incumbent.worth  # also where neither can have any
        return has_caught_up or run.iteration >= self._last_chance

    def take_turn(self) -> None:
        run, proof = self._run, self._proof
        self._hear_from_the_search()
        if (iterations := run.settings["iterations"]) is not None:
            work = self._least_work + self._work_per_iteration * min(_PACE * run.iteration, iterations)
            proof.advance(work, run.deadline)
            if not proof.is_closed and proof.is_small:
                proof.advance(WORK_FOR_A_SMALL_PROBLEM, run.deadline)
            return

        now = time.perf_counter()
        is_hopeful = self._seconds < _HOPEFUL_SECONDS or proof.is_small or proof.is_one_knapsack
        owed = (_LARGE_SHARE if is_hopeful else _SMALL_SHARE) * (now - run.started) - self._seconds
        if owed > 0:
            proof.advance(proof.work + _WORK_PER_SECOND * owed, run.deadline)
            proof.consult_highs(is_modest=True)
            self._seconds += time.perf_counter() - now

    def _hear_from_the_search(self) -> None:
        if self._run.best_score > self._offered_score:
            self._offered_score = self._run.best_score
            self._search_worth = self._incumbent.offer(self._run.best)
