"""Excel workbooks."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from io import BytesIO
from itertools import islice, repeat
from typing import Any

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.printable import listing, quoted
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.numerals import UNCALCULATED, Cell, Row
from qcircuit_qts.formats.tables.headers import roles_found
from qcircuit_qts.formats.tables.table import HEADER_SEARCH, check_cells, check_row, find_header, read_table


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError(
            "this is an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV."
        )
    return content.startswith(b"PK\x03\x04")


def read_workbook(content: bytes, options: Options) -> Draft:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl lists the styles and extensions that it drops
            book = _Workbook(content)
            title = _choose_sheet(book, options)
            rows = list(book.rows(title))
    except InputError:
        raise
    except Exception as error:  # damage surfaces as almost any error of zipfile, XML or openpyxl
        raise FileError(
            f"this is no .xlsx workbook, or a damaged one ({type(error).__name__}). Save it again."
        ) from None
    try:
        if not any(rows):
            raise FileError("the sheet is empty.")
        draft = read_table(rows, options)
    except FileError as error:
        raise FileError(
            str(error), ", ".join(filter(None, (f"sheet {quoted(title)}", error.place)))
        ) from None
    draft.notes.insert(0, f"Read sheet {quoted(title)}.")
    return draft


class _Workbook:
    def __init__(self, content: bytes) -> None:
        from openpyxl import load_workbook

        with zipfile.ZipFile(BytesIO(content)) as archive:
            # zipfile stops at a member's declared size, so these cannot understate what is unpacked.
            if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
                raise FileError(
                    f"unpacked, it is over the limit of {limits.UNPACKED_WORKBOOK_BYTES // 2**20} MB."
                )
            has_formulas = _mentions(archive, rb"<(?:\w+:)?f[ >/]")
            # Programs that cannot calculate store 0 for every formula, and ask Excel to do it on opening.
            self._zero_is_no_value = has_formulas and _mentions(archive, rb'fullCalcOnLoad="(?:1|true)"')
        self._values = load_workbook(BytesIO(content), read_only=True, data_only=True, keep_links=False)
        self._formulas = (
            load_workbook(BytesIO(content), read_only=True, keep_links=False) if has_formulas else None
        )
        self.titles = [sheet.title for sheet in self._values.worksheets]
        self.visible = [sheet.title for sheet in self._values.worksheets if sheet.sheet_state == "visible"]

    def rows(self, title: str) -> Iterator[Row]:
        formulas = _raw_rows(self._formulas[title]) if self._formulas else repeat(())
        cells = 0
        for at, (values, written) in enumerate(zip(_raw_rows(self._values[title]), formulas, strict=False)):
            cells += len(values)
            check_row(at, len(values))
            check_cells(cells)
            row = [_cell(value.value) for value in values]
            for column, source in enumerate(written):
                # A formula whose result is empty text has no value either, but is typed as text.
                missing = values[column].value is None and values[column].data_type == "n"
                if source.data_type == "f" and (missing or (self._zero_is_no_value and row[column] == 0)):
                    row[column] = UNCALCULATED
            yield row


def _choose_sheet(book: _Workbook, options: Options) -> str:
    if options.sheet is not None:
        for title in book.titles:
            if title.strip().casefold() == options.sheet.strip().casefold():
                return str(title)
        titles = listing([quoted(title) for title in book.titles])
        raise FileError(f"no sheet is called {quoted(options.sheet)}. Choose among {titles} with --sheet.")
    tops = {title: list(islice(book.rows(title), HEADER_SEARCH)) for title in book.visible or book.titles}
    tables = [title for title, rows in tops.items() if find_header(rows, options) is not None]
    if len(tables) > 1:
        raise FileError(
            f"sheets {listing([*map(quoted, tables)])} each hold a table. Choose one with --sheet."
        )

    def promise(title: str) -> tuple[int, int]:
        rows = tops[title]
        return max((roles_found(row, options) for row in rows), default=0), sum(map(len, rows))

    return str(tables[0] if tables else max(tops, key=promise))


def _raw_rows(sheet: Any) -> Any:
    sheet.reset_dimensions()  # the stated size may be wrong, and would cut the table short
    return sheet.iter_rows()


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        # Excel shows and means 15 digits; any further ones are binary noise.
        return Decimal(f"{value:.15g}") if abs(value) < 1e15 else repr(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return value
    return "" if value is None else str(value).strip()


def _mentions(archive: zipfile.ZipFile, pattern: bytes) -> bool:
    for name in archive.namelist():
        with archive.open(name) as member:
            tail = b""
            while name.endswith(".xml") and (chunk := member.read(2**20)):
                if re.search(pattern, tail + chunk):
                    return True
                tail = chunk[-100:]
    return False
