"""The greedy packing, as an algorithm of its own."""

from collections.abc import Callable

from qcircuit_qts._shared.arrays import Bits
from qcircuit_qts.algorithms.guided.ordered_repair import greedy
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.prices import Relaxation


def pack_greedily(
    problem: Integers, relaxation: Relaxation, offer: Callable[[Bits, int], None], _: Callable[[], float]
) -> int:
    selection = greedy(problem, relaxation.items)
    offer(selection, problem.profit(selection))
    return relaxation.bound
