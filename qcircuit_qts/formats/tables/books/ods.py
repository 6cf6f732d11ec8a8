"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
import zipfile
from datetime import datetime
from xml.etree.ElementTree import Element

from qcircuit_qts.formats.cells import UNCALCULATED, Cell, currency_in
from qcircuit_qts.formats.draft import Area, FileError
from qcircuit_qts.formats.tables.books import styles
from qcircuit_qts.formats.tables.books.book import Book, attributes, elements, local
from qcircuit_qts.formats.tables.grid import Grid, check_cells, check_row

_CONTAINERS = {
    "automatic-styles",
    "body",
    "spreadsheet",
    "table",
    "table-rows",
    "table-row-group",
    "table-header-rows",
}
_MOST_SPACES = 100


class Ods(Book):
    """All sheets stand in one part of the archive, so all are read at once."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._grids: dict[str, Grid] = {}
        self._styles: dict[str, dict[str, str]] = {}
        self._cell_count, self.hidden = 0, set()
        grid, row = Grid([]), 0
        for part in elements(archive, "content.xml", _CONTAINERS):
            tag, given = local(part.tag), attributes(part)
            if tag == "style":
                self._styles[given["name"]] = {
                    key: value for own in part for key, value in attributes(own).items()
                }
            elif tag == "table":
                grid, row = self._grids.setdefault(given["name"], Grid([])), 0
                if self._styles.get(given.get("style-name", ""), {}).get("display") == "false":
                    self.hidden.add(given["name"])
            elif tag == "table-row":
                repeats = max(int(given.get("number-rows-repeated", 1)), 1)
                self._add_rows(grid, part, range(row, row + repeats))
                row += repeats
        if not self._grids:
            raise FileError("this OpenDocument file is no spreadsheet.")
        self.titles = list(self._grids)
        if "settings.xml" in archive.namelist():
            settings = (item for part in elements(archive, "settings.xml", set()) for item in part.iter())
            self.active = next(
                (item.text for item in settings if "ActiveTable" in item.attrib.values()), None
            )

    def grid(self, title: str, most_rows: int | None = None) -> Grid:
        return self._grids[title]

    def _add_rows(self, grid: Grid, element: Element, rows: range) -> None:
        """Empty rows and cells are repeated to the sheet's edge, and take no room here."""
        cells: list[Cell] = []
        column = 0
        for cell in element:
            given = attributes(cell)
            repeats = max(int(given.get("number-columns-repeated", 1)), 1)
            if (value := _value(cell, given)) != "":
                check_row(rows[0], column + repeats)
                cells += [""] * (column - len(cells)) + [value] * repeats
                self._mark(grid, given, rows[0], column)
            column += repeats
        if not cells:
            return
        self._cell_count += len(cells) * len(rows) + rows[0] - len(grid.cells)
        check_row(rows[-1], len(cells))
        check_cells(self._cell_count)
        grid.cells += [()] * (rows[0] - len(grid.cells))
        grid.cells += [cells] * len(rows)
        if attributes(element).get("visibility", "visible") != "visible":
            grid.rows.hidden.update(rows)

    def _mark(self, grid: Grid, given: dict[str, str], row: int, column: int) -> None:
        style = self._styles.get(given.get("style-name", ""), {})
        if prominence := (style.get("font-weight") == "bold") - bool(
            re.search("[1-9]", style.get("margin-left", ""))
        ):
            grid.rows.prominence[row] += prominence
        if style.get("text-line-through-style", "none") != "none":
            grid.rows.struck.add(row)
        height, width = (int(given.get(f"number-{lines}-spanned", 1)) for lines in ("rows", "columns"))
        if height * width > 1:
            grid.merged.append(Area(range(row, row + height), range(column, column + width)))
        if formula := given.get("formula"):
            own_sheet = re.sub(r"(?<=[\[:])\.", "", formula.partition("=")[2])
            excel = re.sub(r"\[[^\]]*\.", "!", own_sheet).replace("[", "").replace("]", "")
            down, across = styles.summarises(excel, row, column)
            grid.rows.summaries.update([(row, column)] if down else [])
            grid.columns.summaries.update([(column, row)] if across else [])


def _value(cell: Element, given: dict[str, str]) -> Cell:
    kind = given.get("value-type")
    text = "\n".join(_text(part) for part in cell if local(part.tag) == "p").strip()
    if kind in ("float", "percentage", "currency"):
        number = styles.number(given["value"])
        unit = "%" if kind == "percentage" else currency_in(text) or given.get("currency")
        return styles.with_unit(number, unit) if isinstance(number, float) else number
    if kind == "date":
        return styles.dated(datetime.fromisoformat(given["date-value"]), "yyyy-mm-dd", text)
    if kind == "boolean":
        return given["boolean-value"].upper()
    is_uncalculated = "formula" in given and kind is None and not len(cell)
    return UNCALCULATED if is_uncalculated else text or given.get("string-value", "").strip()


def _text(element: Element) -> str:
    tag = local(element.tag)
    if tag == "s":
        return " " * min(int(attributes(element).get("c", 1)), _MOST_SPACES)
    if tag in ("tab", "line-break"):
        return "\t" if tag == "tab" else "\n"
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
