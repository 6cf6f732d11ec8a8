"""Writing tables in which text stays text."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from qcircuit_qts._shared.printable import printable
from qcircuit_qts.formats.atomic import atomic_file, write_text
from qcircuit_qts.formats.cells import Date, Formatted, shown
from qcircuit_qts.formats.tables.grid import letters

Rows = Iterable[Sequence[Any]]
WORKBOOK_ROWS = 1_048_576
LONGEST_CELL = {".xlsx": 32_767, ".csv": 131_071}  # characters: Excel's limit, and that of Python's reader
_FORMULA = re.compile(r"\s*'*[=+\-@]|[\t\r]")
_SAMPLE = 1000  # rows that decide a column's width
_NARROWEST, _WIDEST, _FILTER_BUTTON = 9, 60, 4  # characters
_HEADER_COLOUR, _MARK_COLOUR = "FFD9E1F2", "FFE2EFDA"


@dataclass(frozen=True)
class Sheet:
    columns: list[tuple[str, Sequence[Any]]]
    amounts: Mapping[int, str | None] = field(default_factory=dict)  # their columns, and any currency
    marked: Collection[int] = ()  # rows, counted from 0 under the header
    is_a_list: bool = True  # of like rows, which can be filtered


def write_csv(path: Path, rows: Rows) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_csv_cell(cell) for cell in row] for row in rows)
    text = buffer.getvalue()
    write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark for accents


def write_records(path: Path, records: Sequence[Mapping[str, Any]]) -> None:
    write_csv(path, [list(records[0]), *(list(record.values()) for record in records)])


def write_xlsx(path: Path, sheets: Mapping[str, Sheet]) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for title, sheet in sheets.items():
        _fill(book.create_sheet(title), sheet)
    with atomic_file(path) as file:
        book.save(file)


def _fill(page: Any, sheet: Sheet) -> None:
    from openpyxl.styles import Font, PatternFill

    titles, columns = zip(*sheet.columns, strict=True)
    formats = [
        _number_format(cells, sheet.amounts[at]) if at in sheet.amounts else None
        for at, cells in enumerate(columns)
    ]
    page.freeze_panes = "A2"
    if sheet.is_a_list:
        page.auto_filter.ref = f"A1:{letters(len(titles) - 1)}{len(columns[0]) + 1}"
    for at, (title, cells) in enumerate(sheet.columns):
        page.column_dimensions[letters(at)].width = _column_width(title, cells, formats[at])
    header = [_cell(page, title, None, PatternFill("solid", _HEADER_COLOUR)) for title in titles]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    page.append(header)
    mark = PatternFill("solid", _MARK_COLOUR)
    for at, row in enumerate(zip(*columns, strict=True)):
        fill = mark if at in sheet.marked else None
        page.append([_cell(page, value, code, fill) for value, code in zip(row, formats, strict=True)])


def _cell(page: Any, value: Any, number_format: str | None, fill: Any) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, Date):
        value = datetime.fromisoformat(value.iso).replace(tzinfo=None)
        number_format = "yyyy-mm-dd hh:mm" if value.hour or value.minute else "yyyy-mm-dd"
    elif isinstance(value, Formatted):
        number_format = "0.0%" if value.unit == "%" else _number_format([Decimal(f"{value:.2f}")], value.unit)
        value = float(value)
    elif isinstance(value, Decimal | int) and len(f"{Decimal(value):f}".replace(".", "").strip("-0")) > 15:
        value = f"{Decimal(value):f}"  # as a number, Excel would round it
    if isinstance(value, str):
        # A workbook spells odd characters like _x000D_, so text that looks like that must be escaped.
        lines = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", value).split("\n")
        cell = WriteOnlyCell(page, "\n".join(map(printable, lines)) or None)
        cell.data_type = "s" if value else "n"
    else:
        cell = WriteOnlyCell(page, value)
    if number_format:
        cell.number_format = number_format
    if fill:
        cell.fill = fill
    return cell


def _number_format(amounts: Sequence[Decimal], currency: str | None) -> str:
    places = max((-int(amount.as_tuple().exponent) for amount in amounts), default=0)
    digits = "#,##0" + ("." + "0" * min(max(places, 2), 9) if places > 0 else "")
    if not currency:
        return digits
    return f'"{currency}"{digits}' if not currency[-1].isalpha() else f'{digits} "{currency}"'


def _column_width(title: str, cells: Sequence[Any], number_format: str | None) -> int:
    longest = max(map(_width, cells[:_SAMPLE]), default=0)
    if number_format:
        longest += longest // 3 + 4  # separators, a currency and decimals
    return min(max(longest + 2, _width(title) + _FILTER_BUTTON, _NARROWEST), _WIDEST)


def _width(value: Any) -> int:
    """East Asian letters take two places."""
    return max(sum(1 + (ord(letter) > 0x2E7F) for letter in line) for line in shown(value)[:200].split("\n"))


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, Formatted):
        return shown(cell)
    return "'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell
