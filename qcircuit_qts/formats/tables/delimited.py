"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from qcircuit_qts.formats.cells import Row
from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.tables.finding import HEADER_SEARCH, find_header
from qcircuit_qts.formats.tables.grid import Grid, check_cells, check_row
from qcircuit_qts.formats.tables.table import read_table
from qcircuit_qts.formats.text import check_line_count

_DELIMITERS = "\t;,| "
_ODD_SPACES = [chr(code) for code in range(0x3001) if chr(code).isspace() and chr(code) not in " \n"]


def read_delimited(text: str, options: Options) -> Draft:
    return read_table(delimited_grid(text, options), options)


def delimited_grid(text: str, options: Options) -> Grid:
    check_line_count(text)
    if declared := re.match(r'\s*"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]  # a spreadsheet does not show this line
        if delimiter not in _DELIMITERS + ":":
            raise FileError(
                f"{delimiter!r} cannot be the delimiter. Use a comma, semicolon or tab.", "line 1"
            )
    else:
        delimiter = _delimiter(text[:200_000], options)
    rows = _rows(text, delimiter)
    if not any(map(any, rows)):
        raise FileError("the file holds no table.")
    grid = Grid(rows, delimiter=delimiter)
    check_row(next(at for at, row in enumerate(rows) if len(row) == grid.width), grid.width)
    check_row(len(rows), 0)
    return grid


def _delimiter(text: str, options: Options) -> str:
    fitness = {mark: _fitness(text, mark, options) for mark in _DELIMITERS[:-1] if mark in text}
    if not any(has_header for has_header, *_ in fitness.values()):
        fitness[" "] = _fitness(text, " ", options)
    return max(fitness, key=fitness.__getitem__)


def _fitness(text: str, delimiter: str, options: Options) -> tuple[bool, bool, int]:
    """The right delimiter reveals the header, and gives the most rows of one length."""
    try:
        rows = list(islice(_parse(text, delimiter, strict=False), HEADER_SEARCH))
    except csv.Error:
        return False, False, 0
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    is_usual = delimiter != " " and bool(lengths)
    if options.columns:
        agreeing = sum(len(row) - row.count("") == len(options.columns) for row in rows)
        return 2 * agreeing > sum(map(bool, rows)), is_usual, agreeing or max(lengths.values(), default=0)
    header = find_header(Grid(rows), options)
    if header is None or (delimiter == " " and re.search("[,;\t]", " ".join(header.titles))):
        return False, is_usual, max(lengths.values(), default=0)
    # Spaces also part the words of a title, so they must part the rows below it alike.
    agreeing = max(lengths.values(), default=0) if header.grid.is_transposed else lengths[len(header.titles)]
    return is_usual or agreeing > lengths.total() / 2, is_usual, agreeing


def _rows(text: str, delimiter: str) -> list[Row]:
    check_cells(text.count(delimiter) + text.count("\n"))
    for strict in (True, False):  # lenient for the likes of: "Big" project
        rows: list[Row] = []
        try:
            rows.extend(_parse(text, delimiter, strict=strict))
        except csv.Error:
            continue
        unclosed = (at for at, row in enumerate(rows) if any("\n" in str(cell) for cell in row))
        if not strict and (first := next(unclosed, None)) is not None:
            del rows[first:]
            break
        return rows
    raise FileError(
        "a quote opens here and is not closed, or a cell is far too long.", f"row {len(rows) + 1}"
    )


def _parse(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text, newline="\n")
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    return (tuple(map(str.strip, row)) for row in rows) if _may_be_padded(text, delimiter) else rows


def _may_be_padded(text: str, delimiter: str) -> bool:
    """Stripping every cell takes as long as parsing it, and most files do not need it."""
    if text.endswith(" ") or any(space in text for space in _ODD_SPACES if space != delimiter):
        return True
    if re.search(f" [{re.escape(delimiter)}\n]", text):
        return True
    if '"' not in text:
        return False
    edges = (' "', '" ', f'{delimiter}"\n', '\n"\n', f'\n"{delimiter}')
    return text.startswith('"\n') or text.endswith('\n"') or any(edge in text for edge in edges)
