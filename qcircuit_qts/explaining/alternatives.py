"""The next best plans. None is just a part of a better one, since dropping an item is no alternative."""

import math

from qcircuit_qts.explaining.inquiry import Bound, Inquiry
from qcircuit_qts.explaining.questions import Plan, Question


def alternatives(inquiry: Inquiry, plan: Plan, count: int, effort: float = 0) -> list[tuple[Plan, bool]]:
    """Each with whether it is proven to be the next best. Without any effort, it uses only what is known."""
    earlier, found = [plan], []
    is_proven = inquiry.is_proven(Question())
    for _ in range(count):
        hunt = _Hunt(inquiry, earlier, effort)
        is_proven = is_proven and hunt.rules_out_better(Question())
        if hunt.best is None:
            break
        earlier.append(hunt.best)
        found.append((hunt.best, is_proven))
    return found


class _Hunt:
    """Looks for the best plan that is part of no earlier one, by questions that each force in a few items."""

    def __init__(self, inquiry: Inquiry, earlier: list[Plan], effort: float) -> None:
        self._inquiry, self._earlier, self._effort = inquiry, earlier, effort
        self._bounds_if_taken = inquiry.bounds_if_taken()
        self._look_in_the_pool()

    def rules_out_better(self, question: Question) -> bool:
        """Whether it is proven that the question admits no new plan that beats `best`, which it may raise."""
        inquiry = self._inquiry
        if inquiry.bound(question) > self._to_beat and self._effort:
            inquiry.ask(question, self._effort)
            self._look_in_the_pool()
        if inquiry.bound(question) <= self._to_beat:
            return True
        leader = inquiry.best(question)
        if leader is None or not inquiry.is_proven(question):
            return False

        # The leader is part of an earlier plan, so a new plan holds some item that this one lacks.
        whole, tried = next(plan for plan in self._earlier if leader.is_part_of(plan)), question.left_out
        rough = float(self._to_beat) - 1e-9 * abs(float(self._to_beat))
        for item, bound in enumerate(self._bounds_if_taken):
            if bound < rough or whole.mask >> item & 1 or item in tried:
                continue
            if inquiry.bound(Question(taken=(item,))) > self._to_beat:
                if not self.rules_out_better(Question((*question.taken, item), tried)):
                    return False
                tried = (*tried, item)
        return True

    def _look_in_the_pool(self) -> None:
        plans = self._inquiry.plans(Question())
        self.best = next((plan for plan in plans if not any(map(plan.is_part_of, self._earlier))), None)
        self._to_beat: Bound = self.best.worth if self.best else -math.inf
