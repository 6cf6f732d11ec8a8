"""Amounts and findings in plain words, for the terminal and the report alike."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from qcircuit_qts._shared.printable import printable
from qcircuit_qts.problem.knapsack import Knapsack, exact, origin, resource_names
from qcircuit_qts.solving.result import Result

_STOPS = {
    "time_limit": "at the time limit",
    "too_large": "the problem is too large for every exact method",
    "interrupted": "interrupted; this is the best so far",
    "failed": "failed; this is the best so far",
}


def amount(value: float, currency: str | None = None, has_cents: bool = False) -> str:
    """With separators, and every digit that a float can vouch for."""
    size = Decimal(abs(value)) if isinstance(value, int) else Decimal(f"{abs(value):.15g}")
    needs_cents = has_cents or (currency and size != size.to_integral_value())
    digits = (
        f"{size:,.2f}" if needs_cents and (100 * size) == (100 * size).to_integral_value() else f"{size:,f}"
    )
    sign, unit = "-" if value < 0 else "", printable(currency or "")
    return f"{sign}{digits} {unit}" if unit.isalpha() else f"{sign}{unit}{digits}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Phrases:
    """Speaks of one result, in the names and currencies of its input."""

    def __init__(self, problem: Knapsack, result: Result) -> None:
        self._problem, self._result = problem, result
        self._numbers, self._origin = exact(problem), origin(problem)
        self.resources = [printable(name) for name in resource_names(problem)]

    def profit(self, value: float) -> str:
        currency = self._origin.profit_currency
        return amount(value, currency, bool(currency) and self._numbers.profits.denominator > 1)

    def weight(self, resource: int, value: float) -> str:
        currency = self._origin.currencies.get(resource)
        return amount(value, currency, bool(currency) and self._numbers.weights[resource].denominator > 1)

    def item_amounts(self, item: int, resources: int) -> list[tuple[float, str]]:
        """Its profit and its first few weights, each as a number and as text."""
        columns = [self._numbers.profits, *self._numbers.weights[:resources]]
        profit, *weights = (column.plain(column.total([item])) for column in columns)
        return [(profit, self.profit(profit)), *((w, self.weight(at, w)) for at, w in enumerate(weights))]

    def name(self, item: int) -> str:
        return printable(self._problem.names[item]) if self._problem.names else f"item {item}"

    def names(self, items: Sequence[int], most: int = 8) -> str:
        """Joined by semicolons, since a name may hold a comma."""
        more = f" and {len(items) - most:,} more" if len(items) > most else ""
        return "; ".join(map(self.name, items[:most])) + more

    def difference(self, profit: float) -> float:
        """From the plan's profit, without the noise of subtracting floats."""
        change = Decimal(str(profit)) - Decimal(str(self._result.profit))
        return int(change) if isinstance(profit, int) else float(change)

    def signed(self, profit: float) -> str:
        change = self.difference(profit)
        return ("+" if change > 0 else "") + self.profit(change)

    def use(self, resource: int) -> str:
        used, capacity = self._result.used[resource], self._result.capacity[resource]
        share = f" ({used / capacity:.1%})" if capacity else ""
        return f"{self.weight(resource, used)} of {self.weight(resource, capacity)}{share}"

    def gap(self) -> str:
        """What an unproven result's gap does and does not mean."""
        result = self._result
        assert result.upper_bound is not None
        bound, missing = self.profit(result.upper_bound), self.profit(self.difference(result.upper_bound))
        return (
            f"This selection is not proven to be the best. None can earn more than {bound}, so at most "
            f"{missing} is missing. That bound may be out of reach: the gap does not mean that a better "
            "selection exists."
        )

    def finder(self) -> str:
        return f"the {self._result.found_by}"

    def stop(self) -> str | None:
        return _STOPS.get(self._result.stopped)

    def why_nothing_is_chosen(self) -> str:
        numbers = self._numbers
        if not self._problem.n_items:
            return "The problem has no items."
        may_gain = numbers.profits.numerators > 0
        if numbers.synergies:
            gaining = numbers.synergies.values.numerators > 0
            may_gain[numbers.synergies.first[gaining]] = may_gain[numbers.synergies.second[gaining]] = True
        if not may_gain.any():
            return "No item brings a profit."
        fits = may_gain.copy()
        for at, (row, limit) in enumerate(zip(numbers.weights, numbers.capacity, strict=True)):
            within = row.numerators <= int(limit * row.denominator)
            if not within[may_gain].any():
                lightest = np.flatnonzero(may_gain)[row.numerators[may_gain].argmin()]
                needed = self.weight(at, row.plain(row.total([lightest])))
                at_hand = self.weight(at, self._result.capacity[at])
                return (
                    f"No item that brings a profit fits. The smallest, {self.name(lightest)}, needs {needed} "
                    f"of {self.resources[at]}, and there is only {at_hand}. Are both in the same unit?"
                )
            fits &= within
        if not fits.any():
            return "Each item that brings a profit exceeds at least one of the capacities."
        if self._result.optimal:
            return f"Nothing that {'obeys the rules and ' if numbers.rules else ''}fits brings a profit."
        return "The run ended before it found a selection that brings a profit."

    def curve_findings(self, resource: int, curve: dict[str, Any]) -> list[str]:
        """The smallest useful increase, and what a tenth more or less would do."""
        today = self._result.capacity[resource]
        sentences = [self._smallest_increase(resource, curve["smallest_increase"])]
        for share, word in ((1.1, "more"), (0.9, "less")):
            most = share * today * (1 + 1e-12)
            near = [at for at, (limit, _) in enumerate(curve["points"]) if limit <= most]
            limit, profit = curve["points"][near[-1]] if near else (today, None)
            if limit == today:
                continue
            is_proven = curve["proven"][near[-1]]
            if profit is None:
                outcome = "no plan is allowed" if is_proven else "no plan was found"
            else:
                change = self.signed(profit) if self.difference(profit) else "no change"
                doubt = "" if is_proven else "; best found"
                outcome = f"the profit is {self.profit(profit)} ({change}{doubt})"
            sentences.append(f"With 10% {word} ({self.weight(resource, limit)}), {outcome}.")
        return sentences

    def _smallest_increase(self, resource: int, found: dict[str, Any]) -> str:
        name = self.resources[resource]
        if found["amount"] is None and found["proven"]:
            return f"More {name} alone buys nothing."
        if found["amount"] is None:
            return f"No gain from more {name} alone was found."
        kind = "increase that buys anything" if found["proven"] else "useful increase found"
        increase, gain = self.weight(resource, found["amount"]), self.profit(self.difference(found["profit"]))
        return f"The smallest {kind} is {increase}. It adds {gain} to the profit."

    def rule_cost(self, rule: dict[str, Any]) -> str:
        if rule["cost"] is None:
            return "at its limit"
        return f"costs {'' if rule['proven'] else 'about '}{self.profit(rule['cost'])}"


def close_calls(items: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The items whose choice can be reversed, the cheapest reversal first."""
    reversible = [item for item in items if item["profit_if_flipped"] is not None]
    return sorted(reversible, key=lambda item: -item["profit_if_flipped"])
