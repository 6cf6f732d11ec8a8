"""From a problem to a model."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from qcircuit_qts._shared.extras import import_extra
from qcircuit_qts.formats.models.constraint import Constraint, terms_of
from qcircuit_qts.problem.knapsack import Knapsack, check_problem, exact, labels, resource_names
from qcircuit_qts.problem.rules import Count, Linear, Minimum, Rule


def to_model(problem: Knapsack) -> Any:
    """An `OptimizationProblem` with a binary variable per item, and constraints for the resources and rules.

    Synergies make its objective quadratic. Models hold floats, so numbers of more than 15 digits are rounded.
    """
    check_problem(problem)
    model = import_extra("qiskit_addon_opt_mapper", "models").OptimizationProblem("knapsack")
    for name in _distinct(problem.names or [f"x{item}" for item in range(problem.n_items)]):
        model.binary_var(name)
    model.maximize(linear=problem.profits.astype(float), quadratic=_pair_matrix(problem))
    constraints = [
        Constraint(name, terms_of(range(problem.n_items), row), "<=", float(limit))
        for name, row, limit in zip(resource_names(problem), problem.weights, problem.capacity, strict=True)
    ]
    constraints += (constraint for rule in problem.rules for constraint in _constraints_of(rule, problem))
    for name, constraint in zip(_distinct([each.name for each in constraints]), constraints, strict=True):
        model.linear_constraint(constraint.terms, constraint.sense, constraint.limit, name)
    return model


def _pair_matrix(problem: Knapsack) -> Any:
    from scipy.sparse import coo_matrix

    if (pairs := exact(problem).synergies) is None:
        return None
    return coo_matrix(
        (pairs.values.array().astype(float), (pairs.first, pairs.second)), (problem.n_items,) * 2
    )


def _constraints_of(rule: Rule, problem: Knapsack) -> Iterator[Constraint]:
    """A constraint is named by what it says, unless it came with a name."""
    everything = range(problem.n_items)
    if isinstance(rule, Linear):
        yield from _between(rule, rule.name, terms_of(rule.items, rule.coefficients.array()))
    elif isinstance(rule, Count):
        terms = dict.fromkeys(everything if rule.items is None else rule.items, 1.0)
        yield from _between(rule, f"count of {rule.label}" if rule.label else "count", terms)
    elif isinstance(rule, Minimum):
        terms = terms_of(everything, exact(problem).weights[rule.resource].array())
        yield Constraint(rule.described(0, *labels(problem)), terms, ">=", float(rule.amount))
    else:
        ((rows, coefficients, limit),) = rule.conditions(exact(problem).weights)
        for part, items in enumerate(rows):
            yield Constraint(
                rule.described(part, *labels(problem)), terms_of(items, coefficients), "<=", limit
            )


def _between(rule: Count | Linear, name: str, terms: dict[int, float]) -> Iterator[Constraint]:
    sides = (
        {"==": rule.at_most} if rule.at_least == rule.at_most else {">=": rule.at_least, "<=": rule.at_most}
    )
    return (
        Constraint(name, terms, sense, float(limit)) for sense, limit in sides.items() if limit is not None
    )


def _distinct(names: Sequence[str]) -> list[str]:
    """A model refuses a repeated or empty name, so those get their position added."""
    counts = Counter(names)
    return [name if name and counts[name] == 1 else f"{name}#{at}" for at, name in enumerate(names)]
