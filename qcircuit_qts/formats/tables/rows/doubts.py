"""The suspect rows that do not add up. A likely stale total gets a question, and the rest a warning."""

from collections import defaultdict

import numpy as np

from qcircuit_qts._shared.printable import listing
from qcircuit_qts.formats.cells import is_percentage, shown
from qcircuit_qts.formats.draft import FileError, Verdict
from qcircuit_qts.formats.tables.layout import Table
from qcircuit_qts.formats.tables.rows import labels, sums
from qcircuit_qts.formats.tables.rows.suspects import Sign
from qcircuit_qts.formats.tables.rows.totals import Found, Totals

_FAINT = (Sign.PROMINENT, Sign.SPARSE)
_MOST_WARNINGS = 5


def take_out_the_footer(totals: Totals) -> None:
    """Below the last item, figures that are incomplete and set apart are workings or spare rows."""
    table, amounts = totals.table, totals.amounts
    name = table.roles.name

    def name_at(at: int) -> str:
        return "?" if name is None else shown(table.rows[totals.rows[at]][name]).lower()

    tail = []
    for at in totals.live[::-1]:
        is_void = not name_at(at) and not np.nan_to_num(amounts[at]).any()
        if not (np.isnan(amounts[at]).any() or is_void or labels.STATISTIC.fullmatch(name_at(at))):
            break
        tail.append(int(at))
    if len(tail) == len(totals.live):
        return
    last_item = totals.rows[totals.live[-len(tail) - 1]]
    ends = [
        row for row, verdict in table.findings.rows.items() if row > last_item and verdict.role != "left out"
    ]
    first_end, found = min(ends, default=len(table.rows)), Found()
    for at in tail:
        row = int(totals.rows[at])
        cells = [table.rows[row][column] for column in table.roles.numeric]
        is_apart = row - last_item > len(tail) - tail.index(at) if len(tail) < 1000 else False
        is_working = name_at(at).endswith(":") or any(map(is_percentage, cells)) or at in totals.signs
        if not all(cell == "" or not isinstance(cell, str) or cell[-1] != "?" for cell in cells):
            continue  # a formula without a value may be anything
        if not name_at(at) and (
            sum(cell != "" for cell in table.rows[row]) == 1 or not np.nan_to_num(amounts[at]).any()
        ):
            found[at] = "spare", "no name, and no amounts to speak of"
        elif row > first_end or (is_apart and is_working):
            found[at] = "remark", "below the end of the table"
    totals.take_out(found)


def settle(totals: Totals) -> None:
    if len(totals.live) == 0:
        return
    for sign, rows, members, spans in totals.by_sign():
        is_near, is_heavy = spans.nearly_adding_up(), spans.outweighing()
        if sign is Sign.STATISTIC:
            is_stale = np.array([_is_a_stale_mean(totals, at, members) for at in rows.tolist()])
        elif sign is Sign.TOTAL:
            is_stale = is_near | is_heavy | (rows == totals.live[-1]) | bool(totals.trusted)
            is_stale |= [
                bool(labels.SUBTOTAL.search(totals.table.label(row).lower())) for row in totals.rows[rows]
            ]
            is_stale &= len(members) > 0
        elif sign is Sign.ENDS_IN_TOTAL:
            is_stale = is_near | is_heavy
        elif sign in totals.trusted:
            is_stale = is_near | (is_heavy & (sign not in (*_FAINT, Sign.PLACE, Sign.MENTION)))
        else:
            is_likely = is_near | (is_heavy & (len(rows) > 1 and is_heavy.all()))
            is_stale = is_likely & (2 * is_likely.sum() >= len(rows) and sign not in _FAINT)
        for at in rows[is_stale][:1]:
            raise _stale(totals.table, int(totals.rows[at]), sign.value)
        for at in rows[is_near] if sign in (*_FAINT, Sign.PLACE) else rows:
            _warn(totals.table, int(totals.rows[at]), f"{sign.value}, but it does not add up")
    _settle_the_unmarked(totals)


def warn_of_items(table: Table, rows: list[int], names: list[str] | None) -> None:
    """Of rows that are repeated, hidden or struck out, and of those that `settle` has doubted."""
    marks = table.grid.rows
    for lines, what in ((marks.hidden, "it is hidden"), (marks.struck, "it is struck out")):
        for row in sorted(lines.intersection(rows)) if lines else ():
            _warn(table, row, what)
    if names and len(set(names)) < len(names):
        firsts: dict[str, int] = {}
        for row, name in zip(rows, names, strict=True):
            if name and (first := firsts.setdefault(name, row)) != row:
                is_same = all(table.rows[row][c] == table.rows[first][c] for c in table.roles.numeric)
                _warn(table, row, f"it {'repeats' if is_same else 'has the name of'} an earlier one")
    doubted = defaultdict(list)
    for row, verdict in sorted(table.findings.rows.items()):
        if verdict.role == "item":
            doubted[verdict.reason].append(row)
    for reason, found in doubted.items():
        first_few = found[:_MOST_WARNINGS]
        places = [table.grid.row_name(row) for row in first_few] + [""] * (len(found) - len(first_few))
        example = table.grid.skip_option(found[0])
        table.notes.append(
            f"Took {listing(places, _MOST_WARNINGS)} as {'an item' if len(found) == 1 else 'items'} "
            f"({listing([*map(table.label, first_few)])}), though {reason}. {example} would leave "
            f"{'it' if len(found) == 1 else 'the first'} out."
        )


def _settle_the_unmarked(totals: Totals) -> None:
    table, live = totals.table, totals.live
    ends = np.unique(live[[0, -1]])
    is_named = table.roles.name is not None
    # In a long table, some rows equal the sum of their neighbours by chance.
    by_chance = live[totals.summed[:, live].max(axis=0) > 1]
    for at in by_chance if is_named and len(by_chance) <= _MOST_WARNINGS else np.intersect1d(by_chance, ends):
        side = "above" if totals.summed[0, at] > 1 else "below"
        _warn(table, int(totals.rows[at]), f"it equals the sum of the rows {side}")
    for at in ends if is_named and len(live) > 4 else ():
        own, rest = totals.amounts[at], np.nansum(totals.amounts[live[live != at]], axis=0)
        if (np.abs(own - rest) <= 0.3 * np.abs(rest)).all():
            if totals.columns_differ and np.isclose(own, rest, rtol=1e-12).sum() == len(own) - 1:
                raise _stale(table, int(totals.rows[at]), "it is as large as all other rows together")
            _warn(table, int(totals.rows[at]), "it is about as large as all other rows together")


def _is_a_stale_mean(totals: Totals, at: int, members: np.ndarray) -> bool:
    if len(members) < 2 or at < members[-1]:
        return False
    label = totals.table.label(int(totals.rows[at])).lower()
    mean = sums.statistics(totals.amounts[members])["mean"]
    return bool(
        labels.STATISTIC.fullmatch(label) and (np.abs(totals.amounts[at] - mean) <= np.abs(mean) / 10).all()
    )


def _stale(table: Table, row: int, sign: str) -> FileError:
    return table.refusal(
        row,
        f"{table.label(row)} is not the sum of the rows next to it, though {sign}. If it is no item, "
        f"leave it out with {table.grid.skip_option(row)}; if it is one, give it a name of its own.",
    )


def _warn(table: Table, row: int, reason: str) -> None:
    table.findings.rows.setdefault(row, Verdict("item", reason))
