"""`exact`, and through it every exact method, against brute force and a plain dynamic programme."""

import csv
import json

import numpy as np
import pytest

from qcircuit_qts import Infeasible, Knapsack, read, solve
from qcircuit_qts.proofs.one_resource import core
from tests.mixes import near_the_brim, random_mix, sums
from tests.references import DATA, dynamic_program


def exact(problem, **options):
    return solve(problem, algorithm="exact", **options)


@pytest.mark.parametrize("first", range(0, 3000, 1000))
def test_tiny_weights_beside_huge_ones_get_a_true_proof(first):
    for mix in map(near_the_brim, range(first, first + 1000)):
        result = exact(mix.problem)
        mix.check(result)
        assert result.optimal


@pytest.mark.parametrize(("with_rules", "with_synergies"), [(0, 0), (1, 0), (0, 1), (1, 1)])
def test_any_mix_of_rules_and_synergies_is_settled(with_rules, with_synergies):
    for seed in range(200):
        mix = random_mix(seed, with_rules=with_rules, with_synergies=with_synergies)
        if mix.optimum is None:
            with pytest.raises(Infeasible):
                exact(mix.problem)
        else:
            result = exact(mix.problem)
            mix.check(result)
            assert (result.optimal, result.found_by, result.stopped) == (True, "proof", "done")


with (DATA / "proofs" / "expected.csv").open() as file:
    HARD_FOR_FLOATS = [(row["file"], int(row["profit"])) for row in csv.DictReader(file)]


@pytest.mark.parametrize(("name", "optimum"), HARD_FOR_FLOATS)
def test_problems_that_tolerances_spoil(name, optimum):
    result = exact(read(DATA / "proofs" / name))
    assert (result.profit, result.optimal) == (optimum, True)


PROFITS = {
    "uncorrelated": lambda w, rng: rng.integers(1, 300, len(w)),
    "strongly correlated": lambda w, _: w + 30,
    "inverse": lambda w, _: np.maximum(w - 30, 1),
    "almost strongly": lambda w, rng: w + rng.integers(28, 33, len(w)),
    "ceiling": lambda w, _: 3 * -(-w // 3),
    "circle": lambda w, _: np.sqrt(600**2 - (w - 600) ** 2).astype(int),
}


@pytest.mark.parametrize("short_cuts_from", [100, 10**12])
@pytest.mark.parametrize("kind", PROFITS)
def test_one_resource_agrees_with_a_plain_dynamic_programme(kind, short_cuts_from, monkeypatch):
    monkeypatch.setattr(core, "_FIRST_SHORT_CUT", short_cuts_from)
    monkeypatch.setattr(core, "_WORK_PER_ITEM_COUNTED", 0)
    for seed in range(25):
        rng = np.random.default_rng(seed)
        weights = rng.integers(1, 300, rng.integers(5, 200))
        profits, capacity = PROFITS[kind](weights, rng), int(weights.sum() * rng.random())
        result = exact(Knapsack(profits, weights, capacity))
        assert (result.profit, result.optimal) == (dynamic_program(profits, weights, capacity), True)


def test_a_few_dozen_large_numbers_are_settled_by_meeting_in_the_middle():
    weights = np.random.default_rng(1).integers(10**12, 10**13, 34)
    capacity = int(weights.sum()) // 2
    left, right = (np.sort(sums(half.tolist()).astype(np.int64)) for half in np.split(weights, 2))
    optimum = (left + right[np.searchsorted(right, capacity - left, side="right") - 1])[
        left <= capacity
    ].max()
    result = exact(Knapsack(weights, weights, capacity))
    assert (result.profit, result.optimal) == (optimum, True)


def test_floats_of_seventeen_digits_are_proven_too():
    rng = np.random.default_rng(1)
    profits, weights = 1000 * rng.random((2, 300))
    result = exact(Knapsack(profits, weights, 50_000))
    coarse = exact(Knapsack(profits.round(6), weights.round(6), 50_000))
    assert (result.optimal, result.selected) == (True, coarse.selected)


def test_it_says_what_stopped_it(monkeypatch):
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 1000, (20, 200))
    hard = Knapsack(
        weights.mean(axis=0).astype(int) + rng.integers(500, size=200), weights, weights.sum(axis=1) // 2
    )
    result = exact(hard, time_limit=0.05)
    assert (result.stopped, result.optimal) == ("time_limit", False)
    monkeypatch.setattr("qcircuit_qts.proofs.proof._MOST_WEIGHTS", 100)
    assert exact(hard, time_limit=1e308).stopped == "too_large"
    assert json.dumps(result.to_dict(), allow_nan=False)


def test_the_public_files_with_one_resource_are_proven(instances):
    with (instances / "reference.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith(("pisinger", "kplib"))]
    for row in rows:
        result = exact(read(instances / row["file"], instance=int(row["instance"])))
        assert (result.profit, result.optimal) == (pytest.approx(float(row["profit"])), True)
