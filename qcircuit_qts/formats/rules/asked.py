"""The rules that options ask for, as the command line spells them or as plain Python values."""

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from qcircuit_qts import rules
from qcircuit_qts._shared.printable import listing, quoted, several
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats.capacities import typed_amount
from qcircuit_qts.formats.draft import Draft
from qcircuit_qts.formats.rules.items import Items, groups, plain
from qcircuit_qts.formats.tables.columns.words import called
from qcircuit_qts.problem.labels import Labels, suggestion
from qcircuit_qts.problem.rules import Count, Rule

Item = str | int
Span = int | str | tuple[int | None, int | None] | range  # 4, "3..5" or (3, None)

_SPAN = re.compile(
    r"(?P<exactly>\d{1,18})|(?P<least>\d{0,18})(?:\.\.\.?|…|(?<=\d)[-–](?=\d))(?P<most>\d{0,18})"
)


@dataclass(frozen=True)
class Asked:
    must: Any = None
    never: Any = None
    count: Any = None
    per: Any = None
    minimum: Any = None
    ignore: Any = None
    synergies: Any = None

    def rules(self, draft: Draft) -> list[Rule]:
        items, found = Items(draft), []
        for option, labels, make in (("--must", self.must, rules.must), ("--never", self.never, rules.never)):
            with _about(option):
                if chosen := [item for label in listed(labels) for item in _items(label, items, draft)]:
                    found.append(make(chosen))
        with _about("--count"):
            found += [] if self.count is None else [counted(self.count)]
        with _about("--per"):
            found += _quotas(self._per(), draft)
        with _about("--minimum"):
            found += [least_use(column, amount, draft) for column, amount in _pairs(self.minimum)]
        return found

    def grouping_columns(self, draft: Draft) -> set[int]:
        """Which of the draft's other columns `per` names."""
        with _about("--per"):
            return {_column_and_value(key, draft)[0] for key, _ in self._per()}

    def _per(self) -> Iterator[tuple[Any, Any]]:
        for key, span in _pairs(self.per):
            if key is None:
                raise InputError(f"{quoted(span)} needs a column and a number, as in: Region=1..3")
            if isinstance(span, Mapping):
                yield from (((key, value), own_span) for value, own_span in span.items())
            else:
                yield key, span


def listed(given: Any) -> list[Any]:
    """One value, several or none."""
    if isinstance(given, Set):
        return sorted(given, key=repr)
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return list(given)
    return [] if given is None else [given]


def counted(span: Any, items: Iterable[int] | None = None, label: str | None = None) -> Count:
    if isinstance(span, str):
        parts = _SPAN.fullmatch(span.replace(" ", ""))
        if not parts or not any(parts.groups()):
            raise InputError(f"{quoted(span)} is no number of items. Write it like 4, 3..5, 3.. or ..5.")
        ends = (parts["exactly"] or parts[end] for end in ("least", "most"))
        least, most = (int(end) if end else None for end in ends)
    elif isinstance(span, range) and span.step == 1:
        least, most = span.start, span.stop - 1
    else:
        least, most = span if isinstance(span, tuple | list) and len(span) == 2 else (span, span)
    if isinstance(least, int) and isinstance(most, int) and least > most:
        raise InputError(f"at least {least} is more than at most {most}. Give the lower number first.")
    rule = rules.count(items, at_least=least, at_most=most)
    assert isinstance(rule, Count)
    return replace(rule, label=label)


def least_use(column: Any, amount: Any, draft: Draft) -> Rule:
    names = [str(name) for name in listed(draft.resources)]
    if column is None and len(draft.weights) > 1 and names:
        raise InputError(f"say of which resource, as in: {quoted(f'{names[0]}={amount}')}")
    if isinstance(column, str) and len(found := called(names, column)) == 1:
        resource = found[0]
    elif isinstance(column, str) and (names or not re.fullmatch("[0-9]{1,9}", column)):
        there = f"There are {listing([*map(quoted, names)])}" if names else "Give its position from 0"
        advice = " A column becomes one with --capacity COLUMN=LIMIT." if draft.by_column else ""
        raise InputError(f"no resource is called {quoted(column)}. {there}.{advice}")
    else:
        position = int(column) if isinstance(column, str) else column or 0
        resource = Labels(len(draft.weights), None, "resource").position(position)
    if isinstance(amount, str):
        amount = typed_amount(amount, draft, resource, "the amount")
    return rules.minimum(amount, resource)


@contextmanager
def _about(option: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def _items(label: Any, items: Items, draft: Draft) -> list[int]:
    if not isinstance(label, str):
        return [Labels(items.count, None).position(label)]
    if (item := items.find(label)) is not None:
        return [item]
    if not label.strip().isdigit():
        return items.several(label) or [items.one(label)]
    item = items.one(label.strip(), by_position=True)
    if items.names:
        draft.notes.append(f"Took {item} as a position from 0, which is {items.shown(item)}.")
    return [item]


def _pairs(given: Any) -> list[tuple[Any, Any]]:
    """A dictionary, or texts such as KEY=VALUE. A value by itself has the key None."""
    if isinstance(given, Mapping):
        return list(given.items())
    parted = (part.rpartition("=") if isinstance(part, str) else ("", "", part) for part in listed(given))
    return [(key.strip() or None, value) for key, _, value in parted]


def _quotas(asked: Iterable[tuple[Any, Any]], draft: Draft) -> list[Rule]:
    """A quota for one value takes the place of its column's general one."""
    spans = [(*_column_and_value(key, draft), span) for key, span in asked]
    singled_out = {(column, plain(value)) for column, value, _ in spans if value is not None}
    quotas: list[Rule] = []
    for column, value, span in spans:
        title, cells = draft.columns[column]
        members = groups(cells)
        if value is None:
            values = [known for known in members if (column, plain(known)) not in singled_out]
            if outside := len(cells) - sum(map(len, members.values())):
                draft.notes.append(f"No quota counts the {several(outside, 'item')} without {quoted(title)}.")
        elif not (values := [known for known in members if plain(known) == plain(value)]):
            advice = suggestion(value, list(members)) or f" There are {listing([*map(quoted, members)])}."
            raise InputError(f"no item has {quoted(value)} in column {quoted(title)}.{advice}")
        quotas += [counted(span, members[known], f"{title} {quoted(known)}") for known in values]
    return quotas


def _column_and_value(key: Any, draft: Draft) -> tuple[int, str | None]:
    """Of COLUMN or COLUMN:VALUE, either of which may hold a colon too."""
    titles = [title for title, _ in draft.columns]
    readings: list[tuple[str, str | None]]
    if isinstance(key, tuple) and len(key) == 2:
        readings = [(str(key[0]), str(key[1]))]
    else:
        key = str(key)
        cuts = [(key[: colon.start()], key[colon.end() :].strip()) for colon in re.finditer(":", key)]
        is_whole = not cuts or plain(key) in map(plain, titles)
        readings = [(key, None)] if is_whole else [*cuts]
    for title, value in readings:
        if len(found := called(titles, title)) == 1:
            return found[0], value
    there = (
        f"Choose among {listing([*map(quoted, titles)])}." if titles else "The input has none to group by."
    )
    raise InputError(f"no single column besides the names and amounts is {quoted(readings[0][0])}. {there}")
