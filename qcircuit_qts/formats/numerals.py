"""Numbers as people write them: with separators, currency signs and either decimal mark."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats.draft import Draft, FileError

Cell = str | int | Decimal  # a workbook stores real numbers, which no decimal mark affects
Row = Sequence[Cell]
Value = int | Decimal

UNCALCULATED = "=?"  # stands for a formula with no stored value
CURRENCY = (
    r"(?:US|AU|CA|NZ|HK|MX|NT|[ACRS])?\$|[¢-¥₠-⃀฿元円원]|zł|Kč|Ft|lei|руб\.?|kr\.?|S?Fr\.?|Rs\.?|R|"
    r"USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|INR|BRL|MXN|ZAR|KRW|TWD|HKD|SGD|RUB|TRY"
)
_CURRENCY = re.compile(CURRENCY)
_SIGNED = re.compile(r"\((?P<loss>.*)\)|-(?P<minus>.*)|(?P<trailing>.*)-|\+?(?P<plus>.*)", re.DOTALL)
_UNSIGNED = {
    mark: re.compile(
        rf"(?=\{mark}?\d)(?P<whole>\d*|[1-9]\d{{0,2}}(?P<group>[{other} '’])(?:\d{{2,3}}(?P=group))*\d{{3}})"
        rf"(?:\{mark}(?P<fraction>\d*))?(?P<exponent>[eE][+-]?\d{{1,4}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_TYPOGRAPHY = str.maketrans("−–—", "---", "\u200b\u200e\u200f")
_PLAIN = {mark: re.compile(rf"\d{{1,30}}(?:\{mark}\d{{1,30}})?", re.ASCII) for mark in ".,"}


@dataclass(frozen=True)
class Column:
    cells: Sequence[Cell]
    place: Callable[[int], str]  # describes where a cell is
    is_weight: bool = False


def reading(text: str, mark: str) -> Decimal | None:
    """The number that `text` is if `mark` is the decimal mark, or None."""
    if _PLAIN[mark].fullmatch(text):
        return Decimal(text.replace(",", "."))
    if len(text) > limits.DIGITS:
        return None
    if not text.isascii():
        if any(unicodedata.category(character) == "No" for character in text):
            return None  # normalising would turn 10² into 102
        text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    text = text.strip().removeprefix("'")
    currency = _CURRENCY.search(text)
    if currency:
        before, after = text[: currency.start()].strip(), text[currency.end() :].strip()
        if before.strip("(+-") and after.strip(")-"):
            return None
        text = before + after
        if text == "-":  # how the accounting format shows zero
            return Decimal(0)
    signed = _SIGNED.fullmatch(text)
    assert signed is not None
    parts = _UNSIGNED[mark].fullmatch(signed[signed.lastindex or 0].strip())
    if parts is None:
        return None
    whole = parts["whole"].replace(parts["group"] or " ", "")
    sign = "" if signed.lastgroup == "plus" else "-"
    return Decimal(f"{sign}{whole or 0}.{parts['fraction'] or ''}{parts['exponent'] or ''}")


def currency_in(text: str) -> str | None:
    """The sign or code in a header such as "Cost (k€)"."""
    found = re.search(rf"(?<![^\W\dkKmM])(?:{CURRENCY})(?![^\W\dkKmM])", text)
    return found[0] if found and found[0] != "R" else None


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or any(reading(cell, mark) is not None for mark in ".,")


def decimal_mark(
    columns: Iterable[Column], notes: list[str], *, spare: Iterable[Cell] = (), point_is_usual: bool = False
) -> str | None:
    """The mark that the numbers themselves show, or None if it makes no difference.

    The `spare` cells, which are not used otherwise, settle a doubt. If `point_is_usual`, so does a point.
    """
    doubts: list[tuple[str, str]] = []
    for column in columns:
        for row, cell in enumerate(column.cells):
            if isinstance(cell, str) and ("." in cell or "," in cell):
                if mark := _only_mark(cell):
                    return mark
                if len(doubts) < 1000 and is_number(cell):
                    doubts.append((cell, column.place(row)))
    if not doubts:
        return None
    commas = [doubt for doubt in doubts if "," in doubt[0]]
    cell, place = (commas or doubts)[0]
    # A spare 1.2 may be a section number, so it can only confirm that commas part thousands.
    hints = {_only_mark(cell) for cell in spare if isinstance(cell, str) and (commas or "," in cell)} - {None}
    if not hints and commas and all(re.match(r"[ (-]*[$£]", cell) for cell, _ in commas):
        hints = {"."}
    # Money rarely has three decimal places, so €1.200 stays in doubt.
    if not hints and not commas and point_is_usual and not any(_CURRENCY.search(cell) for cell, _ in doubts):
        hints = {"."}
    if len(hints) != 1 or (mark := hints.pop()) is None:
        raise FileError(_question(cell), place)
    notes.append(f"Read {quoted(cell)} as {reading(cell, mark):f}. If that is wrong, set --decimal.")
    return mark


def values(column: Column, mark: str | None) -> list[Value]:
    mark = mark or "."
    numbers: list[Value] = []
    currencies: set[str] = set()
    for row, cell in enumerate(column.cells):
        number: Value | None
        if not isinstance(cell, str):
            number = cell
        elif cell.isdigit() and cell.isascii() and len(cell) < 100:
            numbers.append(int(cell))
            continue
        elif _PLAIN[mark].fullmatch(cell):
            numbers.append(Decimal(cell.replace(",", ".")))
            continue
        else:
            number = reading(cell, mark)
            currencies.update(_CURRENCY.findall(cell))
        if fault := _fault(cell, number, mark, column.is_weight, currencies):
            raise FileError(fault, column.place(row))
        assert number is not None
        numbers.append(number)
    return numbers


def typed_amount(text: str, draft: Draft, resource: int, what: str) -> Decimal:
    weights = draft.weights[resource]
    has_fractions = isinstance(weights, list) and any(isinstance(weight, Decimal) for weight in weights)
    return typed_number(text, draft.decimal, what, fraction_likely=has_fractions)


def typed_number(text: str, mark: str | None, what: str, *, fraction_likely: bool) -> Decimal:
    """A number from the command line. Only where it is in doubt does the file's `mark` matter."""
    found = [number for candidate in ".," if (number := reading(text, candidate)) is not None]
    if not found:
        raise InputError(f"{what} {quoted(text)} is not a number.")
    point_is_decimal = mark == "." or (mark is None and "," not in text and fraction_likely)
    if len(set(found)) > 1 and not point_is_decimal:
        # A fourth decimal place leaves no doubt.
        raise InputError(
            f"{what} {quoted(text)} can be read two ways. Write {max(found):f} or {min(found):f}0."
        )
    return found[0]


def _only_mark(cell: str) -> str | None:
    marks = [mark for mark in ".," if reading(cell, mark) is not None]
    return marks[0] if len(marks) == 1 else None


def _question(cell: str) -> str:
    return (
        f"{quoted(cell)} could be {reading(cell, '.'):f} or {reading(cell, ','):f}. "
        'Say which with --decimal "." or --decimal ",".'
    )


def _fault(cell: Cell, number: Value | None, mark: str, is_weight: bool, currencies: set[str]) -> str | None:
    if number is None:
        if not str(cell).strip():
            return "the cell is empty, which is not zero. Fill it in or remove the row."
        if cell == UNCALCULATED:
            return "the formula has no stored value. Open the workbook in a spreadsheet program and save it."
        if is_number(cell):
            return f'{quoted(cell)} does not fit the decimal mark "{mark}". Correct it, or set --decimal.'
        return f"{quoted(cell)} is not a number. Fill it in or remove the row."
    if number and abs(Decimal(number).adjusted()) >= limits.LARGEST_EXPONENT:
        return f"{quoted(cell)} is out of range."
    if is_weight and number < 0:
        return f"{quoted(cell)} is negative. It must be 0 or more."
    if len(currencies) > 1:
        return f"the column mixes {' and '.join(sorted(currencies))}. Convert it to one currency."
    return None
