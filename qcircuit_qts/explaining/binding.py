"""Which rules bind a plan, and what each of them costs."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from qcircuit_qts._shared.arrays import Bits
from qcircuit_qts.explaining.inquiry import Inquiry
from qcircuit_qts.explaining.questions import Plan, Question
from qcircuit_qts.problem.integers import Integers

MOST_LIFTED = 30  # conditions that are each lifted in turn, to see what they cost


@dataclass(frozen=True)
class Binding:
    row: int  # which of the rules' conditions
    without: Plan | None = None  # a better plan that only this condition forbids, if one is known
    cost: Fraction | None = None
    is_proven: bool = False


def rows_to_lift(problem: Integers, selection: Bits) -> list[int]:
    """All conditions if they are few, and otherwise the first of those that are at their limit."""
    if problem.rules is None or len(problem.rules) <= MOST_LIFTED:
        return list(range(len(problem.rules or ())))
    return rows_at_their_limit(problem, selection)[:MOST_LIFTED]


def rows_at_their_limit(problem: Integers, selection: Bits) -> list[int]:
    """The conditions that reversing one item's choice would break. Conflicts, often many, come last."""
    if problem.rules is None:
        return []
    matrix, slack = problem.rules.matrix, problem.rules.slack(selection)
    change = matrix.values * (1 - 2 * selection[matrix.columns].astype(np.int64))
    rows = np.flatnonzero(matrix.sums(change > slack.repeat(matrix.lengths)))
    return list(rows[np.argsort(matrix.lengths[rows] == 2, kind="stable")].tolist())


def bindings(inquiry: Inquiry, plan: Plan) -> list[Binding]:
    """Those known to cost profit, the dearest first; then those at their limit that are not proven free."""
    selection = plan.bits(len(inquiry.problem.profits))
    costly, settled = [], set()
    for row in rows_to_lift(inquiry.integers, selection):
        question = Question(lifted=row)
        best = inquiry.best(question) or plan
        is_proven = inquiry.is_proven(question) and inquiry.is_proven(Question())
        if best.worth > plan.worth:
            costly.append(Binding(row, best, best.worth - plan.worth, is_proven))
        if is_proven or best.worth > plan.worth:
            settled.add(row)
    costly.sort(key=lambda binding: -(binding.cost or 0))
    at_their_limit = rows_at_their_limit(inquiry.integers, selection)
    return costly + [Binding(row) for row in at_their_limit if row not in settled]
