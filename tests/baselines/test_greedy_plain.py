from qcircuit_qts import Knapsack, solve


def test_greedy_takes_each_item_that_still_fits():
    result = solve(Knapsack([60, 100, 120, 1], [10, 20, 30, 15], 50), algorithm="greedy")
    assert (result.selected, result.optimal, result.backend) == ([0, 1, 3], False, None)
