"""Conversion to and from qiskit-addon-opt-mapper's `OptimizationProblem`."""

from qcircuit_qts.formats.models.exporting import to_model
from qcircuit_qts.formats.models.importing import from_model

__all__ = ["from_model", "to_model"]
