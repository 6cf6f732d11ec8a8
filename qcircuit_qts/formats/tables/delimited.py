"""CSV and its relatives."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.numerals import Row
from qcircuit_qts.formats.tables.table import HEADER_SEARCH, check_cells, check_row, find_header, read_table
from qcircuit_qts.formats.text import check_line_count

_DELIMITERS = "\t;,| "
_GUARD = re.compile(r"^'(?='*[=+\-@])")  # the apostrophe that kept a name from being a formula


def read_delimited(text: str, options: Options) -> Draft:
    check_line_count(text)
    if declared := re.match(r'\s*"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]  # a spreadsheet does not show this line
        if delimiter not in _DELIMITERS + ":":
            raise FileError(
                f"{delimiter!r} cannot be the delimiter. Use a comma, semicolon or tab.", "line 1"
            )
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(text, candidate, options))
    rows = _rows(text, delimiter)
    if not any(rows):
        raise FileError("the file holds no table.")
    draft = read_table(rows, options, delimiter=delimiter)
    if draft.names and "'" in text:
        draft.names = [_GUARD.sub("", name) for name in draft.names]
    return draft


def _fitness(text: str, delimiter: str, options: Options) -> tuple[bool, bool, int]:
    """The right delimiter reveals the header, and gives the most rows of one length."""
    try:
        rows = list(islice(_parse(text[:200_000], delimiter, strict=False), HEADER_SEARCH))
    except csv.Error:
        return False, False, 0
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    header_at = find_header(rows, options)
    if header_at is None or (delimiter == " " and re.search("[,;\t]", " ".join(map(str, rows[header_at])))):
        return False, delimiter != " ", max(lengths.values(), default=0)
    # Spaces also part the words of a title, so they must part the rows below it alike.
    agreeing = lengths[len(rows[header_at])]
    return delimiter != " " or agreeing > lengths.total() / 2, delimiter != " ", agreeing


def _rows(text: str, delimiter: str) -> list[Row]:
    check_cells(text.count(delimiter) + text.count("\n"))
    for strict in (True, False):  # lenient for the likes of: "Big" project
        rows: list[Row] = []
        try:
            for row in _parse(text, delimiter, strict=strict):
                if not strict and any("\n" in str(cell) for cell in row):
                    break
                check_row(len(rows), len(row))
                rows.append(row)
            else:
                return rows
        except csv.Error:
            continue
    raise FileError(
        "a quote opens here and is not closed, or a cell is far too long.", f"row {len(rows) + 1}"
    )


def _parse(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    lines = (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
    for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict):
        yield tuple(map(str.strip, row))
