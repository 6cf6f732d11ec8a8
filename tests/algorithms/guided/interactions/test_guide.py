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


def test_mixed_signs_do_not_trap_the_search_near_its_first_selection():
    """Without new rounds, each seed ends somewhere else, several percent short."""
    rng = np.random.default_rng(3)
    hidden = rng.permutation(400) < 100  # these lose alone, and gain a little together
    pairs = np.triu(rng.integers(-50, 51, (400, 400)) + 10 * np.outer(hidden, hidden), 1)
    profits = np.where(hidden, -100, 100)
    problem = Knapsack(profits, np.ones(400, int), 100, synergies=pairs)

    first, second = (bare(problem, iterations=300, seed=seed).profit for seed in (1, 2))

    assert first == second >= profits @ hidden + hidden @ pairs @ hidden
