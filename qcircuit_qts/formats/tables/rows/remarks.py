"""The rows that lack an amount: remarks, headings, spare rows, a second header, or an item with a fault."""

import re
from collections.abc import Sequence
from itertools import pairwise

from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.formats.cells import Cell, is_dash, is_number, is_percentage, shown, text_of
from qcircuit_qts.formats.tables.columns.header import header_at
from qcircuit_qts.formats.tables.columns.roles import names_all
from qcircuit_qts.formats.tables.columns.words import folded, is_unit
from qcircuit_qts.formats.tables.layout import Table
from qcircuit_qts.formats.tables.rows import labels

SIGNS = ("<=", "≤", "=<", "<")  # of a constraint, in a model laid out for a spreadsheet's solver
_TICKS = ("false", "true", "falsch", "faux", "falso", "no", "n", "☐", "□", "[ ]")
_PAGE = re.compile(r"\W*(?:page|seite) \d+(?: ?(?:of|von|/) ?\d+)?|\W*\bcont(?:inued|'d|d|\.)?\W*$")
_HAS_DIGIT = re.compile(r"\d").search


def without_remarks(table: Table, body: Sequence[int]) -> list[int]:
    """The rows that should hold numbers."""
    odd = _odd_rows(table, body)
    if not odd:
        return list(body)
    is_odd = set(odd)
    first_full = next((at for at in body if at not in is_odd), len(table.rows))
    blank, lone = set(), []
    for at in odd:
        if not text_of(table.rows[at]):
            blank.add(at)
        elif at in table.findings.rows:
            continue
        elif verdict := _by_itself(table, at, is_first=at < first_full):
            table.skip(at, *verdict)
        elif _is_lone_text(table, at):
            lone.append(at)
    _skip_headings(table, lone, is_odd, first_full)
    return [at for at in body if at not in blank and at not in table.findings.rows]


def _odd_rows(table: Table, body: Sequence[int]) -> list[int]:
    odd: set[int] = set()
    for column in table.roles.numeric:
        cells, title = table.column(column, body), table.header.titles[column]
        texts = [cell for cell in cells if type(cell) is not float and not str(cell)[-1:].isdigit()]
        wordy = {cell for cell in texts if not _HAS_DIGIT(str(cell)) and not is_dash(cell)}
        if title in cells:
            wordy.add(title)
        if wordy:
            odd.update(at for at, cell in zip(body, cells, strict=True) if cell in wordy)
    return sorted(odd)


def _by_itself(table: Table, at: int, *, is_first: bool) -> tuple[str, str] | None:
    """The role and the reason, of a row whose own cells show that it is no item."""
    row, roles = table.rows[at], table.roles
    amounts = [row[column] for column in roles.numeric]
    filled = {column: cell for column, cell in enumerate(row) if cell != ""}
    first, text = next(iter(filled.values())), quoted(text_of(row))
    if not any(is_number(cell) and shown(cell) not in table.header.titles for cell in amounts):
        if _is_another_header(table, at, filled):
            return "header", "the header again"
        if str(row[0]).startswith("# "):
            return "remark", text
    if is_first and all(map(is_unit, filled.values())):
        return "units", "units"
    if amounts[0] == "" and (labels.BUDGET.fullmatch(str(first)) or _is_beside_a_sign(table, at)):
        return "budget", text
    if _is_beside_the_table(table, list(filled)):
        return "remark", f"{text}, beside the table"
    if any(cell != "" for cell in amounts):
        return None
    has_no_name = roles.name is not None and roles.name not in filled
    if all(map(_is_tick_or_number, filled.values())) or (has_no_name and not _has_prose(filled)):
        return "spare", "no name and no amounts"
    if len(filled) == 1 and labels.REMARK.match(str(first)):
        return "remark", text
    return None


def _is_another_header(table: Table, at: int, filled: dict[int, Cell]) -> bool:
    """A header may recur on each page. Under another title, or with other columns, it starts a table."""
    if len(filled) < 2:
        return False
    header, again = table.header, header_at(table.grid, at)
    is_same = all(
        c < len(again.titles) and folded(again.titles[c]) == folded(header.titles[c])
        for c in table.roles.numeric
    )
    if not is_same and not (names_all(again, table.options) and again.sample):
        return False
    title_at, title = _title_above(table, at)
    own_titles = {_bare(text_of(row)) for row in table.rows[: header.rows.start]}
    is_continued = not title or _bare(title) in {"", *own_titles} or table.options.area
    if is_same and is_continued:
        for row in (*again.rows, *([title_at] if title else [])):
            table.skip(row, "header", "the header again")
        return True
    end = max((row for row in range(title_at) if text_of(table.rows[row])), default=0)
    columns = [column for column, known in enumerate(header.titles) if known]
    first = table.grid.range_option(
        range(header.rows.start, max(end, header.rows.start) + 1), range(columns[0], columns[-1] + 1)
    )
    called = f" under {quoted(title)}" if title else ""
    raise table.refusal(
        at, f"a second table begins here{called}. Choose one with --range; the first is {first}."
    )


def _title_above(table: Table, at: int) -> tuple[int, str]:
    for above in range(at - 1, max(at - 4, table.header.rows.stop - 1), -1):
        if text := text_of(table.rows[above]):
            is_title = sum(cell != "" for cell in table.rows[above]) == 1
            return (above, text) if is_title else (at, "")
    return at, ""


def _bare(title: str) -> str:
    return _PAGE.sub("", folded(title))


def _is_beside_a_sign(table: Table, at: int) -> bool:
    """What is used, "<=" and what is available stand in three lines."""
    weight = table.roles.weights[0]
    return any(table.grid.cell(near, weight) in SIGNS for near in (at - 1, at, at + 1))


def _is_beside_the_table(table: Table, filled: list[int]) -> bool:
    titles, roles = table.header.titles, table.roles
    last = max(*roles.numeric, roles.name or 0)
    edge = next((column for column in range(last, len(titles)) if not titles[column]), len(titles))
    return filled[0] > edge


def _is_tick_or_number(cell: Cell) -> bool:
    return (
        is_number(cell) or is_percentage(cell) or is_dash(cell) or str(cell).lower() in (*_TICKS, "#div/0!")
    )


def _has_prose(filled: dict[int, Cell]) -> bool:
    """More than an ID and ticks."""
    return any(not _is_tick_or_number(cell) and not _HAS_DIGIT(str(cell)) for cell in filled.values())


def _is_lone_text(table: Table, at: int) -> bool:
    """With no amounts, and at most a section's number beside it."""
    row = table.rows[at]
    filled = [shown(cell) for cell in row if cell != ""]
    is_numbered = len(filled) == 2 and bool(re.fullmatch(r"[\d.]+|[A-Z]\.?|[IVX]+\.?", filled[0]))
    return all(row[column] == "" for column in table.roles.numeric) and (len(filled) == 1 or is_numbered)


def _skip_headings(table: Table, lone: list[int], odd: set[int], first_full: int) -> None:
    """A name without amounts may be a heading or an unfinished item. Its place and its format decide."""
    rows, prominence = table.rows, table.grid.rows.prominence
    merged = {area.rows.start for area in table.grid.merged if len(area.columns) > 1}
    usual = prominence[first_full]
    undecided = []
    for at in lone:
        text, above = text_of(rows[at]), rows[at - 1]
        is_alone = sum(cell != "" for cell in rows[at]) == 1
        follows_a_break = at - 1 >= table.header.rows.stop and (
            not text_of(above) or any(labels.TOTAL.fullmatch(str(cell).lower()) for cell in above)
        )
        continues_a_remark = table.findings.rows.get(at - 1, ("",))[0] == "remark" and at > first_full
        is_off_the_names = table.roles.name is not None and rows[at][table.roles.name] == ""
        stands_out = at in merged or prominence[at] > usual or text.endswith(":") or is_off_the_names
        if (
            stands_out
            or _numbers_the_next(table, at)
            or (is_alone and (follows_a_break or continues_a_remark))
        ):
            heads_items = at + 1 < len(rows) and at + 1 not in odd
            table.skip(at, "heading" if heads_items else "remark", quoted(text))
        else:
            undecided.append(at)
    # Plain headings show by their pattern: the first stands right under the header, and each has items.
    verdicts = table.findings.rows
    headings = [at for at in lone if at not in verdicts or verdicts[at].role == "heading"]
    sizes = [sum(row not in odd for row in range(*ends)) for ends in pairwise([*headings, len(rows)])]
    if len(headings) > 1 and headings[0] < first_full and min(sizes) > 0 and max(sizes) > 1:
        for at in undecided:
            table.skip(at, "heading", f"{quoted(text_of(rows[at]))}, a heading")


def _numbers_the_next(table: Table, at: int) -> bool:
    """As 2 does 2.1."""
    column, code = next((column, cell) for column, cell in enumerate(table.rows[at]) if cell != "")
    return shown(table.grid.cell(at + 1, column)).startswith(shown(code).rstrip(".") + ".")
