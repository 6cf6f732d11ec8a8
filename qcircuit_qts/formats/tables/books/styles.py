"""What a cell's number format and formula say about its value."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache

from qcircuit_qts.formats.cells import Cell, Date, Formatted, currency_in
from qcircuit_qts.formats.tables.grid import letters

_BUILT_IN = {9: "0%", 10: "0%", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy"}
_BUILT_IN |= dict.fromkeys((14, *range(27, 37), *range(50, 59)), "yyyy-mm-dd")
_BUILT_IN |= dict.fromkeys((*range(18, 23), 45, 46, 47), "h:mm")
_LITERAL = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[(?![hms]+\])[^\]]*\]|[_*].|General', re.IGNORECASE
)
_SIGNS = {"EUR": "€", "GBP": "£", "USD": "$", "US$": "$"}
_MONTHS = "January February March April May June July August September October November December"
_AGGREGATE = re.compile(
    r"[=+( ]*(?:(?:ROUND|IFERROR)\()*"
    r"(?:SUM|SUBTOTAL|AGGREGATE|AVERAGE|MAX|MIN|MEDIAN|COUNT|STDEV|LARGE|SMALL)"
    r"[\w.]*\(|[=+]*[A-Z]+\d+(?:\+[A-Z]+\d+)+$"
)
_REFERENCE = re.compile(r"\b([A-Z]{1,3})(\d+)\b")


@dataclass(frozen=True)
class Style:
    unit: str | None = None
    date_format: str | None = None
    prominence: int = 0  # 1 if bold, less the indent
    is_struck: bool = False

    def dressed(self, number: float, epoch: datetime) -> Cell:
        if self.date_format:
            try:
                return dated(epoch + timedelta(number), self.date_format)
            except (OverflowError, ValueError):
                return "#VALUE!"
        return with_unit(number, self.unit)


def style(number: int, code: str | None, *, is_bold: bool, indent: int, is_struck: bool) -> Style:
    """`code` is the number format, unless `number` stands for one that is built in."""
    positive = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', (code or _BUILT_IN.get(number, ""))[:300])[0]
    bare = _LITERAL.sub("", positive)
    is_date = bool(re.search("[dmyhs]", re.sub("[A-Z]{3}(?<![DMY]{3})", "", bare), re.IGNORECASE))
    literal = _LITERAL.sub(lambda match: match[match.lastindex] if match.lastindex else " ", positive)
    unit = "%" if "%" in bare else currency_in(literal)
    return Style(unit, positive if is_date else None, is_bold - indent, is_struck)


def with_unit(number: float, unit: str | None) -> float:
    if unit is None:
        return number
    formatted = Formatted(number)
    formatted.unit = _SIGNS.get(unit, unit)
    return formatted


def number(text: str) -> float | int:
    """Excel shows and means 15 digits; any further ones are binary noise, unless the number is whole."""
    if len(text) <= 15:
        return float(text)
    if text.lstrip("-").isdigit():
        return int(text)
    value = float(text)
    return float(f"{value:.15g}") if abs(value) < 1e15 else value


def epoch(is_1904: bool) -> datetime:
    return datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)


def dated(moment: datetime, code: str, text: str | None = None) -> Date:
    """As the format `code` shows it, unless the file gives that `text` itself."""
    month = _MONTHS.split()[moment.month - 1]
    parts = {
        "yyyy": f"{moment.year}",
        "yy": f"{moment:%y}",
        "mmmm": month,
        "mmm": month[:3],
        "mm": f"{moment:%m}",
    }
    parts |= {"m": f"{moment.month}", "dd": f"{moment:%d}", "d": f"{moment.day}"}

    def part(match: re.Match[str]) -> str:
        return match[1] or match[2] or parts.get(match[0].lower(), "")

    has_time = re.search("[hs]", _LITERAL.sub("", code), re.IGNORECASE)
    drawn = re.sub(r'"([^"]*)"|\\(.)|\[[^\]]*\]|y+|m+|d+', part, code, flags=re.IGNORECASE).strip(" ,")
    date = Date(text or (str(moment) if has_time or not drawn else drawn))
    date.iso = str(moment)
    return date


def summarises(formula: str, row: int, column: int) -> tuple[bool, bool]:
    """Whether a cell's formula sums up other rows of its column, and other columns of its row."""
    formula = formula.replace("$", "")
    if "!" in formula or not _AGGREGATE.match(formula):
        return False, False
    references = _REFERENCE.findall(formula)
    if not references:  # the total row of an Excel table names its column
        return formula.startswith("SUBTOTAL") and "@" not in formula and "#This" not in formula, False
    own_column, own_row = _letters(column), str(row + 1)
    down = sum(name == own_column and number != own_row for name, number in references)
    across = sum(name != own_column and number == own_row for name, number in references)
    return down > 1, across > 1


_letters = lru_cache(maxsize=256)(letters)
