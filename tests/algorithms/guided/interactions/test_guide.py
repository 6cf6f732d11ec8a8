from qcircuit_qts import solve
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
