import numpy as np

from qcircuit_qts import Knapsack, solve
from qcircuit_qts.problem.integers import to_integers
from tests.mixes import random_mix


def bare(problem, **options):
    return solve(problem, **{"backend": "numpy", "seed": 1, "prove": False} | options)


def test_finds_the_optimum_of_brute_force():
    for mix in map(random_mix, range(120)):
        if mix.optimum is not None and not to_integers(mix.problem).is_rounded:
            result = bare(mix.problem, iterations=150)
            mix.check(result)
            assert result.profit == type(result.profit)(mix.optimum)


def test_finds_a_large_group_of_items_that_suit_each_other():
    """Pairs within the hidden half mostly gain, and all others mostly lose. No core holds such a group."""
    rng = np.random.default_rng(1)
    hidden = rng.permutation(600) < 300
    pairs = np.triu(rng.integers(-50, 51, (600, 600)) + np.where(hidden == hidden[:, None], 4, -4), 1)
    profits = np.where(hidden, 60, -60) * np.where(rng.random(600) < 0.7, 1, -1)
    planted = profits @ hidden + hidden @ pairs @ hidden
    problem = Knapsack(profits, np.ones(600, int), 300, synergies=pairs)
    assert bare(problem, iterations=200).profit >= planted
