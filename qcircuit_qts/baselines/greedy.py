"""The greedy packing, as an algorithm of its own."""

from qcircuit_qts._shared.arrays import Bits
from qcircuit_qts.algorithms.guided.ordered_repair import greedy
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.relaxation import Relaxation


def pack_greedily(problem: Integers, relaxation: Relaxation) -> Bits:
    """With rules, the selection may be forbidden: the caller checks it."""
    return greedy(problem, relaxation.items)
