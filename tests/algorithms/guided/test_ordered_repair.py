from itertools import product

import numpy as np
import pytest

from qcircuit_qts import Knapsack
from qcircuit_qts.algorithms.guided.ordered_repair import OrderedRepair
from qcircuit_qts.problem.integers import to_integers


def plain_repair(problem, measured):
    """The profit after keeping and filling, and the profit after also trying every swap."""
    selection = np.zeros_like(measured)
    for item in [*np.flatnonzero(measured), *np.flatnonzero(measured == 0)]:
        selection[item] = 1
        selection[item] = problem.fits(selection)
    filled = best = problem.profit(selection)
    for pair in product(np.flatnonzero(selection), np.flatnonzero(selection == 0)):
        swapped = selection.copy()
        swapped[list(pair)] = 0, 1
        if problem.fits(swapped):
            best = max(best, problem.profit(swapped))
    return filled, best


@pytest.mark.parametrize(("resources", "swapping"), [(1, 10), (4, 2)])
def test_it_keeps_fills_and_makes_the_best_swap_in_the_best_selections(resources, swapping):
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 100, (resources, 20))
    problem = to_integers(Knapsack(rng.integers(1, 100, 20), weights, [400] * resources))
    repair = OrderedRepair(problem, np.arange(20), np.zeros(20, np.int8), swap=True)

    for bits in rng.integers(2, size=(20, 10, 20), dtype=np.int8):
        expected, swapped = np.transpose([plain_repair(problem, row) for row in bits])
        best = np.argsort(-expected, kind="stable")[:swapping]
        expected[best] = swapped[best]

        scores = repair.evaluate(bits)

        assert scores.tolist() == expected.tolist() == [problem.profit(row) for row in bits]
        assert all(map(problem.fits, bits))
