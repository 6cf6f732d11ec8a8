"""Damaged and oversized input raises our own error, and nothing else."""

import random

import pytest

from qcircuit_qts import InputError, read, read_result
from qcircuit_qts._shared import limits
from tests.formats.layouts import LAYOUTS
from tests.formats.tables.test_workbook import HEADER, workbook
from tests.references import DATA

SAMPLES = {name: text.encode() for name, text in LAYOUTS.items()}
SAMPLES |= {path.name: path.read_bytes() for path in sorted((DATA / "inputs").glob("*.*"))}
SAMPLES["result"] = (DATA / "version-1" / "result.json").read_bytes()
PIECES = [
    *(bytes([byte]) for byte in b"\x00\xff\n\r\"',;.-e0 9[]{}:=#"),
    b"1e9999",
    b"9" * 5000,
    b"Total",
    b"null",
    "²٣".encode(),
]


def damaged(content, generator):
    for _ in range(generator.randint(1, 3)):
        start = generator.randrange(len(content) + 1)
        rest = generator.choice(
            [b"", content[start:], content[start + 1 :], content[start + 5 :]] * 3 + [content]
        )
        content = content[:start] + generator.choice([b"", *PIECES]) + rest
    return content


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_and_truncated_files(saved, name):
    generator, refused = random.Random(name), 0
    for attempt in range(150):
        path = saved(damaged(SAMPLES[name], generator))
        try:
            read_result(path) if name == "result" and attempt % 2 else read(path, capacity=5)
        except InputError as error:
            refused += str(error).startswith(str(path)) and str(error).isprintable()
    assert refused > 10


def test_a_workbook_with_damaged_xml(saved):
    generator, refused = random.Random(1), 0

    def edit(xml):
        return damaged(xml.encode(), generator) if "<c " in xml else xml

    for _ in range(60):
        try:
            read(saved(workbook(edit, Plan=[HEADER, ["a", 1, 2.5]])), capacity=5)
        except InputError:
            refused += 1
    assert refused > 10


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("FILE_BYTES", 10, LAYOUTS["kplib"]),
        ("UNPACKED_WORKBOOK_BYTES", 1000, SAMPLES["workbook.xlsx"]),
        ("JSON_DEPTH", 20, '{"profits": ' + "[" * 100_000),
        ("ITEMS", 2, LAYOUTS["json"]),
        ("ITEMS", 1000, "profit,weight\n" + "1,1\n" * 2500),
        ("RESOURCES", 1, "1\n1 2 0\n1\n1\n1\n1 1\n"),
        ("COLUMNS", 2, "name,profit,weight\n"),
        ("CELLS", 10, SAMPLES["workbook.xlsx"]),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() else "",
)
def test_each_limit_is_stated_in_its_refusal(saved, monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit of"):
        read(saved(content), capacity=5)
