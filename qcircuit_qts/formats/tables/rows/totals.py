"""Telling totals from items. Arithmetic decides, as a project may be called "Total recall"."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from qcircuit_qts._shared.arrays import Floats, Ints
from qcircuit_qts.formats.tables.layout import Table
from qcircuit_qts.formats.tables.rows import sums
from qcircuit_qts.formats.tables.rows.suspects import Sign, suspects

_MOST_LEVELS = 8  # of subtotals within subtotals
Found = dict[int, tuple[str, str]]  # by position: the role, and the reason


class Totals:
    """Takes the totals out of some rows, level by level. `live` holds the positions of those that remain."""

    def __init__(self, table: Table, rows: Sequence[int], amounts: Floats) -> None:
        self.table, self.rows, self.amounts = table, np.array(rows, np.int64), amounts
        self.signs = suspects(table, rows)
        self.live: Ints = np.arange(len(rows))
        self.trusted: set[Sign] = set()  # the signs that have proved to mark totals in this table
        self.summed = np.zeros((2, len(rows)), np.int64)  # how many rows above, and below, add up to each
        # Where all columns are equal, or nothing has a name, sums agree by chance too often.
        self.columns_differ = bool((amounts[:, 1:] != amounts[:, :1]).any())

    def take_out(self, found: Found) -> None:
        for at, (role, reason) in found.items():
            row = int(self.rows[at])
            label = self.table.label(row)
            self.table.skip(row, role, f"{label}, {reason}" if label.startswith('"') else reason)
        self.forget(list(found))

    def forget(self, positions: list[int]) -> None:
        for at in positions:
            self.signs.pop(at, None)
        self.live = self.live[~np.isin(self.live, positions)]

    def take_out_subtotals(self) -> None:
        for _ in range(_MOST_LEVELS):
            live = self.amounts[self.live]
            self.summed[0, self.live] = sums.rows_summed_above(live)
            self.summed[1, self.live] = sums.rows_summed_above(live[::-1])[::-1]
            found = self._marked() or (self._marked() if self._mark_a_pattern() else {})
            if not found:
                return
            self.take_out(found)

    def by_sign(self) -> Iterator[tuple[Sign, Ints, Ints, sums.Spans]]:
        """Each sign, the rows that show it, the rows that they may sum up, and the spans among those."""
        strong = [at for at, sign in self.signs.items() if sign.is_strong]
        for sign in Sign:
            if shown := sorted(at for at, own in self.signs.items() if own is sign):
                members = self.live[~np.isin(self.live, strong + shown)]
                yield (
                    sign,
                    np.array(shown),
                    members,
                    sums.spans(self.amounts, self.rows, members, np.array(shown)),
                )

    def _marked(self) -> Found:
        """The suspects that add up. A weak sign counts only if it is right for half of its rows."""
        found: Found = {}
        for sign, rows, members, spans in self.by_sign():
            summed = self.summed[:, rows].max(axis=0)
            is_total = spans.adding_up(fewest=2, loosely=sign.is_strong or sign is Sign.UNNAMED) | (
                summed > 1
            )
            is_lone_total = spans.adding_up(fewest=1) | (summed > 0)
            if sign is Sign.FORMULA:
                found |= dict.fromkeys(rows.tolist(), ("total", "whose formulas sum up other rows"))
            elif sign is Sign.STATISTIC:
                found |= self._statistics(rows, members, spans)
            elif (
                sign.is_strong
                or sign in self.trusted
                or (is_total.any() and 2 * is_lone_total.sum() >= len(rows))
            ):
                is_void = np.isnan(self.amounts[rows]).all(axis=1) & sign.is_strong
                totals = rows[is_total | is_lone_total | is_void].tolist()
                found |= {at: ("total", self._sum_of(at)) for at in totals}
                self.trusted.update([sign] if totals else [])
        return found

    def _sum_of(self, at: int) -> str:
        above, below = self.summed[:, at].tolist()
        count, side = (above, "above") if above >= below else (below, "below")
        return f"the sum of the {count} rows {side}" if count > 1 else "a total"

    def _statistics(self, rows: Ints, members: Ints, spans: sums.Spans) -> Found:
        @cache
        def known(start: int, stop: int) -> dict[str, Floats]:
            return sums.statistics(self.amounts[members[start:stop]])

        found: Found = {}
        for at, starts, stops in zip(rows.tolist(), spans.starts.tolist(), spans.stops.tolist(), strict=True):
            groups = [(starts[span], stops[span]) for span in (4, 0, 1) if stops[span] - starts[span] > 1]
            names = (sums.statistic_of(self.amounts[at], known(*group)) for group in groups)
            if name := next(filter(None, names), None):
                found[at] = "statistic", f"the {name} of other rows"
        return found

    def _mark_a_pattern(self) -> bool:
        """Subtotals that nothing marks show by dividing the table into groups, each of which adds up."""
        if self.table.roles.name is None or not self.columns_differ or Sign.PLACE in self.trusted:
            return False
        for order, summed in ((self.live, self.summed[1]), (self.live[::-1], self.summed[0])):
            sizes, heads, end = summed[order], [], 0  # in this order, a subtotal comes before its group
            for head in np.flatnonzero(sizes).tolist():
                if head >= end:
                    heads.append(head)
                    end = head + int(sizes[head]) + 1
            covered, groups = int(sizes[heads].sum()) + len(heads), int((sizes[heads] > 1).sum())
            if (groups > 1 and 2 * covered > len(order)) or (
                groups and len(heads) > 1 and covered == len(order)
            ):
                following = [head + sizes[head] + 1 for head in heads]
                places = [at for at in (0, *heads, *following) if at < len(order)]
                self.signs |= dict.fromkeys(order[places].tolist(), Sign.PLACE)
                self.trusted.add(Sign.PLACE)
                return True
        return False
