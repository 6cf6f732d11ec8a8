"""What a Qiskit `BackendV2` tells about itself: its best qubits, its gates and its limits."""

from statistics import median
from typing import Any

from qiskit import QuantumCircuit, transpile

from qcircuit_qts.backends.circuits import template
from qcircuit_qts.backends.registers import SIMULATED_WIDTH

_TOLERATED = 2  # times the median error
_NEGLIGIBLE = 0.001


def good_qubits(device: Any) -> list[int]:
    """The qubits worth using, the best first, judged by the errors of readout and of one-qubit gates."""
    errors = {qubit: _error(device.target, qubit) for qubit in range(device.num_qubits or SIMULATED_WIDTH)}
    tolerated = max(_TOLERATED * median(errors.values()), _NEGLIGIBLE)
    return sorted((qubit for qubit in errors if errors[qubit] <= tolerated), key=errors.__getitem__)


def native_template(device: Any, qubits: list[int]) -> QuantumCircuit:
    """The template in the device's own gates. Bit j of its result comes from `qubits[j]`."""
    return transpile(template(len(qubits)), device, initial_layout=qubits, optimization_level=1)


def job_limits(device: Any) -> tuple[int | None, int | None]:
    """The most shots per circuit and circuits per job, where the device states them."""
    configuration = device.configuration() if hasattr(device, "configuration") else None
    shots = getattr(device, "max_shots", None) or getattr(configuration, "max_shots", None)
    if not shots and isinstance(allowed := device.options.validator.get("shots"), tuple):
        shots = allowed[1]
    return shots, device.max_circuits or getattr(configuration, "max_experiments", None)


def _error(target: Any, qubit: int) -> float:
    properties = (
        target[name].get((qubit,)) for name in ("measure", "sx", "rx", "ry", "r", "u") if name in target
    )
    return float(sum(entry.error for entry in properties if entry is not None and entry.error))
