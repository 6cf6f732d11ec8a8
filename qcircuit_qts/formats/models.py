"""Conversion to and from qiskit-addon-opt-mapper's `OptimizationProblem`."""

from collections import Counter
from typing import Any

from qcircuit_qts._shared.extras import import_extra
from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.errors import InputError
from qcircuit_qts.problem.knapsack import Knapsack, check_problem, resource_names


def to_model(problem: Knapsack) -> Any:
    """An `OptimizationProblem` with a binary variable per item and a constraint per resource.

    Models hold floats, so numbers of more than 15 digits are rounded.
    """
    check_problem(problem)
    model = import_extra("qiskit_addon_opt_mapper", "models").OptimizationProblem("knapsack")
    for name in _distinct(problem.names or [f"x{item}" for item in range(problem.n_items)]):
        model.binary_var(name)
    model.maximize(linear=problem.profits.astype(float))
    for name, row, limit in zip(
        _distinct(resource_names(problem)), problem.weights, problem.capacity, strict=True
    ):
        model.linear_constraint(row.astype(float), "<=", float(limit), name)
    return model


def from_model(model: Any) -> Knapsack:
    """The knapsack that an `OptimizationProblem` states. Item j is variable j.

    Minimising a cost becomes maximising its negative. Anything that is no knapsack is refused by name.
    """
    if not isinstance(model, import_extra("qiskit_addon_opt_mapper", "models").OptimizationProblem):
        raise InputError(f"Expected an OptimizationProblem, not {type(model).__name__}.")
    names = [variable.name for variable in model.variables]
    for variable in model.variables:
        bounds = (variable.lowerbound, variable.upperbound)
        if variable.vartype.name not in ("BINARY", "INTEGER") or bounds != (0, 1):
            raise _refusal(f"variable {quoted(variable.name)} is not binary")
    for constraint in (*model.quadratic_constraints, *model.higher_order_constraints):
        raise _refusal(f"constraint {quoted(constraint.name)} is not linear")
    if not model.linear_constraints:
        raise _refusal("it has no constraint")
    weights, capacity = zip(*(_resource(limit, names) for limit in model.linear_constraints), strict=True)
    resources = [constraint.name for constraint in model.linear_constraints]
    return Knapsack(_profits(model.objective, names), weights, capacity, names=names, resources=resources)


def _profits(objective: Any, names: list[str]) -> list[float]:
    for expression in (objective.quadratic, *objective.higher_order.values()):
        for variables, coefficient in expression.to_dict().items():
            if coefficient:
                raise _refusal(f"the objective multiplies {' by '.join(quoted(names[j]) for j in variables)}")
    if objective.constant:
        raise _refusal(f"the objective has the constant {objective.constant}, which a profit would leave out")
    return _coefficients(objective.linear, 1 if objective.sense.name == "MAXIMIZE" else -1, len(names))


def _resource(constraint: Any, names: list[str]) -> tuple[list[float], float]:
    what = f"constraint {quoted(constraint.name)}"
    if constraint.sense.name == "EQ":
        raise _refusal(f"{what} is an equality")
    sign = 1 if constraint.sense.name == "LE" else -1
    weights = _coefficients(constraint.linear, sign, len(names))
    for name, weight in zip(names, weights, strict=True):
        if weight < 0:
            raise _refusal(f"{what} is no upper limit on a sum of weights: see variable {quoted(name)}")
    if sign * constraint.rhs < 0:
        raise _refusal(f"{what} has a negative limit")
    return weights, sign * constraint.rhs


def _coefficients(linear: Any, sign: int, count: int) -> list[float]:
    given = linear.to_dict()
    return [sign * float(given.get(variable, 0)) for variable in range(count)]


def _distinct(names: Any) -> list[str]:
    """A model refuses a repeated or empty name, so those get their position added."""
    counts = Counter(names)
    return [name if name and counts[name] == 1 else f"{name}#{at}" for at, name in enumerate(names)]


def _refusal(reason: str) -> InputError:
    return InputError(f"The model is not a 0/1 knapsack: {reason}.")
