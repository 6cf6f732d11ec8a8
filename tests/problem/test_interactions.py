"""Rules and synergies as `Knapsack` takes them."""

import pickle

import numpy as np
import pytest
from scipy.sparse import coo_array

from qcircuit_qts import InputError, Knapsack, grover, rules, solve
from qcircuit_qts.problem.knapsack import exact
from tests.mixes import random_mix

NAMES = ["CRM", "ERP upgrade", "App"]


def small(**options):
    return Knapsack([5, -1, 2], [1, 1, 1], 3, names=NAMES, **options)


def test_what_is_allowed_and_what_it_is_worth_agree_with_brute_force():
    for mix in (random_mix(seed, 6) for seed in range(100)):
        numbers, selections = exact(mix.problem), [np.flatnonzero(bits) for bits in mix.selections]
        assert list(map(numbers.allows, selections)) == mix.allowed.tolist()
        assert list(map(numbers.worth, selections)) == mix.worth.tolist()


def test_names_positions_lists_and_arrays_state_the_same_rules():
    by_name = small(
        rules=[rules.must("crm ", "App"), rules.conflicts([("App", "ERP upgrade"), ("ERP upgrade", 2)])]
    )
    by_position = small(rules=[rules.must([0, np.int64(2)]), rules.conflicts(np.array([[1, 2]]))])
    assert by_name == by_position == small(rules=by_name.rules) == pickle.loads(pickle.dumps(by_name))
    assert by_name != small()


def test_a_pair_counts_once_in_any_form():
    upper = np.array([[0, 4.5, 0], [0, 0, -2], [0, 0, 0]])
    forms = [upper, upper.T, upper + upper.T, (upper + upper.T).tolist(), coo_array(upper)]
    expected = small(synergies={("ERP upgrade", "CRM"): 4.5, (0, 1): 4.5, (1, 2): -2, (0, 2): 0})
    assert all(small(synergies=form) == expected for form in forms)
    assert expected.synergies == {(0, 1): 4.5, (1, 2): -2}
    result = solve(expected, algorithm="exact")
    assert (result.profit, result.synergy) == (8.5, 4.5 if len(result.selected) == 2 else 2.5)


def test_a_diagonal_adds_to_the_profits():
    assert small(synergies=np.diag([1, 0, 0.5])) == Knapsack([6, -1, 2.5], [1, 1, 1], 3, names=NAMES)


def test_a_rule_may_force_in_a_loss_and_a_circle_goes_together():
    circle = [rules.requires("CRM", "ERP upgrade"), rules.requires("ERP upgrade", "CRM", "ERP upgrade")]
    assert solve(small(rules=circle), algorithm="exact").names == NAMES
    losing = solve(small(rules=[rules.must(1), rules.count(at_most=1)]), algorithm="exact")
    assert (losing.profit, losing.upper_bound, losing.gap) == (-1, -1, 0)


def test_an_item_without_any_use_is_left_out():
    problem = Knapsack([3, 0, 0, 0], [1] * 4, 4, rules=[rules.requires(0, 1), rules.requires(2, 3)])
    assert solve(problem, backend="numpy", seed=1).selected == [0, 1]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: small(rules=[rules.must("ERP upgrad")]), r'rules\[0\]: .* Did you mean "ERP upgrade"'),
        (lambda: small(rules=[rules.never(0), rules.must(3)]), r"rules\[1\]: There is no item 3"),
        (lambda: small(rules=[rules.must(True)]), "neither the name nor the position"),
        (lambda: small(rules=[rules.conflicts([("App", 2)])]), "cannot conflict with itself"),
        (lambda: small(rules=[rules.conflicts(np.array([[0, -1]]))]), "no item -1"),
        (lambda: small(rules=[rules.minimum(1, "cost")]), "resources have none"),
        (lambda: small(rules=["CRM"]), "is no rule"),
        (
            lambda: Knapsack([1, 1], [1, 1], 1, names=["a", "a"], rules=[rules.must("a")]),
            "2 items are called",
        ),
        (lambda: rules.conflicts(("App", "CRM")), r"conflicts\[0\]: 'App' is not a pair"),
        (lambda: rules.conflicts(np.broadcast_to([0, 1], (10**8, 2))), "over the limit of 10,000,000"),
        (lambda: rules.count([0], at_least=2, at_most=1), "more than at most"),
        (lambda: rules.count([0]), "needs at_least"),
        (lambda: rules.requires("CRM"), "missing the items"),
        (lambda: small(synergies=[[0, 1, 0], [2, 0, 0], [0, 0, 0]]), "neither symmetric nor triangular"),
        (lambda: small(synergies=[[0, 1, 0], [0, 0, 0], [1, 0, 0]]), "counts once.*diagonal adds"),
        (lambda: small(synergies={(0, 1): 1, (1, 0): 2}), "two different values"),
        (lambda: small(synergies={(0, 0): 1}), "paired with itself"),
        (lambda: small(synergies={(0, 2): np.nan}), 'synergy of "CRM" and "App": NaN'),
        (lambda: small(synergies={"CRM": 1}), "not a pair"),
        (lambda: small(synergies=np.ones((2, 2))), r"shape \(3, 3\)"),
        (lambda: grover.search(small(rules=[rules.must(0)])), "cannot honour rules"),
    ],
)
def test_bad_input_is_refused_with_its_cause(make, words):
    with pytest.raises(InputError, match=words):
        make()
