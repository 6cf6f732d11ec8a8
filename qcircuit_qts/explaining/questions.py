"""A what-if question is the problem with one thing changed. A plan is a selection that may answer it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from qcircuit_qts._shared.arrays import Bits, Ints
from qcircuit_qts.problem.exact import ExactProblem
from qcircuit_qts.problem.labels import Labels
from qcircuit_qts.problem.rows import Rows, Sparse
from qcircuit_qts.problem.rules import Conditions, Must, Never, Rule
from qcircuit_qts.problem.scaled import Scaled


@dataclass(frozen=True, eq=False)
class Plan:
    mask: int  # bit j is item j
    selected: Ints
    worth: Fraction
    used: tuple[int, ...]  # of each resource, over the denominator of its weights
    exceeded: int | None  # the resource of which it needs more than today's capacity
    broken: int | None  # the condition of the rules that it breaks
    found_by: str

    def bits(self, n_items: int) -> Bits:
        bits = np.zeros(n_items, np.int8)
        bits[self.selected] = 1
        return bits

    def is_part_of(self, other: "Plan") -> bool:
        return not self.mask & ~other.mask


@dataclass(frozen=True)
class Question:
    """What is the best plan if…? With nothing given, it asks for the best plan as things are."""

    taken: tuple[int, ...] = ()
    left_out: tuple[int, ...] = ()
    capacity: tuple[int, int] | None = None  # a resource, and its limit over the denominator of its weights
    lifted: int | None = None  # a condition of the rules that need not hold

    @property
    def only_narrows(self) -> bool:
        return self.capacity is None and self.lifted is None

    def admits(self, plan: Plan) -> bool:
        if self.capacity is None:
            fits = plan.exceeded is None
        else:
            resource, limit = self.capacity
            fits = plan.exceeded in (None, resource) and plan.used[resource] <= limit
        if not fits or plan.broken not in (None, self.lifted):
            return False
        return all(plan.mask >> item & 1 for item in self.taken) and not any(
            plan.mask >> item & 1 for item in self.left_out
        )

    def applied_to(self, problem: ExactProblem) -> ExactProblem:
        rules, capacity = list(problem.rules), list(problem.capacity)
        if self.capacity is not None:
            resource, limit = self.capacity
            capacity[resource] = Fraction(limit, problem.weights[resource].denominator)
        if self.lifted is not None:
            rule, part = problem.rule_at(self.lifted)
            rules = [_Lifted(rule, part) if other is rule else other for other in rules]
        if self.taken or self.left_out:
            rules += [Must(self.taken), Never(self.left_out)]
        return replace(problem, rules=tuple(rules), capacity=tuple(capacity))

    def rows(self) -> Rows:
        """What `taken` and `left_out` demand."""
        signs = np.repeat([-1, 1], [len(self.taken), len(self.left_out)])
        matrix = Sparse.of_lengths(np.ones_like(signs), [*self.taken, *self.left_out], signs)
        return Rows(matrix, np.minimum(signs, 0))


def flip(plan: Plan, item: int) -> Question:
    return Question(left_out=(item,)) if plan.mask >> item & 1 else Question(taken=(item,))


def limits(problem: ExactProblem) -> list[int]:
    """Each capacity over the denominator of its weights. What lies between two such steps buys nothing."""
    return [
        math.floor(limit * row.denominator)
        for limit, row in zip(problem.capacity, problem.weights, strict=True)
    ]


@dataclass(frozen=True)
class _Lifted(Rule):
    """A resolved rule without one of its conditions."""

    rule: Rule
    part: int

    def resolved(self, items: Labels, resources: Labels) -> Rule:
        return self

    def conditions(self, weights: Sequence[Scaled]) -> list[Conditions]:
        kept, first = [], 0
        for conditions in self.rule.conditions(weights):
            items = np.asarray(conditions.items)
            kept.append(conditions._replace(items=items[first + np.arange(len(items)) != self.part]))
            first += len(items)
        return kept

    def described(self, part: int, items: Labels, resources: Labels) -> str:
        return self.rule.described(part + (part >= self.part), items, resources)
