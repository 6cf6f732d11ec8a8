"""Damaged and oversized input raises our own error, and nothing else."""

import io
import random
import zipfile

import pytest

from qcircuit_qts import InputError, Knapsack, read, read_result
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


def with_a_damaged_part(content, generator):
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(repacked, "w") as target:
        victim = generator.choice(
            [name for name in source.namelist() if "sheet" in name or "content" in name]
        )
        for name in source.namelist():
            part = source.read(name)
            start = generator.choice([at + 1 for at, byte in enumerate(part) if byte in b'>"'] or [0])
            piece = generator.choice(PIECES) if name == victim else b""
            target.writestr(name, part[:start] + piece + part[start:])
    return repacked.getvalue()


@pytest.mark.parametrize("folder", ["sheets", "rules", "synergies"])
def test_mutated_sheets_end_in_a_problem_or_in_our_own_error(saved, folder):
    outcomes = set()
    for sample in sorted((DATA / "inputs" / folder).iterdir()):
        generator, content = random.Random(sample.name), sample.read_bytes()
        mutate = with_a_damaged_part if content.startswith(b"PK") else damaged
        for _ in range(2 if sample.name == "stray-format.xlsx" else 8):
            try:
                outcomes.add(type(read(saved(mutate(content, generator)), capacity=1000)))
            except InputError as error:
                outcomes.add(str(error).isprintable())
    assert outcomes == {Knapsack, True}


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
