"""Maximising a user's own function of bits."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.arrays import Bits, Ints, Scores, Seed
from qcircuit_qts.errors import InputError
from qcircuit_qts.solving.loop import Callback, Run
from qcircuit_qts.solving.methods import METHODS, Kind
from qcircuit_qts.solving.result import Result
from qcircuit_qts.solving.settings import settle

_ALGORITHMS = [name for name, method in METHODS.items() if method.kind is Kind.BITS]


def maximize(
    objective: Callable[[Ints], ArrayLike],
    n_bits: int,
    *,
    repair: Callable[[Ints], ArrayLike] | None = None,
    vectorized: bool = False,
    algorithm: str = "ae-qts",
    backend: Any = "aer",
    seed: Seed = None,
    population: int | None = None,
    iterations: int | None = None,
    delta_theta: float | None = None,
    time_limit: float | None = None,
    callback: Callback | None = None,
) -> Result:
    """Search for the bits that score highest. The remaining options are those of `solve`.

    Args:
        objective: Takes one selection, an array of `n_bits` zeros and ones, and returns its score.
        n_bits: The length of a selection.
        repair: Takes one selection and returns one that is allowed. The search learns from that one.
        vectorized: Both functions take the whole population at once, one selection per row.

    Returns:
        A result whose `profit` is the best score and whose `selected` lists the bits that are 1.
    """
    n_bits = checks.whole_number("n_bits", n_bits, 1)
    if not callable(objective) or not all(f is None or callable(f) for f in (repair, callback)):
        raise InputError("objective, repair and callback must be functions.")
    settings = settle(
        checks.one_of("algorithm", algorithm, _ALGORITHMS),
        n_bits,
        population=population,
        iterations=iterations,
        delta_theta=delta_theta,
        time_limit=time_limit,
    )
    run = Run(algorithm, settings, backend, seed, n_bits)
    search, judge = run.plain_search(n_bits), _Objective(objective, repair, vectorized)
    return run.execute(
        lambda: run.iterate(search, judge, callback),
        lambda: run.result(float(run.best_score), float, selected=np.flatnonzero(run.best).tolist()),
    )


@dataclass(frozen=True)
class _Objective:
    objective: Callable[[Ints], ArrayLike]
    repair: Callable[[Ints], ArrayLike] | None
    vectorized: bool

    def evaluate(self, bits: Bits) -> Scores:
        if self.repair is not None:
            bits[:] = checks.bit_array("What repair returns", self._apply(self.repair, bits), bits.shape)
        # Always floats: a search that stored a first batch of ints would cut off later fractions.
        return checks.score_array(self._apply(self.objective, bits), len(bits)).astype(np.float64)

    def selection(self, row: Bits) -> Bits:
        return row.copy()

    def _apply(self, function: Callable[[Ints], ArrayLike], bits: Bits) -> Any:
        copy = bits.astype(np.int64)  # safe from overflow, and from changes in place
        return function(copy) if self.vectorized else [function(row) for row in copy]
