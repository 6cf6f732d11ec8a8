"""From a model to a problem."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.extras import import_extra
from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats.models.constraint import Constraint, terms_of
from qcircuit_qts.problem.knapsack import Knapsack, set_origin
from qcircuit_qts.problem.origin import Origin
from qcircuit_qts.problem.rules import Minimum, Must, Never, Rule
from qcircuit_qts.problem.scaled import fraction


def from_model(model: Any) -> Knapsack:
    """The problem that an `OptimizationProblem` of binary variables states. Item j is variable j.

    An upper limit on a sum of weights becomes a resource, and any other linear constraint a rule. The
    objective's products become synergies. Minimising a cost becomes maximising its negative, and a constant
    is left out of the profit; the problem's `notes` say so. Anything else is refused by name.
    """
    if not isinstance(model, import_extra("qiskit_addon_opt_mapper", "models").OptimizationProblem):
        raise InputError(f"Expected an OptimizationProblem, not {type(model).__name__}.")
    _check_degrees(model)
    names = [variable.name for variable in model.variables]
    objective, n = model.objective, len(names)
    sign = 1 if objective.sense.name == "MAXIMIZE" else -1
    products = objective.quadratic.coefficients.tocoo() * sign
    products.resize(n, n)  # variables may have been added after the objective
    rules = _fixed(model.variables)
    constraints = [
        Constraint(each.name, _linear(each.linear), each.sense.label, each.rhs)
        for each in model.linear_constraints
    ]
    is_plain = not (rules or products.count_nonzero() or objective.constant)
    resources, others = _sorted_out(constraints, n, is_plain)
    rules += [
        Minimum(fraction(each.name, each.limit), at)
        for at, each in enumerate(resources)
        if each.sense == "=="
    ]
    problem = Knapsack(
        sign * _dense(_linear(objective.linear), n),
        [_dense(resource.terms, n) for resource in resources],
        [resource.limit for resource in resources],
        names=names,
        resources=[resource.name for resource in resources],
        rules=rules + [constraint.rule() for constraint in others],
        synergies=products,
    )
    set_origin(problem, Origin(_objective_notes(sign, objective.constant)))
    return problem


def _check_degrees(model: Any) -> None:
    for constraint in (*model.quadratic_constraints, *model.higher_order_constraints):
        raise _refusal(f"constraint {quoted(constraint.name)} is not linear")
    for expression in model.objective.higher_order.values():
        for variables, coefficient in expression.to_dict().items():
            if coefficient:
                product = " by ".join(quoted(model.variables[variable].name) for variable in variables)
                raise _refusal(f"the objective multiplies {product}, and may be quadratic at most")


def _fixed(variables: Sequence[Any]) -> list[Rule]:
    """The rules for variables whose bounds leave them one value."""
    bounds = [(variable.lowerbound, variable.upperbound) for variable in variables]
    for variable, bound in zip(variables, bounds, strict=True):
        if variable.vartype.name not in ("BINARY", "INTEGER") or bound not in ((0, 1), (0, 0), (1, 1)):
            raise _refusal(f"variable {quoted(variable.name)} is not binary")
    ones, zeros = (tuple(at for at, bound in enumerate(bounds) if bound == (bit, bit)) for bit in (1, 0))
    return [Must(ones), Never(zeros)] if ones or zeros else []


def _sorted_out(
    constraints: list[Constraint], n: int, is_plain: bool
) -> tuple[list[Constraint], list[Constraint]]:
    """The resources, and the constraints that are left for rules.

    A knapsack with nothing else has a resource for each constraint. Elsewhere quotas are rules, which take
    no room for the variables that they leave out.
    """
    most = min(limits.RESOURCES, limits.WEIGHTS // max(n, 1))
    are_capacities = all(each.is_capacity() and each.sense != "==" for each in constraints)
    is_knapsack = is_plain and are_capacities and len(constraints) <= most
    resources: list[Constraint] = []
    others = []
    for each in constraints:
        if is_knapsack or (each.is_capacity() and not each.is_quota(n) and len(resources) < most):
            resources.append(each.upright())
        else:
            others.append(each)
    never_binding = Constraint("items", dict.fromkeys(range(n), 1.0), "<=", n)  # a problem needs a resource
    return resources or [never_binding], others


def _linear(expression: Any) -> dict[int, float]:
    given = dict(sorted(expression.to_dict().items()))
    return terms_of(given, given.values())


def _dense(terms: dict[int, float], n: int) -> np.ndarray:
    row = np.zeros(n)
    row[list(terms)] = list(terms.values())
    return row


def _objective_notes(sign: int, constant: float) -> tuple[str, ...]:
    if sign > 0 and not constant:
        return ()
    profit = f"{constant:.15g} {'plus' if sign > 0 else 'minus'}" if constant else "minus"
    return (f"The model's objective is {profit} the profit.",)


def _refusal(reason: str) -> InputError:
    return InputError(f"The model is not a 0/1 knapsack: {reason}.")
