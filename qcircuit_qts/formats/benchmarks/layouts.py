"""The layouts of the public benchmark collections, recognised by their shape.

Some of these files carry their own answer. It is never read, so that no search can see it.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.formats import numerals
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.formats.numerals import Column
from qcircuit_qts.formats.text import check_line_count
from qcircuit_qts.problem.knapsack import check_size

_LABELLED = re.compile(
    r"^[ \t\"]*n[ \t,;:=]+\d+[\s,;\"]*\n[ \t\"]*c[ \t,;:=]+\d", re.MULTILINE | re.IGNORECASE
)
_NUMBERS = re.compile(r"\s*\d+(?:\s+[-+]?[\d.][\d.,eE+-]*)*\s*")


@dataclass(frozen=True, slots=True)
class _Line:
    number: int
    fields: tuple[str, ...]

    @property
    def place(self) -> str:
        return f"line {self.number}"


def is_benchmark(text: str) -> bool:
    """A table has a header; these begin with labelled sizes, or with nothing but numbers."""
    lines = (match[0] for match in re.finditer(r"(?m)^[^\S\n]*[^\s#].*", text))
    first, second, *_ = (*(" ".join(line[:1000].split()[:20]) for line in islice(lines, 2)), "", "")
    is_year_over_header = len(re.findall(r"[^\W\d]{2,}", second)) > 1
    return bool(_LABELLED.search(text[:5000]) or (_NUMBERS.fullmatch(first) and not is_year_over_header))


def read_benchmark(text: str, options: Options) -> Draft:
    check_line_count(text)
    if _LABELLED.search(text[:5000]):
        delimiter = ";" if ";" in text else ","
        text = re.sub(rf"{delimiter} *(?={delimiter} *\d)", f"{delimiter}(empty)", text)
        return _pisinger_csv(_lines(re.sub(rf'[{delimiter}:="]', " ", text)), options)
    lines = _lines(text)
    shape = [len(line.fields) for line in lines[:2]]
    if shape[0] == 2:
        layout = _pisinger
    elif shape == [1, 1]:
        layout = _kplib
    elif shape == [1, 3] and lines[1].fields[0] in ("0", "1"):
        layout = _jooken
    else:
        return _or_library(lines, options)
    try:
        draft = layout(lines, options)
    except FileError as error:
        try:  # OR-Library's line breaks mean nothing, so it can begin like any other layout
            _or_library(lines, replace(options, instance=None))
        except FileError:
            raise error from None
        return _or_library(lines, options)
    pick_instance(1, options.instance, draft.notes)
    return draft


def _pisinger(lines: list[_Line], options: Options) -> Draft:
    """`n capacity`, n lines `profit weight`, and perhaps a line with a solution."""
    count = _count(lines[0], 0)
    if len(lines) == count + 2 and len(lines[-1].fields) == count and set(lines[-1].fields) <= {"0", "1"}:
        lines = lines[:-1]
    return _single(_items(lines[1:], count, lines[0], "profit weight"), 0, lines[0], options)


def _kplib(lines: list[_Line], options: Options) -> Draft:
    """`n`, `capacity`, n lines `profit weight`."""
    return _single(_items(lines[2:], _count(lines[0], 0), lines[0], "profit weight"), 0, lines[1], options)


def _jooken(lines: list[_Line], options: Options) -> Draft:
    """`n`, n lines `id profit weight`, `capacity`."""
    has_capacity = len(lines[-1].fields) == 1
    items = _items(lines[1 : len(lines) - has_capacity], _count(lines[0], 0), lines[0], "id profit weight")
    if not has_capacity:
        raise FileError(
            "the capacity should follow the last item. The file may be cut short.", lines[-1].place
        )
    return _single(items, 1, lines[-1], options)


def _pisinger_csv(lines: list[_Line], options: Options) -> Draft:
    """Each instance: a name, `n …`, `c …`, `z …`, `time …`, n lines `index,profit,weight,chosen`."""
    starts = [at for at, line in enumerate(lines) if line.fields[0].lower() == "n" and len(line.fields) == 2]
    instances = []
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        size, *rest = lines[start:end]
        if not rest or rest[0].fields[0].lower() != "c" or len(rest[0].fields) != 2:
            raise FileError("a line `c CAPACITY` should follow. The file may be cut short.", size.place)
        rows = [line for line in rest if line.fields[0].isdigit()]
        fields = "index profit weight" if rows and len(rows[0].fields) == 3 else "index profit weight chosen"
        instances.append((_items(rows, _count(size, 1), size, fields), rest[0]))
    if not instances:
        raise FileError("a line `n ITEMS` is missing.")
    notes: list[str] = []
    items, capacity = instances[pick_instance(len(instances), options.instance, notes)]
    draft = _single(items, 1, capacity, options)
    draft.notes += notes
    return draft


def _or_library(lines: list[_Line], options: Options) -> Draft:
    """The number of instances; for each `n m best`, n profits, m rows of n weights and m capacities."""
    tokens = [token for line in lines for token in line.fields]
    owners = [line for line in lines for _ in line.fields]

    def size(at: int) -> int:
        if at >= len(tokens):
            raise FileError("an instance is missing. The file may be cut short.", lines[-1].place)
        return _count(_Line(owners[at].number, (tokens[at],)), 0)

    def length(at: int) -> int:
        return 3 + size(at) + size(at) * size(at + 1) + size(at + 1)

    alone = len(lines[0].fields) == 3 and length(0) == len(tokens)  # one instance cut from a collection
    starts, end = [], int(not alone)
    for instance in range(1 if alone else size(0)):
        check_size(size(end), size(end + 1))
        starts.append(end)
        end += length(end)
        if end > len(tokens):
            raise FileError(
                f"instance {instance} promises {size(starts[-1])} items, "
                f"but lacks {end - len(tokens)} numbers. The file may be cut short.",
                owners[starts[-1]].place,
            )
    if end < len(tokens) or not starts:
        raise FileError(
            "this follows none of the known benchmark layouts.", owners[min(end, len(owners) - 1)].place
        )

    def column(start: int, count: int, is_weight: bool = True) -> Column:
        return Column(tokens[start : start + count], lambda index: owners[start + index].place, is_weight)

    notes: list[str] = []
    start = starts[pick_instance(len(starts), options.instance, notes)]
    n, m, first = size(start), size(start + 1), start + 3
    if m == 0:
        raise FileError("an instance needs at least one resource.", owners[start].place)
    rows = [column(first + n * (1 + resource), n) for resource in range(m)]
    return _draft([column(first, n, False), *rows, column(first + n + n * m, m)], options, notes)


def _lines(text: str) -> list[_Line]:
    numbered = enumerate(text.split("\n"), 1)
    return [
        _Line(at, fields) for at, line in numbered if (fields := tuple(line.split())) and fields[0][0] != "#"
    ]


def _count(line: _Line, field: int) -> int:
    text = line.fields[field]
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise FileError(f"{quoted(text)} should be a count, a whole number.", line.place)
    return int(text)


def _items(lines: list[_Line], count: int, promise: _Line, fields: str) -> list[_Line]:
    check_size(count, 1)
    width = len(fields.split())
    for line in lines:
        if len(line.fields) != width:
            raise FileError(f"expected `{fields}`, but found {quoted(' '.join(line.fields))}.", line.place)
    if len(lines) != count:
        advice = "The file may be cut short." if len(lines) < count else "Correct the count."
        raise FileError(f"{count} items are promised, but {len(lines)} are given. {advice}", promise.place)
    return lines


def _single(items: Sequence[_Line], first: int, capacity: _Line, options: Options) -> Draft:
    """Profit and weight stand side by side from field `first`, and the capacity ends its line."""
    profits, weights = (
        Column([line.fields[field] for line in items], lambda index: items[index].place, field > first)
        for field in (first, first + 1)
    )
    return _draft(
        [profits, weights, Column(capacity.fields[-1:], lambda _: capacity.place, True)], options, []
    )


def _draft(columns: list[Column], options: Options, notes: list[str]) -> Draft:
    mark = options.decimal or numerals.decimal_mark(columns, notes, point_is_usual=True)
    profits, *weights, capacity = (numerals.values(column, mark) for column in columns)
    return Draft(profits, weights, capacity, decimal=mark, notes=notes)
