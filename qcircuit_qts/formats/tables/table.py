"""From the rows of a spreadsheet to a problem."""

import re
from collections import Counter
from collections.abc import Callable

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.printable import listing, quoted
from qcircuit_qts.formats import numerals
from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.numerals import Column, Row
from qcircuit_qts.formats.tables import headers
from qcircuit_qts.formats.tables.remarks import skipped_note, text_of, without_remarks
from qcircuit_qts.formats.tables.totals import without_totals
from qcircuit_qts.problem.knapsack import check_size

HEADER_SEARCH = 200  # rows


def check_row(at: int, length: int) -> None:
    if length > limits.COLUMNS:
        raise FileError(f"there are more columns than the limit of {limits.COLUMNS:,}.", f"row {at + 1}")
    if at > 3 * limits.ITEMS:  # empty ones included
        raise FileError(f"the table has more rows than the limit of {limits.ITEMS:,} items allows.")


def check_cells(count: int) -> None:
    if count > limits.CELLS:
        raise FileError(f"the table has more cells than the limit of {limits.CELLS:,}.")


def find_header(rows: list[Row], options: Options) -> int | None:
    """The last row that names the columns before the numbers begin. A title may name them too."""
    found = None
    for at, row in enumerate(rows[:HEADER_SEARCH]):
        if headers.is_header(row, options):
            found = at
        elif found is not None and text_of(row):
            break
    return found


def read_table(rows: list[Row], options: Options, *, delimiter: str | None = None) -> Draft:
    """`rows` holds stripped cells, and every row of the sheet, so that positions are row numbers."""
    header_at = find_header(rows, options)
    if header_at is None:
        header_at = _likeliest_header(rows, options)
    header = rows[header_at]
    roles = headers.assign(header, options)
    if delimiter:
        _check_row_lengths(rows, header_at, roles)
    skipped = {at: quoted(text) for at, row in enumerate(rows[:header_at]) if (text := text_of(row))}
    check_size(0, len(roles.weights))
    check_cells(len(rows) * len(header))
    rows = _padded(rows, len(header))
    positions = without_remarks(rows, header_at, roles, skipped)
    spare = [column for column in range(len(header)) if column not in (*roles.numeric, roles.name)]
    if roles.name is None and positions:
        texts = (
            c for c in spare if rows[positions[0]][c] != "" and not numerals.is_number(rows[positions[0]][c])
        )
        roles = headers.Roles(roles.profit, roles.weights, next(texts, None))

    def columns(positions: list[int]) -> list[Column]:
        return [
            _column(rows, positions, c, header[c], is_weight=c != roles.profit or c in roles.weights)
            for c in roles.numeric
        ]

    notes: list[str] = []
    mark = options.decimal or numerals.decimal_mark(
        columns(positions),
        notes,
        spare=(rows[at][column] for at in positions[:1000] for column in spare),
        point_is_usual=delimiter == ",",  # where commas part the cells, they are not the decimal mark
    )
    positions = without_totals(rows, positions, roles, mark, skipped, notes)
    check_size(len(positions), len(roles.weights))
    profits, *weights = (numerals.values(column, mark) for column in columns(positions))
    texts_of = [" ".join(str(rows[at][c]) for at in [*positions[:9], header_at]) for c in roles.numeric]
    signs = [numerals.currency_in(text) for text in texts_of]
    return Draft(
        profits,
        weights,
        names=None if roles.name is None else [str(rows[at][roles.name]) for at in positions],
        resources=[str(header[column]) for column in roles.weights],
        by_column=True,
        decimal=mark,
        columns=[
            (str(header[c]), [rows[at][c] for at in positions])
            for c in spare
            if header[c] and c != roles.name
        ],
        profit_header=str(header[roles.profit]),
        profit_currency=signs[0],
        currencies={resource: sign for resource, sign in enumerate(signs[1:]) if sign},
        notes=[_columns_note(header, roles), *([skipped_note(skipped)] if skipped else []), *notes],
    )


def read_rows(rows: list[Row], options: Options, place: Callable[[int], str]) -> Draft:
    """Rows that surely are a header and then items. `place` names a row; the header is row 0."""
    try:
        return read_table(rows, options, delimiter=",")
    except FileError as error:
        named = re.sub(r"^row (\d+)", lambda row: place(int(row[1]) - 1), error.place)
        raise FileError(str(error), named) from None


def _likeliest_header(rows: list[Row], options: Options) -> int:
    """The row to ask about, when none names all the columns."""

    def likelihood(at: int) -> tuple[bool, int, int]:
        words = sum(cell != "" and not numerals.is_number(cell) for cell in rows[at])
        return words > 1, headers.roles_found(rows[at], options), words

    return max(range(min(len(rows), HEADER_SEARCH)), key=likelihood)


def _check_row_lengths(rows: list[Row], header_at: int, roles: headers.Roles) -> None:
    """A delimiter inside an unquoted name or number shifts the cells that follow it."""
    width = len(rows[header_at])
    usual = Counter(len(row) for row in rows[header_at:] if row).most_common(1)[0][0]
    for at in range(header_at + 1, len(rows)):
        row = rows[at]
        if len(row) > width and not str(row[0]).startswith("#"):
            last_is_spare = width - 1 not in roles.numeric
            if any(row[width:]) or (len(row) > usual and last_is_spare and row[width - 1]):
                raise FileError(
                    f"there are {len(row)} cells, but the header has {width}. "
                    "Put quotes around a name or number that contains the delimiter.",
                    f"row {at + 1}",
                )


def _padded(rows: list[Row], width: int) -> list[Row]:
    blank = [""] * width
    return [row if len(row) == width else [*row, *blank][:width] if row else blank for row in rows]


def _column(rows: list[Row], positions: list[int], column: int, title: object, *, is_weight: bool) -> Column:
    cells = [rows[at][column] for at in positions]
    return Column(cells, lambda index: f"row {positions[index] + 1}, column {quoted(title)}", is_weight)


def _columns_note(header: Row, roles: headers.Roles) -> str:
    used = [
        f"profit {quoted(header[roles.profit])}",
        f"weight {', '.join(quoted(header[c]) for c in roles.weights)}",
    ]
    if roles.name is not None:
        used.append(f"name {quoted(header[roles.name])}")
    unused = [
        quoted(title)
        for c, title in enumerate(header)
        if title != "" and c not in (*roles.numeric, roles.name)
    ]
    return f"Columns used: {'; '.join(used)}." + (f" Not used: {listing(unused)}." if unused else "")
