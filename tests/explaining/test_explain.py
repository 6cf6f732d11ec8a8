"""The what-if answers, against brute force."""

import json
from fractions import Fraction

import numpy as np
import pytest

from qcircuit_qts import Infeasible, InputError, Interrupted, Knapsack, explain, paper_case, rules, solve
from tests.mixes import near_the_brim, random_mix

KINDS = {
    "plain": lambda seed: random_mix(seed, 8, with_rules=False, with_synergies=False),
    "rules": lambda seed: random_mix(seed, 8, with_synergies=False),
    "both": lambda seed: random_mix(seed, 8),
    "brim": near_the_brim,
}


def explained(problem, **options):
    return explain(problem, **{"backend": "numpy", "seed": 1} | options)


def mask(selected):
    return sum(1 << item for item in selected)


def is_figure(reported, exact):
    return reported is None if exact is None else reported == type(reported)(exact)


def best(mix, allowed):
    return max(mix.worth[allowed], default=None)


def check_items(mix, found):
    plan = mask(found.result.selected)
    for item in found.items:
        assert item["chosen"] == (item["item"] in found.result.selected)
        reversed_choice = mix.selections[:, item["item"]] != item["chosen"]
        assert item["proven"]
        assert is_figure(item["profit_if_flipped"], best(mix, mix.allowed & reversed_choice))
        if item["profit_if_flipped"] is None:
            assert item["blocked_by"]
        else:
            other = plan ^ mask(item["added"] + item["removed"])
            assert mix.allowed[other] & reversed_choice[other]
            assert is_figure(item["profit_if_flipped"], mix.worth[other])


def check_alternatives(mix, found, count):
    rows = np.arange(len(mix.worth))
    is_new = mix.allowed & (rows & ~mask(found.result.selected) != 0)
    for other in found.alternatives:
        row = mask(other["selected"])
        assert is_new[row]
        assert other["proven"]
        assert mix.worth[row] == best(mix, is_new)
        assert is_figure(other["profit"], mix.worth[row])
        is_new &= rows & ~row != 0
    assert len(found.alternatives) == count or not is_new.any()


def check_curves(mix, found):
    for resource, curve in enumerate(found.curves):
        others = [mix.used[at] <= limit for at, limit in enumerate(mix.capacity) if at != resource]
        allowed, used = np.all([mix.obeys_rules, *others], axis=0), mix.used[resource]
        assert all(curve["proven"])
        for capacity, profit in curve["points"]:
            assert is_figure(profit, best(mix, allowed & (used <= Fraction(str(capacity)))))
        needs = used[allowed & (mix.worth > mix.optimum)]
        increase = curve["smallest_increase"]
        assert increase["proven"]
        assert is_figure(increase["amount"], min(needs) - mix.capacity[resource] if len(needs) else None)
        assert is_figure(
            increase["profit"], best(mix, allowed & (used <= min(needs))) if len(needs) else None
        )


@pytest.mark.parametrize("kind", KINDS)
def test_every_answer_is_that_of_brute_force(kind):
    mixes = [mix for mix in map(KINDS[kind], range(20)) if mix.optimum is not None]
    assert len(mixes) > 10
    for mix in mixes:
        found = explained(mix.problem, alternatives=4)
        mix.check(found.result)
        assert found.result.optimal
        check_items(mix, found)
        check_alternatives(mix, found, 4)
        check_curves(mix, found)


PROJECTS = Knapsack(
    [10, 60, 50, 45, 20],
    [30, 40, 30, 30, 200],
    100,
    names=["Fire safety", "ERP", "CRM", "Shop", "Tower"],
    resources=["cost"],
    rules=[rules.must("Fire safety"), rules.requires("CRM", "ERP"), rules.conflicts([("Shop", "Tower")])],
)


def test_an_impossible_reversal_names_what_forbids_it():
    fire_safety, *_, tower = explained(PROJECTS).items
    assert fire_safety["blocked_by"] == ['"Fire safety" is mandatory']
    assert tower["blocked_by"] == ['"cost" is limited to 100']


def test_a_binding_rule_has_the_cost_of_keeping_it():
    (rule,) = explained(PROJECTS).rules
    assert rule == {
        "rule": '"Fire safety" is mandatory',
        "cost": (60 + 50 + 45) - (10 + 60 + 50),
        "proven": True,
        "added": [3],
        "removed": [0],
    }


def test_a_what_if_that_beats_the_plan_replaces_it():
    problem = paper_case("III", 40, seed=1)
    weak = {"algorithm": "qts", "iterations": 1}
    first, found = solve(problem, backend="numpy", seed=1, **weak), explained(problem, **weak)
    assert found.result.profit == solve(problem, algorithm="exact").profit > first.profit
    assert (found.result.found_by, found.result.optimal) == ("proof", True)
    assert max(item["profit_if_flipped"] for item in found.items) <= found.result.profit


def test_a_seed_repeats_the_answers_and_they_are_plain_json():
    first, second = (explained(PROJECTS).to_dict() for _ in range(2))
    first["result"]["seconds"] = second["result"]["seconds"]
    assert json.loads(json.dumps(first, allow_nan=False)) == second


def test_ctrl_c_keeps_the_answers_so_far():
    shares = []

    def progress(share):
        shares.append(share)
        if len(shares) == 12:
            raise KeyboardInterrupt

    problem = paper_case("II", 30, seed=1)
    with pytest.raises(Interrupted) as caught:
        explained(problem, progress=progress)
    whole = explained(problem).items
    done = [item for item in caught.value.result.items if item["examined"]]
    assert 0 < len(done) < 12
    assert all(item["profit_if_flipped"] == whole[item["item"]]["profit_if_flipped"] for item in done)
    assert shares == sorted(shares)


def test_when_the_time_is_up_nothing_unasked_is_called_proven():
    found = explained(paper_case("II", 30, seed=1), time_limit=1e-9)
    assert found.result.selected
    assert not any(item["examined"] or item["proven"] for item in found.items)


def test_of_many_items_those_most_in_doubt_are_examined(monkeypatch):
    monkeypatch.setattr("qcircuit_qts.explaining.explain._MOST_EXAMINED", 10)
    found = explained(Knapsack(range(1, 101), [1] * 100, 50), alternatives=0)
    examined = [item["item"] for item in found.items if item["examined"]]
    assert len(examined) == 10
    assert all(abs(item - 49.5) < 7 for item in examined)


@pytest.mark.parametrize("problem", [Knapsack([], [], 5), Knapsack([3], [9], 5), Knapsack([3, 0], [0, 0], 0)])
def test_the_smallest_problems_have_a_report(problem, tmp_path):
    found = explained(problem)
    found.save(tmp_path / "report.html")
    assert (found.result.optimal, found.alternatives and found.alternatives[0]["selected"]) in [
        (True, []),
        (True, [0, 1]),
    ]


def test_bad_input_is_refused():
    with pytest.raises(Infeasible):
        explained(Knapsack([1], [2], 1, rules=[rules.must(0)]))
    for count in (-1, 2.5, 1000):
        with pytest.raises(InputError, match="alternatives"):
            explained(PROJECTS, alternatives=count)
