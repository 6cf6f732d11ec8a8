"""A linear function that lies above the profit with its synergies, so that an LP can bound it.

A pair that gains q is shared out: q·x·y ≤ s·x + (q − s)·y for any share s from 0 to q. A pair that loses has
q·x·y ≤ s·(x + y − 1) for any s from q to 0. Every choice of shares gives a true bound; good ones make it low.
"""

import numpy as np

from qcircuit_qts._shared.arrays import OPEN, Bits, Floats, Ints
from qcircuit_qts._shared.compiled import compiled
from qcircuit_qts.problem.integers import Integers
from qcircuit_qts.problem.rows import SPARSE, Sparse, SparseArrays
from qcircuit_qts.proofs.bounds.prices import break_price

_VISITS = 10_000_000  # to pairs, in all


@compiled(f"float64(int64[::1], {SPARSE}, float64[::1], int8[::1], float64[::1])")
def plane(profits: Ints, pairs: SparseArrays, shares: Floats, values: Bits, gains: Floats) -> float:
    """Fill in each item's gain, and return the constant. A pair with a settled item is counted exactly."""
    firsts, seconds, synergies = pairs
    for item in range(len(profits)):
        gains[item] = profits[item]
    constant = 0.0
    for pair in range(len(synergies)):
        first, second, synergy, share = firsts[pair], seconds[pair], synergies[pair], shares[pair]
        if values[first] != OPEN:
            gains[second] += synergy * values[first]
        elif values[second] != OPEN:
            gains[first] += synergy * values[second]
        else:
            gains[first] += share
            gains[second] += synergy - share if synergy > 0 else share
            constant -= min(share, 0.0)
    return constant


@compiled(f"void({SPARSE}, float64[::1], int8[::1], float64[::1], float64[::1])")
def balance(pairs: SparseArrays, shares: Floats, values: Bits, sizes: Floats, reduced: Floats) -> None:
    """Improve each open pair's share in turn, keeping the items' reduced costs up to date."""
    firsts, seconds, synergies = pairs
    for pair in range(len(synergies)):
        first, second, synergy, old = firsts[pair], seconds[pair], float(synergies[pair]), shares[pair]
        if values[first] != OPEN or values[second] != OPEN:
            continue
        if synergy > 0:  # level the two reduced costs per size, which is best at any price of one resource
            lead = reduced[first] * sizes[second] - reduced[second] * sizes[first]
            shares[pair] = min(max(old - lead / (sizes[first] + sizes[second]), 0.0), synergy)
            reduced[second] -= shares[pair] - old
        else:  # charge the loss as far as both items can bear it
            shares[pair] = min(max(old - (reduced[first] + reduced[second]) / 2, synergy), 0.0)
            reduced[second] += shares[pair] - old
        reduced[first] += shares[pair] - old


def planes(problem: Integers, synergies: Sparse) -> list[tuple[Floats, float]]:
    """Two planes, each as gains and a constant. Which bounds better depends on the problem."""
    pairs, values = synergies.upper_entries(), np.full(len(synergies), OPEN, np.int8)
    # The resources, each as a share of its capacity, count as one here.
    sizes = (problem.low_weights / np.maximum(problem.capacity, 1)[:, None]).mean(axis=0) + 1e-12
    shares, gains = np.maximum(pairs[2], 0) / 2, np.empty(len(values))
    for _ in range(np.clip(_VISITS // (4 * len(shares) + 30 * len(values)), 1, 40)):
        plane(problem.profits, pairs, shares, values, gains)
        reduced = gains - sizes * max(float(break_price(gains, sizes, 1)), 0)
        for _ in range(3):
            balance(pairs, shares, values, sizes, reduced)
    constant = plane(problem.profits, pairs, shares, values, gains)
    return [(gains, constant), (_with_best_partners(problem, synergies), 0.0)]


def _with_best_partners(problem: Integers, synergies: Sparse) -> Floats:
    """Each item's profit, plus half its gains with as many partners as a selection can hold at most."""
    lightest_first = np.sort(problem.low_weights, axis=1).cumsum(axis=1)
    partners = int((lightest_first <= problem.capacity[:, None]).sum(axis=1).min()) - 1
    gains = np.maximum(synergies.values, 0)
    totals = synergies.sums(gains)
    for item in np.flatnonzero(synergies.lengths > partners).tolist():
        row = np.sort(gains[synergies.starts[item] : synergies.starts[item + 1]])
        totals[item] = row[len(row) - max(partners, 0) :].sum()
    return problem.profits + totals / 2
