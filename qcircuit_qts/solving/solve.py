"""Solving a knapsack problem with any of the algorithms."""

from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from typing import Any

import numpy as np

from qcircuit_qts._shared.arrays import Seed
from qcircuit_qts.backends.base import Cost, cost_of_calls
from qcircuit_qts.errors import InputError
from qcircuit_qts.problem.integers import Integers, to_integers
from qcircuit_qts.problem.knapsack import Knapsack, check_problem, exact
from qcircuit_qts.problem.prices import Relaxation
from qcircuit_qts.proofs.relaxation import relax
from qcircuit_qts.solving.loop import Callback, Run
from qcircuit_qts.solving.methods import METHODS, Kind
from qcircuit_qts.solving.result import Result
from qcircuit_qts.solving.settings import settle


def solve(
    problem: Knapsack,
    *,
    algorithm: str = "guided",
    backend: Any = "aer",
    seed: Seed = None,
    population: int | None = None,
    iterations: int | None = None,
    delta_theta: float | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> Result:
    """Search for the most profitable selection that fits.

    Args:
        problem: What to solve.
        algorithm: "guided", the paper's "ae-qts" and "qts", its opponents "qea", "ga", "ts", "de" and
            "abc", or "greedy" or "exact".
        backend: Where the qubits are measured: "aer", "numpy", a fake device's name, a backend object,
            or a Qiskit sampler or device. The classical algorithms use none.
        seed: The same int gives the same result. Without one, the result reports the seed it drew.
        population: Selections per iteration.
        iterations: After iteration 0. With a time limit and no iterations, the search uses all the time.
        delta_theta: The rotation step in radians.
        time_limit: In seconds, checked after each iteration.
        callback: Called with a `Progress` after each iteration. Return True to stop.

    Raises:
        InputError: For bad input.
        Interrupted: On Ctrl-C. Its `result` is the best so far.
        SearchError: If the backend or the callback fails. Its `result` is the best so far.
    """
    check_problem(problem)
    settings = settle(
        algorithm,
        problem.n_items,
        population=population,
        iterations=iterations,
        delta_theta=delta_theta,
        time_limit=time_limit,
    )
    return KnapsackRun(problem, Run(algorithm, settings, backend, seed, problem.n_items), callback).result()


def estimate_cost(
    problem: Knapsack,
    *,
    algorithm: str = "guided",
    backend: Any = "aer",
    population: int | None = None,
    iterations: int | None = None,
) -> Cost:
    """The jobs, circuits and shots that `solve` would send to a device. Nothing is run.

    It is exact for ae-qts, qts and qea, and an upper limit for guided, which may stop early. Aer's shot
    pool sends fewer jobs of more shots.
    """
    check_problem(problem)
    qubits = problem.n_items
    settings = settle(algorithm, qubits, population=population, iterations=iterations)
    resolved = Run(algorithm, settings, backend, 0, qubits).backend
    if resolved is None or qubits == 0:
        return Cost(0, 0, 0)
    method, shots = METHODS[algorithm], settings["population"]
    search = method.load()
    if method.kind is Kind.GUIDED:
        qubits = search.most_qubits(to_integers(problem))
    elif hasattr(search, "measurement"):  # not one qubit per item and one shot per selection
        qubits, shots = search.measurement(qubits, shots)
    return cost_of_calls(resolved, qubits, shots, settings["iterations"] + 1)


class KnapsackRun:
    """Runs an algorithm on the problem's integers, and reports in the user's own numbers."""

    def __init__(self, problem: Knapsack, run: Run, callback: Callback | None = None) -> None:
        if callback is not None and not callable(callback):
            raise InputError(f"callback must be a function, not {type(callback).__name__}.")
        self._problem, self._run, self._callback = problem, run, callback
        self._integers = to_integers(problem)
        self._bound = int(self._integers.profits.sum())

    def result(self) -> Result:
        method = self._method()  # imports and compiles, before the clock starts
        if len(self._integers.capacity) > 1 or self._run.algorithm == "exact":
            import_module("scipy.optimize")

        def work() -> None:
            relaxation = relax(self._integers)
            self._bound = relaxation.bound
            if self._problem.n_items:
                method(self._integers, relaxation)

        return self._run.execute(work, self._report)

    def _method(self) -> Callable[[Integers, Relaxation], None]:
        run, method = self._run, METHODS[self._run.algorithm]
        code = method.load()

        def guided(integers: Integers, relaxation: Relaxation) -> None:
            population, step = run.settings["population"], run.settings["delta_theta"]
            search = code(integers, relaxation, run.backend, run.rng, population, step)
            run.iterate(search, search, self._callback, to_profit=self._to_profit, target=self._bound)

        def direct(integers: Integers, relaxation: Relaxation) -> None:
            self._bound = code(integers, relaxation, run.offer, run.seconds_left)
            run.stopped = "done" if run.seconds_left() > 0 else "time_limit"

        if method.kind is not Kind.BITS:
            return guided if method.kind is Kind.GUIDED else direct

        from qcircuit_qts.algorithms.repair import RandomRepair

        search, repair = run.plain_search(self._problem.n_items), RandomRepair(self._integers, run.rng)
        return lambda *_: run.iterate(search, repair, self._callback, to_profit=self._to_profit)

    def _to_profit(self, score: int) -> float:
        return exact(self._problem).profits.plain(score * self._integers.profit_unit)

    def _report(self) -> Result:
        problem, profits = self._problem, exact(self._problem).profits
        worthwhile = self._integers.profits > 0
        selected = np.flatnonzero(self._run.best.astype(bool) & worthwhile)
        profit = profits.total(selected)
        bound = min(self._bound * self._integers.profit_unit, profits.total(worthwhile))
        resources = list(zip(exact(problem).weights, exact(problem).capacity, strict=True))
        return self._run.result(
            profits.plain(profit),
            self._to_profit,
            selected=selected.tolist(),
            names=None if problem.names is None else [problem.names[item] for item in selected.tolist()],
            used=[row.plain(row.total(selected)) for row, _ in resources],
            capacity=[row.plain(capacity) for row, capacity in resources],
            upper_bound=profits.plain(bound),
            gap=float((bound - profit) / bound if bound else Fraction()),
            optimal=profit == bound,
            problem=problem,
        )
