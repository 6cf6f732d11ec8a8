"""IBM's fake devices: snapshots of real calibration data, simulated here."""

import warnings
from typing import Any

from qiskit_aer.noise import NoiseModel
from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors
from qiskit_aer.primitives import SamplerV2

from qcircuit_qts._shared.extras import import_extra


def fake_devices() -> dict[str, Any]:
    """Their classes, by name."""
    provider = import_extra("qiskit_ibm_runtime.fake_provider", "ibm")
    return {
        kind.backend_name: kind for kind in vars(provider).values() if getattr(kind, "backend_name", None)
    }


def is_fake(device: Any) -> bool:
    """Whether `device` would run as one of IBM's fakes does, so that `fast_sampler` can stand in."""
    runs_as_shipped = type(device).run.__module__.startswith("qiskit_ibm_runtime.fake_provider")
    return bool(runs_as_shipped and device.properties())


def fast_sampler(device: Any, circuit: Any) -> SamplerV2:
    """Simulate `circuit` with the noise of just the gates and readouts that it uses.

    Aer converts the noise model anew for every job, which takes seconds for the whole of a large device.
    """
    from qiskit.transpiler import Target

    used: dict[str, dict[tuple[int], Any]] = {}
    for instruction in circuit.data:
        qubit = (circuit.find_bit(instruction.qubits[0]).index,)
        used.setdefault(instruction.name, {})[qubit] = device.target[instruction.name][qubit]
    target = Target(num_qubits=device.num_qubits, qubit_properties=device.target.qubit_properties)
    for name, properties in used.items():
        target.add_instruction(device.target.operation_from_name(name), properties)

    noise = NoiseModel(basis_gates=list(used))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # Aer caps a calibrated T2 at 2·T1, and says so
        for name, qubits, error in basic_device_gate_errors(target=target):
            noise.add_quantum_error(error, name, qubits)
    # Unlike the target, the properties tell a 0 misread as 1 from a 1 misread as 0.
    for qubits, error in basic_device_readout_errors(device.properties()):
        if tuple(qubits) in used["measure"]:
            noise.add_readout_error(error, qubits)
    return SamplerV2(options={"backend_options": {"method": "matrix_product_state", "noise_model": noise}})
