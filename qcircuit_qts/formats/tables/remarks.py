"""Telling a table's remarks, headings and units from its items."""

import re

from qcircuit_qts._shared.printable import listing, quoted
from qcircuit_qts.formats.numerals import Cell, Row, is_number
from qcircuit_qts.formats.tables.headers import Roles, is_unit
from qcircuit_qts.formats.tables.totals import is_total_label

# Not "Source code audit" or "Phase 2: rollout", which are projects that lack their numbers.
_REMARK = re.compile(
    r"\*|#(?!\d)|(?:notes?|sources?|comments?|remarks?)\s*:|"
    r"(?:generated|exported|printed|prepared|(?:last )?updated)(?:\s*:| (?:on|at|by|from)\b| \d)",
    re.IGNORECASE,
)
_LIMIT = re.compile(r"\W*(?:total |available )?(?:budget|capacity|limit)\W*", re.IGNORECASE)


def text_of(row: Row) -> str:
    return " ".join(" ".join(map(str, row)).split())


def without_remarks(rows: list[Row], header_at: int, roles: Roles, skipped: dict[int, str]) -> list[int]:
    """The positions of the rows under the header that should hold numbers."""
    header, numeric = rows[header_at], roles.numeric
    kept: list[int] = []
    after_gap = False
    for at in range(header_at + 1, len(rows)):
        row = rows[at]
        cells = [row[column] for column in numeric]
        comment = str(row[0]).startswith("# ") and not any(map(is_number, cells))
        if "" not in cells and kept and cells[0] != header[roles.profit] and not comment:
            kept.append(at)
            after_gap = False
            continue
        text = text_of(row)
        filled = [cell for cell in row if cell != ""]
        if not text:
            after_gap = True
        elif cells == [header[column] for column in numeric]:
            skipped[at] = "the header again"
        elif not kept and all(map(is_unit, filled)):
            skipped[at] = "units"
        elif comment or (len(filled) == 1 and _is_remark(filled[0], after_gap or _after_total(rows, kept))):
            skipped[at] = quoted(text)
        elif cells[0] == "" and _LIMIT.fullmatch(str(filled[0])):
            skipped[at] = f"{quoted(text)}; the limit comes from --capacity"
        else:
            kept.append(at)
            after_gap = False
    return kept


def skipped_note(skipped: dict[int, str]) -> str:
    return "Skipped " + listing([f"row {at + 1} ({why})" for at, why in sorted(skipped.items())], 50) + "."


def _is_remark(cell: Cell, set_apart: bool) -> bool:
    return (
        isinstance(cell, str)
        and bool(re.search(r"[^\W\d]", cell))
        and (set_apart or bool(_REMARK.match(cell)))
    )


def _after_total(rows: list[Row], kept: list[int]) -> bool:
    return bool(kept) and any(map(is_total_label, rows[kept[-1]]))
