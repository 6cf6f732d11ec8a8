"""However a file's words or values are changed, it is read or refused, and nothing else is raised."""

import json
import random
import re

import pytest

from qcircuit_qts import InputError, read
from tests.formats.layouts import CONFLICTS, LAYOUTS, PABULIB, SYNERGIES
from tests.references import DATA

TEXTS = {name: LAYOUTS[name] for name in ("kplib", "jooken", "or-library", "mknap2", "mknap2 under prose")}
TEXTS |= {"conflicts": CONFLICTS, "synergies": SYNERGIES, "pabulib": PABULIB}
TEXTS["ballots"] = PABULIB.replace("cost;votes", "cost;age")
WORDS = ["", "\n", " ", *'0123-;"#²٣\xa0\x1c', "-1", "1,5", "1e999", "9" * 18, "9" * 5000, "//", "VOTES"]
DOCUMENTS = {
    "rules": json.loads((DATA / "version-2" / "problem.json").read_bytes()),
    "records": {
        "items": [{"name": "a", "profit": 1, "cost": "2"}, {"name": "b", "profit": 2.5, "cost": 1}],
        "capacity": {"cost": 2},
        "rules": [{"must": "a"}],
        "synergies": [[0, 1], [1, 0]],
    },
}
VALUES = [
    None,
    True,
    -1,
    0,
    2.5,
    10**300,
    float("nan"),
    "",
    "b",
    "1/3",
    "1,2",
    [],
    [[]],
    [0, 0],
    {},
    [{}],
    {"a": 1},
]


def count_refusals(paths):
    refused = 0
    for path in paths:
        try:
            read(path)
        except InputError as error:
            refused += str(error).isprintable()
    return refused


def with_other_words(text, generator):
    words = re.split(r"(\W)", text)
    for _ in range(generator.randint(1, 3)):
        words[generator.randrange(len(words))] = generator.choice(WORDS)
    return "".join(words[: generator.choice([None, None, generator.randrange(len(words))])])


def with_another_value(value, generator):
    if not value or not isinstance(value, list | dict):
        return generator.choice(VALUES)
    key = generator.choice(list(value) if isinstance(value, dict) else range(len(value)))
    changed, chance = value.copy(), generator.random()
    if chance < 0.1:
        del changed[key]
    else:
        changed[key] = generator.choice(VALUES) if chance < 0.3 else with_another_value(value[key], generator)
    return changed


@pytest.mark.parametrize("name", TEXTS)
def test_changed_words(saved, name):
    generator = random.Random(name)
    paths = (saved(with_other_words(TEXTS[name], generator)) for _ in range(250))
    assert 0 < count_refusals(paths) < 250


@pytest.mark.parametrize("name", DOCUMENTS)
def test_changed_values(saved, name):
    generator = random.Random(name)
    paths = (saved(json.dumps(with_another_value(DOCUMENTS[name], generator))) for _ in range(600))
    assert 0 < count_refusals(paths) < 600
