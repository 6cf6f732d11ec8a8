import numpy as np
import pytest

from qcircuit_qts import Knapsack, rules
from qcircuit_qts.problem.integers import to_integers
from qcircuit_qts.problem.rows import Rows
from qcircuit_qts.proofs.bounds.cliques import merged_conflicts
from qcircuit_qts.proofs.bounds.relaxation import relax
from tests.mixes import random_mix


@pytest.mark.parametrize(("deadline", "most_rows_for_an_lp"), [(np.inf, 5000), (np.inf, 0), (0, 5000)])
def test_the_first_bound_and_its_reduced_costs_hold_for_every_allowed_selection(
    deadline, most_rows_for_an_lp, monkeypatch
):
    monkeypatch.setattr("qcircuit_qts.proofs.bounds.interactions._MOST_RULE_ROWS", most_rows_for_an_lp)
    for seed in range(300):
        mix = random_mix(seed, 8, with_rules=seed % 3 > 0, with_synergies=seed % 2 > 0)
        integers = to_integers(mix.problem)
        relaxation = relax(integers, deadline)
        assert mix.optimum is None or relaxation.bound * integers.profit_unit >= mix.optimum
        against = mix.selections[:, relaxation.items] != (relaxation.reduced_costs > 0)
        ceilings = relaxation.priced_bound - against @ np.abs(relaxation.reduced_costs)
        scores = (mix.worth / integers.profit_unit).astype(float)
        assert (scores <= ceilings + 1e-12 * np.abs(scores).max())[mix.allowed].all()


@pytest.mark.parametrize("most_entries", [4, 1000])
def test_groups_of_conflicts_allow_just_what_the_pairs_allow(most_entries):
    for seed in range(30):
        rng = np.random.default_rng(seed)
        pairs = np.argwhere(np.triu(rng.random((8, 8)) < rng.uniform(0.3, 1), 1))
        rows = to_integers(
            Knapsack([1] * 8, [1] * 8, 8, rules=[rules.conflicts(pairs), rules.conflicts(pairs[::3])])
        ).rules
        merged = Rows.stacked(merged_conflicts(rows, 8, most_entries))
        for bits in (np.arange(256)[:, None] >> np.arange(8)) & 1:
            assert (merged.slack(bits) >= 0).all() == (bits[pairs].sum(axis=1) < 2).all()


def test_items_that_all_conflict_are_bounded_by_the_best_one():
    pairs = np.argwhere(np.triu(np.ones((30, 30)), 1))
    problem = Knapsack(range(30), [1] * 30, 30, rules=[rules.conflicts(pairs), rules.conflicts(pairs[::3])])
    assert relax(to_integers(problem)).bound == 29


def test_a_problem_too_large_for_the_lp_solver_is_still_bounded_by_its_rules():
    profits = np.random.default_rng(1).integers(1, 1000, 6000)
    problem = Knapsack(profits, [1] * 6000, 3000, rules=[rules.count(at_least=600, at_most=600)])
    optimum = np.sort(profits)[-600:].sum()
    assert optimum <= relax(to_integers(problem)).bound < 1.001 * optimum
