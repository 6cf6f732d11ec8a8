"""Excel's .xlsx and .xlsm, Strict OOXML included.

The sheets are parsed here, in one pass, since openpyxl takes several times as long and needs a second pass
for formulas, and faster readers give neither formats nor errors.
"""

import posixpath
import re
import zipfile
from datetime import datetime
from functools import cached_property, lru_cache
from xml.etree.ElementTree import Element

from qcircuit_qts.formats.cells import UNCALCULATED, Cell
from qcircuit_qts.formats.draft import FileError
from qcircuit_qts.formats.tables.books import styles
from qcircuit_qts.formats.tables.books.book import Book, attributes, elements, local
from qcircuit_qts.formats.tables.grid import Grid, check_cells, check_row, column_at, parse_area

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_LISTS = {"sheetData", "cols", "mergeCells"}
_column_at = lru_cache(maxsize=None)(column_at)


class Xlsx(Book):
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        main = next(path for kind, path in self._links("").values() if kind == "officeDocument")
        if main.endswith(".bin"):
            raise FileError("this is a binary .xlsb workbook. Save it as .xlsx or CSV.")
        links = self._links(main)
        self._parts = dict(links.values())
        found = [
            (local(part.tag), attributes(part)) for part in elements(archive, main, {"sheets", "bookViews"})
        ]
        sheets, settings = [sheet for tag, sheet in found if tag == "sheet"], dict(found)
        self._paths = {
            sheet["name"]: links[sheet["id"]][1] for sheet in sheets if links[sheet["id"]][0] == "worksheet"
        }
        if not self._paths:
            raise FileError("the workbook has no sheet of cells.")
        self.titles = list(self._paths)
        self.hidden = {sheet["name"] for sheet in sheets if sheet.get("state", "visible") != "visible"}
        active = int(settings.get("workbookView", {}).get("activeTab", 0))
        self.active = sheets[active]["name"] if active < len(sheets) else None
        self.epoch = styles.epoch(settings.get("workbookPr", {}).get("date1904") in _TRUE)
        # Programs that cannot calculate store 0 for every formula, and ask Excel to do it on opening.
        self.zero_is_no_value = settings.get("calcPr", {}).get("fullCalcOnLoad") in _TRUE

    def grid(self, title: str, most_rows: int | None = None) -> Grid:
        parts = elements(self.archive, self._paths[title], _LISTS)
        sheet = _Sheet(self, next(parts).tag.removesuffix("worksheet"))
        grid, row_tag = sheet.grid, sheet.namespace + "row"
        for part in parts:
            if part.tag == row_tag:
                sheet.add_row(part)
                if most_rows and sheet.filled_rows >= most_rows:
                    break
            elif local(part.tag) == "mergeCell":
                grid.merged.append(parse_area(part.attrib["ref"]))
            elif local(part.tag) == "col" and part.get("hidden") in _TRUE:
                check_row(0, int(part.attrib["max"]))
                grid.columns.hidden.update(
                    range(max(int(part.attrib["min"]), 1) - 1, int(part.attrib["max"]))
                )
        return grid

    @cached_property
    def texts(self) -> list[str]:
        if "sharedStrings" not in self._parts:
            return []
        entries = elements(self.archive, self._parts["sharedStrings"], set())
        namespace = next(entries).tag.removesuffix("sst")
        return [_text(entry, namespace) for entry in entries]

    @cached_property
    def cell_styles(self) -> dict[str, styles.Style]:
        """Those that say anything, by their number."""
        if "styles" not in self._parts:
            return {}
        lists = {local(part.tag): part for part in elements(self.archive, self._parts["styles"], set())}
        codes = {code.get("numFmtId"): code.get("formatCode") for code in lists.get("numFmts", ())}
        fonts = [
            {local(flag.tag) for flag in font if flag.get("val", "1") in _TRUE}
            for font in lists.get("fonts", ())
        ]
        found = {}
        for index, entry in enumerate(lists.get("cellXfs", ())):
            code, font_at = entry.get("numFmtId", "0"), int(entry.get("fontId", 0))
            font = fonts[font_at] if font_at < len(fonts) else set()
            indent = sum(int(part.get("indent", 0)) for part in entry if part.get("horizontal") != "right")
            style = styles.style(
                int(code), codes.get(code), is_bold="b" in font, indent=indent, is_struck="strike" in font
            )
            if style != styles.Style():
                found[str(index)] = style
        return found

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        links = [
            link.attrib
            for link in elements(self.archive, posixpath.join(folder, "_rels", f"{name}.rels"), set())
        ]
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for link in links[1:]
        }


class _Sheet:
    def __init__(self, book: Xlsx, namespace: str) -> None:
        self.book, self.namespace, self.grid = book, namespace, Grid([])
        self.filled_rows = self._cell_count = 0
        self._value_tag, self._formula_tag = namespace + "v", namespace + "f"
        self._shared: dict[str | None, tuple[bool, bool]] = {}  # what each shared formula summarises

    def add_row(self, element: Element) -> None:
        rows, marks, known_styles = self.grid.cells, self.grid.rows, self.book.cell_styles
        at = int(element.get("r") or len(rows) + 1) - 1
        cells: list[Cell] = []
        column = -1
        for cell in element:
            reference = cell.get("r")
            column = _column_at(reference.rstrip("0123456789")) if reference else column + 1
            if not len(cell):
                continue
            style = known_styles.get(cell.get("s", "0"))
            value = self._value(cell, style)
            if cell[0].tag == self._formula_tag:
                value = self._of_formula(cell, value, at, column)
            if value == "":
                continue
            if column != len(cells):
                check_row(at, column + 1)
                if column < len(cells):
                    raise ValueError("cells out of order")
                cells += [""] * (column - len(cells))
            cells.append(value)
            if style and style.prominence:
                marks.prominence[at] += style.prominence
            if style and style.is_struck:
                marks.struck.add(at)
        if not cells:
            return
        self._cell_count += len(cells)
        self.filled_rows += 1
        if at != len(rows) or not at % 256:
            check_row(at, len(cells))
            rows += [()] * (at - len(rows))
        check_cells(self._cell_count)
        if at < len(rows):
            rows[range(len(rows)).index(at)] = cells
        else:
            rows.append(cells)
        if element.get("hidden") in _TRUE:
            marks.hidden.add(at)
        if level := element.get("outlineLevel"):
            marks.prominence[at] -= int(level)

    def _value(self, cell: Element, style: styles.Style | None) -> Cell:
        kind, text = cell.get("t", "n"), cell.findtext(self._value_tag)
        if not text:
            inline = cell.find(self.namespace + "is")
            return "" if inline is None else _text(inline, self.namespace)
        if kind == "n":
            number = styles.number(text)
            return style.dressed(number, self.book.epoch) if style and type(number) is float else number
        if kind == "s":
            return self.book.texts[int(text)]
        if kind == "d":
            return (
                styles.dated(datetime.fromisoformat(text), (style and style.date_format) or "")
                if "-" in text
                else text
            )
        return ("TRUE" if text in _TRUE else "FALSE") if kind == "b" else _unescaped(text)

    def _of_formula(self, cell: Element, value: Cell, row: int, column: int) -> Cell:
        formula = cell[0]
        if formula.text:
            self._shared[formula.get("si")] = styles.summarises(formula.text, row, column)
        down, across = self._shared.get(formula.get("si"), (False, False))
        if down:
            self.grid.rows.summaries.add((row, column))
        if across:
            self.grid.columns.summaries.add((column, row))
        # A formula whose result is empty text has no value either, but is typed as text.
        is_missing = value == "" and cell.get("t", "n") == "n"
        return UNCALCULATED if is_missing or (self.book.zero_is_no_value and value == 0) else value


def _text(entry: Element, namespace: str) -> str:
    """Plain or in several fonts, without the aids to pronunciation that Japanese text has."""
    text = entry.findtext(namespace + "t")
    if text is None:
        text = "".join(run.findtext(namespace + "t", "") for run in entry.findall(namespace + "r"))
    return _unescaped(text)


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text).replace("\r\n", "\n").replace("\r", "\n")
        text = text.replace("\0", "")
    return text.strip()
