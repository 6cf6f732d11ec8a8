"""Pisinger's two layouts, and kplib's, which is the first of them with one more line break."""

import re

from qcircuit_qts.formats.benchmarks.lines import (
    Line,
    bare_draft,
    check_items,
    fields_of,
    items_draft,
    lines_of,
)
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance

_LABELLED = re.compile(
    r"^[ \t\"]*n[ \t,;:=]+\d+[\s,;\"]*\n[ \t\"]*c[ \t,;:=]+\d", re.MULTILINE | re.IGNORECASE
)


def read_pairs(text: str, options: Options) -> Draft:
    """`n capacity`, n lines `profit weight`, and perhaps a line with a solution."""
    sizes, *items = lines_of(text)
    count = sizes.count(0)
    if len(items) == count + 1 and len(items[-1].fields) == count and set(items[-1].fields) <= {"0", "1"}:
        items.pop()
    fields = fields_of("profit weight", options)
    check_items(items, fields, count, sizes)
    return bare_draft(items, fields, sizes, options)


def read_kplib(text: str, options: Options) -> Draft:
    """`n`, `capacity`, n lines `profit weight`."""
    size, capacity, *items = lines_of(text)
    fields = fields_of("profit weight", options)
    check_items(items, fields, size.count(0), size)
    return bare_draft(items, fields, capacity, options)


def is_labelled(text: str) -> bool:
    return bool(_LABELLED.search(text[:5000]))


def read_labelled(text: str, options: Options) -> Draft:
    """Each instance: a name, `n …`, `c …`, `z …`, `time …`, n lines `index,profit,weight,chosen`."""
    delimiter = ";" if ";" in text else ","
    text = re.sub(rf"{delimiter} *(?={delimiter} *\d)", f"{delimiter}(empty)", text)
    lines = lines_of(re.sub(rf'[{delimiter}:="]', " ", text))
    starts = [at for at, line in enumerate(lines) if _has_label(line, "n")]
    if not starts:
        raise FileError("a line `n ITEMS` is missing.")
    ends = [*starts[1:], len(lines)]
    instances = [_instance(lines[start:end]) for start, end in zip(starts, ends, strict=True)]
    notes: list[str] = []
    draft = items_draft(*instances[pick_instance(len(instances), options.instance, notes)], options)
    draft.notes += notes
    return draft


def _instance(lines: list[Line]) -> tuple[list[Line], str, Line]:
    """The items, their fields, and the capacity."""
    size, *rest = lines
    if not rest or not _has_label(rest[0], "c"):
        raise FileError("a line `c CAPACITY` should follow. The file may be cut short.", size.place)
    items = [line for line in rest if line.fields[0].isdigit()]
    fields = "index profit weight" if items and len(items[0].fields) == 3 else "index profit weight chosen"
    check_items(items, fields, size.count(1), size)
    return items, fields, rest[0]


def _has_label(line: Line, label: str) -> bool:
    return len(line.fields) == 2 and line.fields[0].lower() == label
