"""JSON as other programs export it."""

import json

import pytest

from qcircuit_qts import InputError, Knapsack, read, rules
from qcircuit_qts._shared import limits

RECORDS = [
    {"project": "Roof", "npv": 9, "cost": 6, "staff": 1},
    {"cost": "5.5", "staff": 2, "project": "Café", "npv": "1,100", "tags": ["a", {"b": None}]},
]
ITEMS = {"profits": [9, 1100], "names": ["Roof", "Café"]}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS),
        json.dumps(RECORDS, indent=1),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"projects": RECORDS, "capacity": 3}),
    ],
)
def test_records_are_a_table(saved, text):
    assert read(saved(text), capacity=10) == Knapsack(
        **ITEMS, weights=[6, 5.5], capacity=10, resources=["cost"]
    )
    assert read(saved(text), capacity={"staff": 2}, profit="cost").profits.tolist() == [6, 5.5]


def test_records_may_come_with_capacities_and_rules(saved):
    document = {"items": RECORDS, "capacity": {"staff": 2, "cost": "10"}, "rules": [{"must": "Café"}]}
    assert read(saved(json.dumps(document))) == Knapsack(
        **ITEMS,
        weights=[[1, 2], [6, 5.5]],
        capacity=[2, 10],
        resources=["staff", "cost"],
        rules=[rules.must(1)],
    )


def test_numbers_may_be_quoted(saved):
    text = '{"profits": ["1.200", 3], "weights": [" 2,5", "4"], "capacity": "1.000"}'
    assert read(saved(text)) == Knapsack([1200, 3], [2.5, 4], 1000)


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ([*RECORDS, {"project": "Shed", "npv": 1}], 'record 3.*"cost".*empty'),
        ([*RECORDS, {"project": "Shed", "npv": True, "cost": 1}], 'record 3.*"npv"'),
        ([*RECORDS, 5], "record 3: expected an object"),
        ({"new": RECORDS, "old": RECORDS}, '"new", "old" could each be the items'),
        ({"profits": [1, "tbd"], "weights": [1, 1]}, r'profits\[1\]: "tbd" is not a number'),
        ({"profits": ["1,200"], "weights": [1]}, "--decimal"),
    ],
)
def test_faults_are_refused_with_their_place(saved, document, words):
    with pytest.raises(InputError, match=words):
        read(saved(json.dumps(document)), capacity=10)


@pytest.mark.parametrize(("limit", "value"), [("ITEMS", 1), ("COLUMNS", 3), ("CELLS", 9), ("JSON_DEPTH", 3)])
def test_a_refusal_for_size_names_the_limit(saved, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"limit of {value}"):
        read(saved(json.dumps(RECORDS)), capacity=10)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"```json\n{json.dumps(RECORDS)}\n```", "line 1.*code fence"),
        (f"// exported\n{json.dumps(RECORDS)}", "line 1.*comment"),
        (json.dumps(RECORDS)[:-1] + ",]", "Remove the comma"),
        (json.dumps(RECORDS)[:-1], "cut short"),
    ],
)
def test_common_slips_of_syntax_are_named(saved, text, words):
    with pytest.raises(InputError, match=words):
        read(saved(text), capacity=10)
