"""`explain`: solve a problem, then ask the what-if questions in rounds of growing effort."""

import math
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Seed
from qcircuit_qts.errors import InputError, Interrupted
from qcircuit_qts.explaining.alternatives import alternatives as next_best
from qcircuit_qts.explaining.answers import explanation, inquiry_into, reasons_against
from qcircuit_qts.explaining.binding import rows_to_lift
from qcircuit_qts.explaining.curves import at_capacity, curve_limits, seek_smallest_increase
from qcircuit_qts.explaining.explanation import Explanation
from qcircuit_qts.explaining.inquiry import Inquiry
from qcircuit_qts.explaining.questions import Plan, Question, flip
from qcircuit_qts.problem.knapsack import Knapsack, check_problem
from qcircuit_qts.solving.loop import Callback
from qcircuit_qts.solving.methods import METHODS
from qcircuit_qts.solving.solve import solve

_MOST_ALTERNATIVES = 100
_MOST_EXAMINED, _LEAST_EXAMINED, _ENTRIES_EXAMINED = 1000, 50, 30_000_000  # fewer items of a larger problem
_FIRST_EFFORT, _GROWTH, _WORK_IN_ALL = 6_000_000, 12, 25_000_000_000
_FOR_THE_PLAN = 20  # times the effort of any other question
_SHARE_FOR_SOLVING, _SHARE_FOR_QUESTIONS = 0.25, 0.95  # of a time limit: when each ends
_MAY_BE_NEEDED = (
    "scipy.optimize",
    "qcircuit_qts.algorithms.guided.guidance",
    "qcircuit_qts.algorithms.guided.interactions.guide",
    "qcircuit_qts.proofs.bounds.interactions",
    "qcircuit_qts.proofs.clashes",
    "qcircuit_qts.proofs.one_resource.core",
)


def explain(
    problem: Knapsack,
    *,
    alternatives: int = 5,
    algorithm: str = "guided",
    backend: Any = "aer",
    seed: Seed = None,
    population: int | None = None,
    iterations: int | None = None,
    delta_theta: float | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
    prove: bool = True,
    progress: Callable[[float], None] | None = None,
) -> Explanation:
    """Solve the problem, and answer what a committee will ask of the plan.

    The options of `solve` apply to finding the plan. If a what-if run beats that plan, it takes its place.

    Args:
        problem: What to solve and explain.
        alternatives: How many of the next best plans to list.
        time_limit: In seconds, for the whole. Without one, the effort is bounded by counted work.
        progress: Called now and then with an estimate of the share that is done, from 0 to 1.

    Raises:
        Interrupted: On Ctrl-C. Its `result` is the `Explanation` so far, or None if there is no plan yet.
    """
    check_problem(problem)
    if checks.whole_number("alternatives", alternatives, 0) > _MOST_ALTERNATIVES:
        raise InputError(f"{alternatives} alternatives are over the limit of {_MOST_ALTERNATIVES}.")
    defaults = METHODS[checks.one_of("algorithm", algorithm, METHODS)].defaults
    options: dict[str, Any] = {"population": population, "iterations": iterations, "delta_theta": delta_theta}
    options["callback"] = callback
    seconds = math.inf if time_limit is None else checks.time_limit(time_limit)
    if time_limit is not None and "time_limit" in defaults:
        options["time_limit"] = _SHARE_FOR_SOLVING * seconds
        options["iterations"] = defaults.get("iterations") if iterations is None else iterations
    for module in _MAY_BE_NEEDED if time_limit is not None else ():
        import_module(module)  # compiles it, before the clock starts

    try:
        result = solve(problem, algorithm=algorithm, backend=backend, seed=seed, prove=prove, **options)
    except Interrupted as interrupt:
        if interrupt.result is not None:
            nothing_asked = inquiry_into(interrupt.result, deadline=0)
            interrupt.result = explanation(nothing_asked, interrupt.result, alternatives, {})
        raise
    deadline = time.perf_counter() + _SHARE_FOR_QUESTIONS * seconds - result.seconds
    rounds = _Rounds(problem, inquiry_into(result, deadline), alternatives, progress)
    try:
        rounds.run()
    except KeyboardInterrupt as cause:
        error = Interrupted()
        error.result = explanation(rounds.inquiry, result, alternatives, rounds.reasons)
        raise error from cause
    return explanation(rounds.inquiry, result, alternatives, rounds.reasons)


class _Rounds:
    """Each round goes through all open questions, so that an early end leaves none far behind."""

    def __init__(
        self, problem: Knapsack, inquiry: Inquiry, alternatives: int, progress: Callable[[float], None] | None
    ) -> None:
        self._problem, self.inquiry, self._alternatives = problem, inquiry, alternatives
        self.reasons: dict[Question, list[str]] = {}  # why a reversed choice is impossible
        count = np.clip(_ENTRIES_EXAMINED // (inquiry.size + 1), _LEAST_EXAMINED, _MOST_EXAMINED)
        self._items = np.argsort(np.abs(inquiry.reduced_costs), kind="stable")[:count].tolist()
        self._resources = range(len(problem.capacity))
        if inquiry.deadline == math.inf:
            inquiry.most_work = _WORK_IN_ALL
        if progress:
            started = time.perf_counter()

            def report() -> None:
                of_time = (time.perf_counter() - started) / (inquiry.deadline - started)
                progress(min(max(inquiry.work / inquiry.most_work, of_time), 1))

            inquiry.after_each = report

    def run(self) -> None:
        inquiry, effort = self.inquiry, float(_FIRST_EFFORT)
        while not inquiry.is_over:
            plan, work_before = self._plan(), inquiry.work
            self._ask_all(effort)
            if self._plan() is not plan:  # the new plan raises new questions
                continue
            if inquiry.work == work_before:
                return
            still_open = sum(not inquiry.is_proven(question) for question in self._questions())
            shares = still_open + _FOR_THE_PLAN + 5 * len(self._resources)
            affordable = min(_GROWTH * effort, (inquiry.most_work - inquiry.work) / shares)
            if affordable < 1.5 * effort:
                return
            effort = affordable

    def _ask_all(self, effort: float) -> None:
        inquiry = self.inquiry
        inquiry.ask(Question(), _FOR_THE_PLAN * effort)
        for question in self._questions():
            inquiry.ask(question, effort)
            is_impossible = question.only_narrows and inquiry.bound(question) == -math.inf
            if is_impossible and question not in self.reasons:
                self.reasons[question] = reasons_against(self._problem, inquiry, question)
        next_best(inquiry, self._plan(), self._alternatives, effort)
        for resource in self._resources:
            seek_smallest_increase(inquiry, self._plan(), resource, effort)

    def _questions(self) -> list[Question]:
        """The kinds are dealt out in turn, each with its most telling questions first."""
        inquiry, plan = self.inquiry, self._plan()
        rows = rows_to_lift(inquiry.integers, plan.bits(self._problem.n_items))
        kinds = [[flip(plan, item) for item in self._items], [Question(lifted=row) for row in rows]]
        for resource in self._resources:
            kinds.append([at_capacity(inquiry, resource, limit) for limit in curve_limits(inquiry, resource)])
        ranked = [(place / len(kind), question) for kind in kinds for place, question in enumerate(kind)]
        return [question for _, question in sorted(ranked, key=lambda entry: entry[0])]

    def _plan(self) -> Plan:
        return next(self.inquiry.plans(Question()))
