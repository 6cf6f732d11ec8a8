"""Synergies from a table of their own, from a column of the items' table, or from Python values."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from qcircuit_qts._shared.printable import listing, quoted, several
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats import numerals
from qcircuit_qts.formats.cells import Cell, is_dash, is_number, is_percentage, reading, shown, text_of
from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.rules.items import Items
from qcircuit_qts.formats.tables.columns.words import folded, meaning
from qcircuit_qts.formats.tables.grid import Grid
from qcircuit_qts.formats.tables.rows.labels import REMARK, TOTAL
from qcircuit_qts.problem.labels import Labels

Pairs = dict[tuple[int, int], Any]
_SAMPLE = 200  # rows
_SHAPE = "Give two items and a value in each row."
_IN_A_CELL = re.compile(r"\s*(.+?)\s*=\s*([^=;]+?)\s*(?:;|$)", re.DOTALL)


class _Entry(NamedTuple):
    first: str | int  # a label, or a position
    second: str | int
    value: Cell
    place: str


def of_grid(grid: Grid, items: Items, options: Options, notes: list[str]) -> Pairs:
    """Two items and a value in each row, or a matrix with items along both sides."""
    rows = [at for at, row in enumerate(grid.cells) if text_of(row)]
    top = next((at for at in rows[:10] if _heads_a_matrix(grid, at, items)), None)
    entries = list(_listed(grid, rows, items) if top is None else _of_matrix(grid, top, items))
    cells = [0 if is_dash(entry.value) else entry.value for entry in entries]
    column = numerals.Column(cells, lambda at: entries[at].place)
    for entry in (entry for entry in entries if is_percentage(entry.value)):
        raise FileError(
            f"{quoted(shown(entry.value))} is a percentage. Give the amount instead.", entry.place
        )
    mark = options.decimal or numerals.decimal_mark([column], notes, point_is_usual=grid.delimiter == ",")
    values = numerals.values(column, mark)
    return _pairs(
        [entry._replace(value=value) for entry, value in zip(entries, values, strict=True)], items, notes
    )


def of_column(draft: Draft, index: int, items: Items, place: Callable[[int], str]) -> Pairs | None:
    """As a written CSV file has them: CRM rollout = 40; Shop = -25"""
    filled = {item: text for item, cell in enumerate(draft.columns[index][1]) if (text := shown(cell))}
    if not any("=" in text for text in filled.values()):
        return None
    entries = []
    for item, text in filled.items():
        found = [(label, reading(value, ".")) for label, value in _IN_A_CELL.findall(text)]
        if _IN_A_CELL.sub("", text) or any(value is None for _, value in found):
            raise FileError(
                f"{quoted(text)} is no list of synergies, such as: CRM = 40; Shop = -25", place(item)
            )
        entries += [_Entry(item, label, value or 0, place(item)) for label, value in found]
    return _pairs(entries, items, draft.notes)


def of_values(given: Any, items: Items) -> Any:
    """A dictionary or triples may name items by ID. A matrix is left to `Knapsack`."""
    if isinstance(given, list | tuple) and given and all(_is_a_triple(part) for part in given):
        named = any(isinstance(label, str) for part in given for label in part[:2])
        if named or (len(given), items.count) != (3, 3):
            return _pairs(
                (_Entry._make((*part, f"synergies[{at}]")) for at, part in enumerate(given)), items, []
            )
    if not isinstance(given, Mapping) or not all(isinstance(key, tuple) and len(key) == 2 for key in given):
        return given
    return _pairs((_Entry._make((*pair, value, "synergies")) for pair, value in given.items()), items, [])


def _is_a_triple(part: object) -> bool:
    return isinstance(part, list | tuple) and len(part) == 3


def _pairs(entries: Iterable[_Entry], items: Items, notes: list[str]) -> Pairs:
    pairs: Pairs = {}
    places: dict[tuple[int, int], str] = {}
    known: dict[str | int, int] = {}
    positions, repeats = Labels(items.count, None), 0
    for one, other, value, place in entries:
        labels = one, other
        try:
            for label in (label for label in labels if label not in known):
                known[label] = items.one(label) if isinstance(label, str) else positions.position(label)
        except InputError as error:
            raise FileError(
                str(error) if "" not in labels else f"an item is missing. {_SHAPE}", place
            ) from None
        first, second = sorted(known[label] for label in labels)
        pair = first, second
        if first == second:
            raise FileError(f"{items.shown(first)} is paired with itself. Add that to its profit.", place)
        if pair in pairs and pairs[pair] != value:
            raise FileError(
                f"{items.shown(first)} with {items.shown(second)} is worth {value} here, "
                f"but {pairs[pair]} in {places[pair]}. A pair counts once: give it one value.",
                place,
            )
        repeats += pair in pairs
        pairs[pair], places[pair] = value, place
    if repeats:
        notes.append(f"Found {several(repeats, 'pair')} twice with the same value; a pair counts once.")
    return pairs


def _listed(grid: Grid, rows: list[int], items: Items) -> Iterator[_Entry]:
    width = max((len(grid.cells[at]) for at in rows[:_SAMPLE]), default=0)
    samples = [[cell for at in rows[:_SAMPLE] if (cell := grid.cell(at, c)) != ""] for c in range(width)]
    numbered = [at for at in rows if any(map(is_number, grid.cells[at]))]
    if not numbered and len(rows) < 2:
        return  # a header, and nothing yet

    def naming(column: int) -> tuple[int, int]:
        cells = samples[column]
        named = sum(items.knows(shown(cell)) or (not items.names and is_number(cell)) for cell in cells)
        return named, sum(not is_number(cell) for cell in cells)

    filled = [column for column in range(width) if samples[column]]
    if len(filled) < 3:
        raise FileError(f"there are fewer than three columns. {_SHAPE}")
    ranked = sorted(filled, key=naming, reverse=True)
    if not naming(ranked[1])[0]:  # the names are unknown, which is the fault to report
        ranked.sort(key=lambda column: naming(column)[1], reverse=True)
    one, other = sorted(ranked[:2])

    def names_an_item(at: int) -> bool:
        labels = [shown(grid.cell(at, column)) for column in (one, other)]
        if any(map(is_number, grid.cells[at])):
            return all(labels) or any(map(items.knows, labels))
        is_a_header = any(_heads_the_values(shown(cell)) for cell in grid.cells[at])
        return all(labels) and any(map(items.knows, labels)) and not is_a_header

    first = next((at for at in rows if names_an_item(at)), rows[-1])
    above = len(grid.cells[first - 1]) if first else 0
    header_width = above if above > 2 else len(grid.cells[first])
    rest = [c for c in filled if c not in (one, other)]
    value = _value_column(grid, first, [c for c in rest if c < header_width] or rest, samples)
    for at in (at for at in rows if at >= first):
        labels, cell = [shown(grid.cell(at, column)) for column in (one, other)], grid.cell(at, value)
        is_no_pair = not all(labels) and not any(map(items.knows, labels))
        if is_no_pair and (
            cell == "" or TOTAL.fullmatch(folded(" ".join(labels))) or REMARK.match(labels[0])
        ):
            continue
        if grid.delimiter and any(grid.cells[at][header_width:]):
            advice = "Put quotes around a name or number that contains the delimiter."
            raise FileError(f"there are more cells than in the first row. {advice}", grid.row_name(at))
        yield _Entry(labels[0], labels[1], cell, grid.row_name(at))


def _value_column(grid: Grid, first_row: int, columns: list[int], samples: list[list[Cell]]) -> int:
    titles = {column: shown(grid.cell(first_row - 1, column)) for column in columns}
    numeric = [c for c in columns if any(is_number(cell) for cell in samples[c])] or columns[:1]
    numeric = [c for c in numeric if titles[c] != "#" and not meaning(titles[c], "name")] or numeric
    titled = [c for c in numeric if _heads_the_values(titles[c])]
    if len(found := titled or numeric) > 1:
        shown_titles = listing([quoted(titles[c]) if titles[c] else grid.column_name(c) for c in found])
        raise FileError(f"{shown_titles} could each be the pair's value. Keep one of them.")
    return found[0]


def _heads_the_values(title: str) -> bool:
    return bool(meaning(title, "profit") or re.search("s[iy]nerg|bonus", folded(title)))


def _heads_a_matrix(grid: Grid, at: int, items: Items) -> bool:
    """Items follow a corner that is none, and the rows below begin with the same items."""
    corner, *rest = map(shown, grid.cells[at])
    labels = set(filter(items.knows, rest))
    if items.knows(corner) or len(labels) < 2 or len(labels) < sum(map(bool, rest)) - 1:
        return False
    below = {shown(next(cell for cell in row if cell != "")) for row in grid.cells[at + 1 :] if text_of(row)}
    return len(below & labels) >= max(2, len(labels) - 1) and not any(map(is_number, set(rest) - labels))


def _of_matrix(grid: Grid, top: int, items: Items) -> Iterator[_Entry]:
    header = grid.cells[top]
    columns = [column for column, cell in enumerate(header) if column and items.knows(shown(cell))]
    for at in range(top + 1, len(grid.cells)):
        for column in columns:
            cell, own = grid.cell(at, column), shown(grid.cell(at, columns[0] - 1))
            is_nothing = cell == "" or is_dash(cell) or shown(cell) in ("0", "x", "X")
            if not is_nothing:
                yield _Entry(own, shown(header[column]), cell, f"cell {grid.address(at, column)}")
