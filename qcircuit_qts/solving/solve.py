"""Solving a knapsack problem with any of the algorithms."""

from typing import Any

from qcircuit_qts._shared.arrays import Seed
from qcircuit_qts.backends.base import Cost, cost_of_calls
from qcircuit_qts.errors import InputError
from qcircuit_qts.problem.integers import to_integers
from qcircuit_qts.problem.knapsack import Knapsack, check_problem
from qcircuit_qts.solving.knapsack_run import KnapsackRun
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
    prove: bool = True,
) -> Result:
    """Search for the most profitable selection that fits and obeys the rules.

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
        prove: Let "guided" run a proof beside its search. False gives the bare search and the first bound.

    Raises:
        InputError: For bad input.
        Infeasible: If it is proven that no selection obeys the rules.
        Interrupted: On Ctrl-C. Its `result` is the best so far.
        SearchError: If the backend or the callback fails, or no allowed selection is found. Its `result`
            is the best so far, or None.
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
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function, not {type(callback).__name__}.")
    if prove not in (True, False):
        raise InputError(f"prove must be True or False, not {prove!r:.40}.")
    if not prove and METHODS[algorithm].kind is Kind.GUIDED:
        settings["prove"] = False  # so that the result holds all that it takes to repeat the run
    run = Run(algorithm, settings, backend, seed, problem.n_items)
    return KnapsackRun(problem, run, callback, bool(prove)).result()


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
        qubits = search.guide_for(to_integers(problem)).most_qubits(qubits, len(problem.capacity))
    elif hasattr(search, "measurement"):  # not one qubit per item and one shot per selection
        qubits, shots = search.measurement(qubits, shots)
    return cost_of_calls(resolved, qubits, shots, settings["iterations"] + 1)
