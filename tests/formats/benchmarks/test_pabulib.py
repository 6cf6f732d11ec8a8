import re

import pytest

from qcircuit_qts import InputError, Knapsack, read, rules
from qcircuit_qts._shared import limits
from tests.formats.layouts import PABULIB

WITHOUT_VOTES = PABULIB.replace("cost;votes", "cost;age")


def town(profits, **more):
    return Knapsack(
        profits, [70, 50, 60], 120.5, names=["Bench; green", "Total", "c"], resources=["cost"], **more
    )


@pytest.mark.parametrize(
    ("text", "profits"),
    [
        (PABULIB, [1, 3, 2]),
        (PABULIB.replace("\n", ";;\r\n"), [1, 3, 2]),
        (PABULIB.replace("selected", "score"), [1, 0, 1]),
        (PABULIB.partition("VOTES")[0], [1, 3, 2]),
        (WITHOUT_VOTES, [5, 3, 5.5]),
        (WITHOUT_VOTES.replace("points", "other"), [1, 3, 2]),
    ],
)
def test_the_profit_is_the_score_or_the_votes_or_a_count_of_the_ballots(saved, text, profits):
    assert read(saved(text)) == town(profits)


def test_the_options_of_tables_apply(saved):
    assert read(saved(PABULIB), profit="cost", must="b") == town([70, 50, 60], rules=[rules.must(1)])
    assert read(saved(PABULIB), capacity=60).capacity.tolist() == [60]
    assert len(read(saved(PABULIB), per="category=..1").rules) == 2


def test_a_stray_quote_swallows_no_project(saved):
    assert read(saved(PABULIB.replace('"Bench; green"', '"Big bench'))).names == ('"Big bench', "Total", "c")


def test_a_limit_that_is_not_applied_is_noted(saved):
    text = PABULIB.replace("PROJECTS", "budget_per_category;60,60\nPROJECTS")
    assert "budget_per_category" in read(saved(text)).notes[-1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PABULIB.partition("PROJECTS")[0], "PROJECTS section is missing"),
        (PABULIB.partition("c;60")[0], "line 4: num_projects is 3, but 2"),
        (PABULIB.replace("b;50", "b;tbd"), 'line 10.*"tbd"'),
        (PABULIB.replace('"', ""), "line 9: there are 7 cells"),
        (PABULIB.replace("120,5", "lots"), 'line 6: "lots"'),
        (re.sub("budget.*", "", PABULIB), "--capacity"),
        (PABULIB + PABULIB, "line 17: a second META"),
        (WITHOUT_VOTES.partition("VOTES")[0], "--profit"),
        (WITHOUT_VOTES.partition("3;c,b")[0], "num_votes is 3, but 2"),
        (WITHOUT_VOTES.replace("5,1", "5"), "line 14: .*2 projects but 1 points"),
    ],
)
def test_faults_are_refused_with_their_place(saved, text, words):
    with pytest.raises(InputError, match=words):
        read(saved(text))


@pytest.mark.parametrize("limit", ["ITEMS", "CELLS"])
def test_a_refusal_for_size_names_the_limit(saved, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match="limit of 2"):
        read(saved(PABULIB))
