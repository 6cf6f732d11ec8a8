import numpy as np
import pytest

from qcircuit_qts import Knapsack, read, rules, solve
from qcircuit_qts.algorithms.guided.conflicts import guide, suits
from qcircuit_qts.algorithms.guided.conflicts.prices import Prices
from qcircuit_qts.algorithms.guided.search import Guided
from qcircuit_qts.backends.numpy import NumpyBackend
from qcircuit_qts.problem.integers import FORBIDDEN, to_integers
from tests.mixes import random_mix


def bare(problem, **options):
    return solve(problem, **{"backend": "numpy", "seed": 1, "prove": False} | options)


def random_pairs(n_items, count, seed=0):
    pairs = np.random.default_rng(seed).integers(n_items, size=(count, 2))
    return pairs[pairs[:, 0] != pairs[:, 1]]


def crowded_mixes(count):
    """Mixes of every kind of rule, with so many conflicts added that they get this guide."""
    for seed in range(count):
        mix = random_mix(seed, 12, with_rules=seed % 4 > 0, with_synergies=False)
        pairs = random_pairs(len(mix.profits), 3 * len(mix.profits), seed)

        def obeyed(x, pairs=pairs):
            return (x[:, pairs[:, 0]] * x[:, pairs[:, 1]]).sum(axis=1) == 0

        mix.checked_rules.append((rules.conflicts(pairs), obeyed))
        if suits(to_integers(mix.problem)):
            yield mix


def test_finds_the_optimum_of_brute_force():
    mixes = [mix for mix in crowded_mixes(250) if mix.optimum is not None]
    mixes = [mix for mix in mixes if not to_integers(mix.problem).is_rounded]
    assert len(mixes) > 30
    for mix in mixes:
        result = bare(mix.problem, iterations=300)
        mix.check(result)
        assert result.profit == type(result.profit)(mix.optimum)


@pytest.mark.parametrize("most_qubits", [1000, 4])
def test_every_repaired_selection_is_allowed_and_scored_exactly(monkeypatch, most_qubits):
    """Or else it is marked as forbidden. With 4 qubits, the starts work on parts of the anchor."""
    monkeypatch.setattr(guide, "_MOST_QUBITS", most_qubits)
    monkeypatch.setattr(guide, "_MOST_RELEASED", most_qubits // 2)
    rng, verdicts = np.random.default_rng(0), []
    for mix in crowded_mixes(150):
        problem = to_integers(mix.problem)
        conflict_guide = guide.ConflictGuide(problem, None, rng)
        for _ in range(3):
            start = conflict_guide.start()
            assert len(start.core) <= most_qubits
            bits = rng.integers(2, size=(6, len(start.core)), dtype=np.int8)
            for row, score in zip(bits, start.repair.evaluate(bits), strict=True):
                selection = start.repair.selection(row)
                verdicts.append(score > FORBIDDEN)
                if score > FORBIDDEN:
                    assert mix.allowed[selection @ 2 ** np.arange(len(selection))]
                    assert score == problem.profits @ selection
                else:
                    assert not problem.fits(selection)
                conflict_guide.learn(selection, score)
    assert set(verdicts) == {True, False}


def crowded(n_items=200, pairs=2000, more_rules=(), **options):
    weights = np.random.default_rng(0).integers(1, 101, n_items)
    made = [rules.conflicts(random_pairs(n_items, pairs)), *more_rules]
    return Knapsack(weights + 10, weights, int(weights.sum()) // 5, rules=made, **options)


def test_is_chosen_for_many_conflicts_and_few_other_rules():
    def is_chosen(problem):
        return Guided.guide_for(to_integers(problem)) is guide.ConflictGuide

    assert is_chosen(crowded())
    assert is_chosen(
        crowded(more_rules=[rules.must(0), rules.never(1), rules.requires(2, 3), rules.minimum(9)])
    )
    assert not is_chosen(crowded(pairs=50))
    assert not is_chosen(crowded(synergies={(0, 1): 5}))
    assert not is_chosen(crowded(500, 5000, [rules.requires(item, 0) for item in range(1, 500)]))
    assert not is_chosen(crowded(more_rules=[rules.must(random_pairs(200, 2000)[0].tolist())]))


def test_takes_items_that_need_each_other():
    pairs = random_pairs(58, 400) + 2
    made = [rules.conflicts(pairs), rules.requires(0, 1), rules.requires(1, 0)]
    problem = Knapsack([900, 900] + [10] * 58, [1] * 60, 8, rules=made)
    assert suits(to_integers(problem))
    assert {0, 1} <= set(bare(problem, iterations=200).selected)


def test_the_price_of_a_minimum_that_is_never_met_stays_finite():
    profits, weights = np.array([5, 7]), np.array([[-1, -1]])
    prices = Prices(profits, weights, np.array([-3]), np.arange(2))
    prices.forbidden_share = 0.1
    for _ in range(5000):
        prices.learn(np.array([0, 9]), np.array([True]), profits, weights)
    assert 7 < prices.values(profits, weights).max() < 1e5


def test_the_measured_bits_decide_the_result():
    class Blank(NumpyBackend):
        def _measure(self, angles, shots):
            return np.zeros((shots, len(angles)), np.int8)

    problem = crowded(1000, 20_000)
    assert bare(problem, iterations=60).profit > bare(problem, iterations=60, backend=Blank()).profit


def test_finds_a_planted_selection_among_more_items_than_qubits():
    """Items 2k and 2k + 1 conflict, so no selection has more than half of them. The even ones do."""
    pairs = random_pairs(3000, 15_000)
    pairs = np.concatenate((pairs[(pairs % 2).any(axis=1)], np.arange(3000).reshape(-1, 2)))
    problem = Knapsack([1] * 3000, [1] * 3000, 3000, rules=[rules.conflicts(pairs)])
    assert bare(problem, iterations=500).profit == 1500


@pytest.mark.parametrize(("name", "optimum"), [("C10_6_0_6_0.3", 5563), ("R1_7_0_4_0.9", 266)])
def test_reaches_a_published_optimum(interactions, name, optimum):
    assert bare(read(interactions / "conflicts" / f"{name}.txt"), iterations=1000).profit == optimum
