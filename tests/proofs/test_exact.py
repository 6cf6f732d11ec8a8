import numpy as np
import pytest

from qcircuit_qts import Knapsack, solve
from tests.references import brute_force, fits


@pytest.mark.parametrize("magnitude", [10, 10**4, 10**9, 10**15])
@pytest.mark.parametrize("seed", range(6))
def test_exact_agrees_with_brute_force_where_numbers_nearly_tie(magnitude, seed):
    rng = np.random.default_rng(seed)
    profits, *rows = (rng.integers(1, 5, (3, 9)) * magnitude + rng.integers(0, 4, (3, 9))).tolist()
    capacity = [8 * magnitude + 4, 11 * magnitude + 6]
    result = solve(Knapsack(profits, rows, capacity), algorithm="exact")
    optimum = brute_force(profits, rows, capacity)
    assert fits(rows, capacity, result.selected)
    assert result.profit <= optimum <= result.upper_bound
    assert result.profit == optimum or not result.optimal
    assert result.optimal or magnitude > 10**4


def test_an_overweight_answer_is_cut_off_and_the_rest_proven():
    problem = Knapsack([5, 6, 1], [5 * 10**16 + 1, 5 * 10**16, 7], 10**17)
    result = solve(problem, algorithm="exact")
    assert (result.profit, result.optimal) == (7, True)


def test_greedy_takes_each_item_that_still_fits():
    result = solve(Knapsack([60, 100, 120, 1], [10, 20, 30, 15], 50), algorithm="greedy")
    assert (result.selected, result.optimal, result.backend) == ([0, 1, 3], False, None)
