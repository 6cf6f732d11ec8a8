"""Telling a table's totals from its items. Arithmetic decides, as a project may be "Total recall"."""

import re
from dataclasses import dataclass
from decimal import Decimal
from operator import add, eq

from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.formats.draft import FileError
from qcircuit_qts.formats.numerals import Cell, Row, reading
from qcircuit_qts.formats.tables.headers import Roles

_WORDS = (
    r"(?:sub[- ]?)?tota(?:ls?|le|al|ux)|sum|(?:gesamt|zwischen)?summe|(?:ins)?gesamt|summa|somme|suma|razem|"
    r"celkem|итого|всего|合計|合计|总计|總計|합계"
)
_LABEL = re.compile(rf"\W*(?:grand |overall |sum )?(?:{_WORDS})\W*")
_STATISTIC = re.compile(r"\W*(?:average|avg|mean|median)\W*")
_MENTION = re.compile(rf"\b(?:{_WORDS}|all projects|average|avg|mean|median)\b")


@dataclass(frozen=True)
class _Sums:
    """Of the numeric columns, over `count` rows."""

    totals: list[Decimal]
    count: int

    def __add__(self, other: "_Sums") -> "_Sums":
        return _Sums(list(map(add, self.totals, other.totals)), self.count + other.count)

    def match(self, amounts: list[Decimal | None]) -> bool:
        """Give or take the rounding of the rows. A total may leave a column out."""
        return self.count > 0 and all(
            abs(amount - total) <= min(self.count * _last_digit(amount) / 2, abs(total) / 200)
            for amount, total in zip(amounts, self.totals, strict=True)
            if amount is not None
        )


def is_total_label(cell: Cell) -> bool:
    return bool(_LABEL.fullmatch(str(cell).lower()))


def without_totals(
    rows: list[Row],
    positions: list[int],
    roles: Roles,
    mark: str | None,
    skipped: dict[int, str],
    notes: list[str],
) -> list[int]:
    """The positions of the rows that are items."""
    numeric = roles.numeric
    others = [column for column in range(len(rows[0])) if column not in numeric]

    def sums(added: list[int]) -> _Sums:
        columns = ((_amount(rows[at][column], mark) for at in added) for column in numeric)
        return _Sums([sum(filter(None, amounts), Decimal(0)) for amounts in columns], len(added))

    items: list[int] = []
    overall = section = sums([])
    for at in positions:
        labels = [str(rows[at][column]) for column in others]
        label, is_last = " ".join(labels).strip(), at == positions[-1]
        mentioned = _MENTION.search(label.lower())
        if mentioned or is_last:
            values = [_amount(rows[at][column], mark) for column in numeric]
            latest = sums(items[overall.count :])
            overall, section = overall + latest, section + latest
            called_total = any(map(is_total_label, labels))
            matches = overall.match(values) or section.match(values)
            if called_total and at == positions[0]:  # a total may stand above its items
                below = [later for later in positions[1:] if not any(map(is_total_label, rows[later]))]
                matches = sums(below).match(values)
            unnamed = roles.name is not None and rows[at][roles.name] == ""
            hinted = (mentioned or unnamed) and overall.count > 1 and values.count(None) < len(values)
            if _STATISTIC.fullmatch(label.lower()) or (matches and (called_total or hinted)):
                skipped[at], section = quoted(label) if label else "the sum of the rows above", sums([])
                continue
            # "Portfolio total" with one column that adds up is a total that has gone stale.
            stale = mentioned and is_last and overall.count > 1 and any(map(eq, values, overall.totals))
            if stale or (called_total and items and (is_last or "sub" in label.lower())):
                raise FileError(
                    f"{quoted(label)} is not the sum of the rows above. If it is a total, correct or "
                    "remove it; if it is an item, give it another name.",
                    f"row {at + 1}",
                )
            if called_total or (mentioned and is_last) or (matches and overall.count > 1):
                notes.append(f"Took row {at + 1} as an item. If it is a total, remove it.")
        items.append(at)
    return items


def _amount(cell: Cell, mark: str | None) -> Decimal | None:
    return reading(cell, mark or ".") if isinstance(cell, str) else Decimal(cell)


def _last_digit(value: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(value.as_tuple().exponent))
