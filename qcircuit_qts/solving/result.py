"""What a search found."""

from dataclasses import dataclass, field, fields
from typing import Any

from qcircuit_qts._shared.arrays import Angles
from qcircuit_qts.problem.knapsack import Knapsack, exact

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """The best selection of a run, and how it was found. docs/python.md describes each attribute."""

    algorithm: str
    backend: str | None
    seed: int
    settings: dict[str, Any]
    profit: float
    selected: list[int]
    names: list[str] | None = None
    used: list[float] = field(default_factory=list)
    capacity: list[float] = field(default_factory=list)
    upper_bound: float | None = None
    gap: float | None = None
    optimal: bool = False
    stopped: str
    iterations: int
    evaluations: int
    last_improvement: int
    history: list[float]
    jobs: int
    measured_bits: int
    seconds: float
    found_by: str = "search"
    synergy: float | None = None
    angles: Angles | None = field(default=None, compare=False)
    problem: Knapsack | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """What `qts solve --json` prints: everything but `angles` and `problem`."""
        values = {part.name: getattr(self, part.name) for part in fields(self) if part.compare}
        for name in ("names", "synergy"):
            if values[name] is None:
                del values[name]
        is_plain = self.synergy is None and (self.problem is None or exact(self.problem).is_plain)
        return {"format_version": 1 if is_plain else 2, **values}

    def __repr__(self) -> str:
        quality = ", optimal" if self.optimal else "" if self.gap is None else f", gap {self.gap:.3%}"
        backend = f" on {self.backend}" if self.backend else ""
        return (
            f"<Result: profit {self.profit}{quality}, {len(self.selected)} items chosen; "
            f"{self.algorithm}{backend}, seed {self.seed}>"
        )
