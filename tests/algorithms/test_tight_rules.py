"""Every algorithm finds an allowed selection where the rules leave few."""

import numpy as np
import pytest

from qcircuit_qts import rules, solve
from tests.mixes import Mix

ALGORITHMS = ["guided", "ae-qts", "qts", "qea", "ga", "ts", "de", "abc", "greedy"]


def tight_mix(seed, count):
    """The rules are built around a hidden selection, which holds item 0 although that loses money."""
    rng = np.random.default_rng([seed, count])
    weights, profits = rng.integers(1, 100, (2, count)), np.append(-50, rng.integers(-10, 100, count - 1))
    hidden = np.append(0, 1 + rng.permutation(count - 1)[: rng.integers(3, count * 2 // 3)])
    used, circle = weights[:, hidden].sum(axis=1), hidden[1:4].tolist()
    least_spend, regions = int(used[0]) * 99 // 100, rng.permutation(count) % 3

    def quota(region):
        items, number = np.flatnonzero(regions == region).tolist(), int((regions[hidden] == region).sum())
        return rules.count(items, at_least=number, at_most=number), lambda x: x[:, items].sum(1) == number

    def needs(item, other):
        return rules.requires(item, other), lambda x: x[:, item] <= x[:, other]

    checked_rules = [
        (rules.must(0), lambda x: x[:, 0] == 1),
        (rules.minimum(least_spend), lambda x: x @ weights[0] >= least_spend),
        *map(quota, range(3)),
        *map(needs, circle, circle[1:] + circle[:1]),
    ]
    return Mix(profits.tolist(), weights.tolist(), (used * 101 // 100).tolist(), checked_rules, {})


SMALL, LARGE = ([tight_mix(seed, count) for seed in range(15)] for count in (13, 200))


def bare(mix, algorithm):
    options = {} if algorithm == "greedy" else {"iterations": 10}
    return solve(mix.problem, algorithm=algorithm, backend="numpy", seed=1, prove=False, **options)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_against_brute_force(algorithm):
    for mix in SMALL:
        assert mix.allowed.mean() < 0.002
        mix.check(bare(mix, algorithm))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_with_too_many_items_for_luck(algorithm):
    for mix in LARGE:
        bits = np.isin(np.arange(len(mix.profits)), bare(mix, algorithm).selected).astype(int)
        assert all(check(bits[None]).all() for _, check in mix.checked_rules)
        assert (mix.weights @ bits <= mix.capacity).all()
