"""The guided search where many items exclude each other, and so the LP's prices say little."""

from qcircuit_qts.algorithms.guided.conflicts.structure import suits

__all__ = ["suits"]
