"""The layouts for conflicts and for synergies."""

import numpy as np
import pytest

from qcircuit_qts import InputError, Knapsack, read, rules
from qcircuit_qts._shared import limits
from tests.formats.layouts import CONFLICTS, RETYPED, SYNERGIES

ITEMS = ([9, 0, 13, 4], [6, 5, 9, 2], 10)
PAIRS = {(0, 1): 7, (1, 2): -3, (2, 3): 8}


@pytest.mark.parametrize("retype", RETYPED.values(), ids=RETYPED)
def test_both_layouts_are_recognised(saved, retype):
    assert read(saved(retype(CONFLICTS))) == Knapsack(
        *ITEMS, rules=[rules.conflicts([(0, 1), (3, 2), (0, 3)])]
    )
    assert read(saved(retype(SYNERGIES))) == Knapsack(*ITEMS, synergies=PAIRS)


@pytest.mark.parametrize("gap", [" ", "\n"])
def test_line_breaks_mean_nothing_among_conflicts(saved, gap):
    assert read(saved(gap.join(CONFLICTS.split()))) == read(saved(CONFLICTS))


def test_no_conflicts_leave_a_plain_problem(saved):
    assert read(saved("4 0 10\n9 0 13 4\n6 5 9 2\n")) == Knapsack(*ITEMS)


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        ("r_4_50_1\n", "", {}),
        ("Comments", "24\n1 0 0 1", {}),
        ("-3", "-2.5", {"synergies": PAIRS | {(1, 2): -2.5}}),
        ("-3", "9" * 20, {"synergies": PAIRS | {(1, 2): 10**20 - 1}}),
        ("\n0\n10", "\n1\n10", {"rules": [rules.minimum(10)]}),
    ],
)
def test_other_forms_of_the_layout_for_synergies(saved, old, new, changes):
    assert read(saved(SYNERGIES.replace(old, new))) == Knapsack(*ITEMS, **{"synergies": PAIRS} | changes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CONFLICTS[:-4], "line 1: .* 3 pairs, but 2 number.*cut short"),
        (CONFLICTS + "2 3\n", "left over"),
        (CONFLICTS.replace("1 4", "0 4"), 'line 6: "0" is no item.*from 1 to 4'),
        (CONFLICTS.replace("4 3\n", "4 x\n"), 'line 5: "x" is no item'),
        (CONFLICTS.replace("1 4", "4 4"), "line 6: item 4 cannot conflict with itself"),
        (CONFLICTS.replace("4 3 10", "4 99999999999 10"), "over the limit of 10,000,000"),
        (SYNERGIES[:35], "line 2: .* 4 items.*cut short"),
        (SYNERGIES.replace("8\n", "0 0\n"), "Check the rows above"),
        (SYNERGIES.replace("7 0 0", "7 0"), "Check the rows above"),
        (SYNERGIES.replace("-3", "-"), 'line 5: "-" is not a number'),
        (SYNERGIES.replace("-3", "1-3"), 'line 5: "1-3" is not a number'),
    ],
)
def test_damage_is_refused_with_its_place(saved, text, words):
    with pytest.raises(InputError, match=words):
        read(saved(text))


@pytest.mark.parametrize(
    ("limit", "text"), [("CELLS", CONFLICTS), ("ITEMS", CONFLICTS), ("SYNERGIES", SYNERGIES)]
)
def test_a_refusal_for_size_names_the_limit(saved, monkeypatch, limit, text):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=r"limit (of|is) 2\."):
        read(saved(text))


def test_public_conflicts_are_what_a_plain_reading_gives(interactions):
    paths = sorted(interactions.glob("conflicts/*"))
    assert paths
    for path in paths[::3]:
        n, count, capacity, *numbers = map(int, path.read_text().split())
        pairs = np.reshape(numbers[2 * n :], (count, 2)) - 1
        assert read(path) == Knapsack(
            numbers[:n], numbers[n : 2 * n], capacity, rules=[rules.conflicts(pairs)]
        )


def test_public_synergies_are_what_a_plain_reading_gives(interactions):
    paths = sorted(interactions.glob("synergies/*"))
    assert paths
    for path in paths[::5]:
        _, (n,), *rows = filter(None, map(str.split, path.read_text().splitlines()))
        profits, *triangle, _, capacity, weights = (list(map(int, row)) for row in rows[: int(n) + 3])
        matrix = np.zeros((int(n), int(n)), int)
        for item, row in enumerate(triangle):
            matrix[item, item + 1 :] = row
        assert read(path) == Knapsack(profits, weights, capacity, synergies=matrix)
