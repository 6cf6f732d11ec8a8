"""A list of records, one for each item. It is a table whose headers are the keys."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.printable import listing, quoted
from qcircuit_qts.formats.cells import Cell, Row
from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.json_files.syntax import is_records, shown
from qcircuit_qts.formats.tables.table import read_rows
from qcircuit_qts.problem.knapsack import check_size


def records_key(document: dict[str, Any]) -> str | None:
    """The key under which an object holds its records, if it does."""
    keys = [key for key, value in document.items() if is_records(value) and key not in ("rules", "synergies")]
    if len(keys) > 1 and "items" not in keys:
        raise FileError(f'{listing([*map(quoted, keys)])} could each be the items. Call that list "items".')
    return "items" if "items" in keys else next(iter(keys), None)


def records_draft(records: list[Any], capacity: Any, options: Options) -> Draft:
    """A capacity that is an object, such as {"cost": 900, "staff": 12}, says which keys are the weights."""
    check_size(len(records), 1)
    for at, record in enumerate(records):
        if not isinstance(record, dict):
            raise FileError(f"expected an object like the others, but found {shown(record)}.", _place(at + 1))
    keys = list({key: None for record in records for key in record})
    if len(keys) > limits.COLUMNS or len(keys) * len(records) > limits.CELLS:
        raise FileError(
            f"the records are over the limit of {limits.COLUMNS:,} keys or {limits.CELLS:,} cells."
        )
    if isinstance(capacity, dict) and not options.resources:
        options = replace(options, resources=tuple(capacity))
    rows: list[Row] = [[key.strip() for key in keys]]
    rows += ([_cell(record.get(key)) for key in keys] for record in records)
    return read_rows(rows, options, _place)


def _place(row: int) -> str:
    return f"record {row}" if row else "the records' keys"


def _cell(value: Any) -> Cell:
    """As a spreadsheet would hold it."""
    if isinstance(value, str):
        return value.strip()
    if value is None or (isinstance(value, Decimal) and value.is_nan()):  # as pandas writes a gap
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):  # of the items that this one depends on, for example
        return "; ".join(str(_cell(entry)) for entry in value)
    return (
        value
        if isinstance(value, int) or (isinstance(value, Decimal) and value.is_finite())
        else shown(value)
    )
