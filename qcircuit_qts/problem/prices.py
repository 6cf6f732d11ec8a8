"""What the linear relaxation says of a problem. The proofs work it out; the searches start from it."""

from dataclasses import dataclass

from qcircuit_qts._shared.arrays import Floats, Ints


@dataclass(frozen=True)
class Relaxation:
    items: Ints  # those that bring a profit and fit alone, the most efficient first
    efficiency: Floats  # of each of them: profit / priced weight
    reduced_costs: Floats  # of each of them: profit − priced weight
    bound: int  # no selection scores more
