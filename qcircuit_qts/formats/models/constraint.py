"""A linear constraint, as a model holds it."""

from dataclasses import dataclass
from typing import Any

from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.problem.rules import Linear, Rule
from qcircuit_qts.problem.scaled import fraction, scale


@dataclass(frozen=True)
class Constraint:
    """Σ coefficient × variable, which is "<=", ">=" or "==" the limit."""

    name: str
    terms: dict[int, float]  # by variable
    sense: str
    limit: float

    def upright(self) -> "Constraint":
        """Multiplied by −1, if that makes it an upper limit or rids an equality of its minus signs."""
        is_negated = self.sense == "==" and max(self.terms.values(), default=0) < 0
        if self.sense != ">=" and not is_negated:
            return self
        terms = {variable: -coefficient for variable, coefficient in self.terms.items()}
        return Constraint(self.name, terms, "==" if is_negated else "<=", -self.limit)

    def is_capacity(self) -> bool:
        upright = self.upright()
        return min([upright.limit, *upright.terms.values()]) >= 0

    def is_quota(self, n_variables: int) -> bool:
        """Whether it only counts some of the variables, as "one of these at most" does."""
        return len(self.terms) < n_variables and len(set(self.terms.values())) <= 1

    def rule(self) -> Rule:
        what = f"Constraint {quoted(self.name)}"
        limit = fraction(what, self.limit)
        at_least, at_most = (None if self.sense == other else limit for other in ("<=", ">="))
        return Linear(tuple(self.terms), scale(list(self.terms.values()), what), at_least, at_most, self.name)


def terms_of(variables: Any, coefficients: Any) -> dict[int, float]:
    return {int(at): float(number) for at, number in zip(variables, coefficients, strict=True) if number}
