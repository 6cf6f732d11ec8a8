"""The algorithms by name, with the settings that each one takes and their defaults."""

import math
from dataclasses import dataclass
from typing import Any

POPULATION = 10
ITERATIONS = 1000
DELTA_THETA = 0.01 * math.pi


@dataclass(frozen=True)
class Method:
    label: str
    defaults: dict[str, Any]

    @property
    def measures_qubits(self) -> bool:
        return "delta_theta" in self.defaults


_CLASSICAL = {"population": POPULATION, "iterations": ITERATIONS, "time_limit": None}
_QUANTUM_INSPIRED = {**_CLASSICAL, "delta_theta": DELTA_THETA}

METHODS = {
    "guided": Method("Guided", {**_QUANTUM_INSPIRED, "iterations": 5000, "delta_theta": 0.02 * math.pi}),
    "ae-qts": Method("AE-QTS", _QUANTUM_INSPIRED),
    "qts": Method("QTS", _QUANTUM_INSPIRED),
    "qea": Method("QEA", _QUANTUM_INSPIRED),
    "ga": Method("GA", _CLASSICAL),
    "ts": Method("TS", _CLASSICAL),
    "de": Method("DE", _CLASSICAL),
    "abc": Method("ABC", _CLASSICAL),
    "greedy": Method("Greedy", {}),
    "exact": Method("Exact", {"time_limit": 60.0}),
}
