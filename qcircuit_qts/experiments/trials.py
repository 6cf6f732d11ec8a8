"""One run of a study, described so fully that any worker gets the same result from it."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from qcircuit_qts._shared.arrays import Floats
from qcircuit_qts.problem.knapsack import Knapsack
from qcircuit_qts.solving.methods import METHODS

Record = dict[str, Any]
_KEPT = (
    "seed",
    "profit",
    "upper_bound",
    "gap",
    "optimal",
    "iterations",
    "evaluations",
    "last_improvement",
    "seconds",
)


@dataclass(frozen=True)
class Trial:
    key: str  # unique within its study
    problem: Knapsack | Callable[[], Knapsack]
    algorithm: str
    settings: dict[str, Any]
    backend: str
    seed: int

    def run(self) -> Record:
        from qcircuit_qts.backends.aer import AerBackend
        from qcircuit_qts.solving.solve import solve

        # The study's workers fill the cores already.
        on_aer = self.backend == "aer" and METHODS[self.algorithm].measures_qubits
        result = solve(
            self.problem() if callable(self.problem) else self.problem,
            algorithm=self.algorithm,
            backend=AerBackend(threads=1) if on_aer else self.backend,
            seed=self.seed,
            **self.settings,
        )
        history = result.history
        gained_at = [0, *(at for at in range(1, len(history)) if history[at] != history[at - 1])]
        return {
            "key": self.key,
            **{name: getattr(result, name) for name in _KEPT},
            "gained_at": gained_at,
            "gained_to": [history[at] for at in gained_at],
        }


def derived_seed(*parts: object) -> int:
    """A seed that depends on what a run is, and not on when or where it runs."""
    return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest()[:6])


def curves(records: Iterable[Record], iterations: Iterable[int]) -> Floats:
    """The best profit of each run (rows) after each of these iterations (columns)."""
    at = np.fromiter(iterations, np.int64)
    return np.array(
        [
            np.array(r["gained_to"], np.float64)[np.searchsorted(r["gained_at"], at, side="right") - 1]
            for r in records
        ]
    )
