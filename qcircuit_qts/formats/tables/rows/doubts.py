"""The suspect rows that do not add up. A likely stale total gets a question, and the rest a warning."""

from collections import defaultdict

import numpy as np

from qcircuit_qts._shared.arrays import Floats, Ints
from qcircuit_qts._shared.printable import listing
from qcircuit_qts.formats.draft import FileError, Verdict
from qcircuit_qts.formats.tables.layout import Table
from qcircuit_qts.formats.tables.rows import labels, sums
from qcircuit_qts.formats.tables.rows.groups import Fit
from qcircuit_qts.formats.tables.rows.suspects import Sign
from qcircuit_qts.formats.tables.rows.totals import Totals

_FAINT = (Sign.PROMINENT, Sign.SPARSE)
_MOST_WARNINGS = 5
_MOST_FOLDED = 10_000  # names; a longer table was not typed, so its repeats agree in case


def settle(totals: Totals) -> None:
    if len(totals.live) == 0:
        return
    _settle_the_divided(totals)
    for sign, rows, members, spans in totals.by_sign():
        for at in rows[_are_stale(totals, sign, rows, members, spans)][:1]:
            raise _stale(totals, at, sign.value)
        is_odd = spans.nearly_adding_up() | (spans.outweighing() & (sign is Sign.PROMINENT))
        for at in rows[is_odd] if sign in (*_FAINT, Sign.PLACE) else rows:
            _warn(totals.table, int(totals.rows[at]), f"{sign.value}, but it does not add up")
    _settle_what_follows_the_total(totals)
    _settle_the_unmarked(totals)


def warn_of_items(table: Table, rows: list[int], names: list[str] | None) -> None:
    """Of rows that are repeated, hidden or struck out, and of those that `settle` has doubted."""
    marks = table.grid.rows
    for lines, what in ((marks.hidden, "it is hidden"), (marks.struck, "it is struck out")):
        for row in sorted(lines.intersection(rows)) if lines else ():
            _warn(table, row, what)
    if names and len(names) <= _MOST_FOLDED:
        names = list(map(str.casefold, names))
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


def _are_stale(totals: Totals, sign: Sign, rows: Ints, members: Ints, spans: sums.Spans) -> np.ndarray:
    """The more forceful the sign, the less the numbers need to show."""
    is_near, is_heavy, is_trusted = spans.nearly_adding_up(), spans.outweighing(), sign in totals.trusted
    if sign is Sign.STATISTIC:
        return np.array([_is_a_stale_statistic(totals, at, members) for at in rows.tolist()])
    if sign is Sign.TOTAL:
        names = (totals.table.label(row).lower() for row in totals.rows[rows])
        is_a_subtotal = np.array([bool(labels.SUBTOTAL.search(name)) for name in names])
        is_stale = is_near | is_heavy | is_a_subtotal | (rows == totals.live[-1]) | bool(totals.trusted)
        return np.asarray(is_stale & (len(members) > 0))
    if sign is Sign.ENDS_IN_TOTAL or (sign is Sign.BEGINS_WITH_TOTAL and is_trusted):
        return np.asarray(is_near | is_heavy | is_trusted)
    if is_trusted:
        return np.asarray(is_near | (is_heavy & (sign not in (*_FAINT, Sign.PLACE, Sign.MENTION))))
    is_likely = is_near | (is_heavy & (len(rows) > 1 and is_heavy.all()))
    return np.asarray(is_likely & (2 * is_likely.sum() >= len(rows) and sign not in _FAINT))


def _is_a_stale_statistic(totals: Totals, at: int, members: Ints) -> bool:
    label = totals.table.label(int(totals.rows[at])).lower()
    if len(members) < 2 or at < members[-1] or not labels.STATISTIC.fullmatch(label):
        return False
    mean = sums.statistics(totals.amounts[members])["mean"]
    return Sign.STATISTIC in totals.trusted or _is_within(0.1, totals.amounts[at], mean)


def _settle_the_divided(totals: Totals) -> None:
    """The rows fall into groups, some of whose subtotals are off."""
    for heads in totals.divisions():
        fits = sorted(heads.values())
        signs = {totals.signs.get(at) for at in heads}
        are_marked = heads.keys() == {at for at, sign in totals.signs.items() if sign in signs}
        is_telling = len(totals.live) > 3 * len(heads) and (fits[0] is Fit.EXACT or fits[-1] < Fit.NEAR)
        for at in sorted(at for at, fit in heads.items() if fit > Fit.ROUNDED):
            if is_telling or are_marked:
                raise _stale(totals, at, totals.signs.get(at, Sign.PLACE).value)
            if len(heads) > 2 and len(totals.live) >= 4 * len(heads):
                _warn(totals.table, int(totals.rows[at]), "it is near the sum of a group of rows")


def _settle_what_follows_the_total(totals: Totals) -> None:
    """Rows below the one total of a table were added late, or are something else."""
    table, rows = totals.table, totals.rows[totals.live]
    found = [row for row, verdict in table.findings.rows.items() if verdict.role == "total"]
    if not found or not rows[0] < min(found) < rows[-1]:
        return
    label, first = table.label(min(found)).lower(), int(rows[rows > min(found)][0])
    if not labels.TOTAL.fullmatch(label) or labels.SUBTOTAL.search(label) or first in table.kept:
        return
    between = [table.findings.rows.get(row, ("",))[0] for row in range(min(found) + 1, first)]
    is_only_total = max(found) < first
    if "header" in between or (between and is_only_total):
        if not table.options.area and sum(row > rows[-1] for row in found) < 2:  # else one is over all
            raise table.refusal(
                first,
                f"{table.label(first)} stands apart, below the table's total. If the table ends there, say "
                f"so with {table.range_up_to(min(found))}; if not, add {table.grid.keep_option(first)}.",
            )
    elif is_only_total:
        _warn(table, first, "it stands below the table's total")


def _settle_the_unmarked(totals: Totals) -> None:
    table, live = totals.table, totals.live
    ends = np.setdiff1d(live[[0, -1]], totals.kept).astype(int)
    is_named = table.roles.name is not None
    for at, statistic in totals.coincidences.items():
        _warn(table, int(totals.rows[at]), f"it equals {statistic}")
    # In a long table, some rows equal the sum of their neighbours by chance.
    by_chance = live[totals.summed[:, live].max(axis=0) > 1]
    for at in by_chance if is_named and len(by_chance) <= _MOST_WARNINGS else np.intersect1d(by_chance, ends):
        side = "above" if totals.summed[0, at] > 1 else "below"
        _warn(table, int(totals.rows[at]), f"it equals the sum of the rows {side}")
    for at in ends if is_named and len(live) > 4 else ():
        own, others = totals.amounts[at], totals.amounts[live[live != at]]
        if _is_within(0.3, own, np.nansum(others, axis=0)):
            reason = "it is about as large as all other rows together"
            if totals.columns_differ and _is_marked(totals, at):
                raise _stale(totals, at, reason)
            _warn(table, int(totals.rows[at]), reason)


def _is_marked(totals: Totals, at: int) -> bool:
    """Size alone is no reason to ask, since one real project may outweigh all the rest."""
    return list(totals.signs) == [at] or totals.signs.get(at, Sign.SPARSE) is not Sign.SPARSE


def _is_within(share: float, amounts: Floats, of: Floats) -> bool:
    return bool((np.abs(amounts - of) <= share * np.abs(of)).all())


def _stale(totals: Totals, at: int, sign: str) -> FileError:
    table, row = totals.table, int(totals.rows[at])
    return table.refusal(
        row,
        f"{table.label(row)} is not the sum of the rows next to it, though {sign}. If it is no item, "
        f"leave it out with {table.grid.skip_option(row)}; if it is one, add {table.grid.keep_option(row)}.",
    )


def _warn(table: Table, row: int, reason: str) -> None:
    if row not in table.kept:
        table.findings.rows.setdefault(row, Verdict("item", reason))
