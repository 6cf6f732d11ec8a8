"""Writing tables in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from qcircuit_qts._shared.printable import printable
from qcircuit_qts.formats.atomic import atomic_file, write_text

Rows = Iterable[Sequence[Any]]
WORKBOOK_ROWS = 1_048_576
_FORMULA = re.compile(r"\s*'*[=+\-@]|[\t\r]")


def write_csv(path: Path, rows: Rows) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_csv_cell(cell) for cell in row] for row in rows)
    text = buffer.getvalue()
    write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark for accents


def write_records(path: Path, records: Sequence[Mapping[str, Any]]) -> None:
    write_csv(path, [list(records[0]), *(list(record.values()) for record in records)])


def write_xlsx(path: Path, sheets: Mapping[str, Rows]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    def cell(sheet: Any, value: Any) -> Any:
        if isinstance(value, Decimal | int) and len(f"{Decimal(value):f}".replace(".", "").strip("-0")) > 15:
            value = f"{Decimal(value):f}"  # as a number, Excel would round it
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, "\n".join(map(printable, value.split("\n"))))
        text.data_type = "s"
        return text

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for letter in "AB":
            sheet.column_dimensions[letter].width = 24
        for row in rows:
            sheet.append([cell(sheet, value) for value in row])
    with atomic_file(path) as file:
        book.save(file)


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    return "'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell
