"""Reading a problem or a result, whatever the file is called."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.printable import listing, printable, quoted
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats import json_files, numerals, text
from qcircuit_qts.formats.benchmarks import layouts as benchmarks
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.formats.rules.asked import Asked, Item, Span
from qcircuit_qts.formats.tables import workbook
from qcircuit_qts.formats.tables.delimited import read_delimited
from qcircuit_qts.problem.knapsack import Knapsack, set_origin
from qcircuit_qts.problem.origin import Origin
from qcircuit_qts.problem.scaled import Number
from qcircuit_qts.solving.result import Result

Limit = Number | str


def read(
    path: str | os.PathLike[str],
    *,
    capacity: Limit | Iterable[Limit] | Mapping[str, Limit] | None = None,
    profit: str | None = None,
    name: str | None = None,
    instance: int | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    columns: str | Iterable[str] | None = None,
    must: Item | Iterable[Item] | None = None,
    never: Item | Iterable[Item] | None = None,
    count: Span | None = None,
    per: str | Iterable[str] | Mapping[str, Span | Mapping[str, Span]] | None = None,
    minimum: Limit | Iterable[Limit] | Mapping[str, Limit] | None = None,
) -> Knapsack:
    """Read a table (CSV, TSV or xlsx), JSON, or a benchmark file. The problem's `notes` say how it was read.

    Args:
        path: The file, or "-" for standard input.
        capacity: A limit, or limits by column such as `{"cost": 900, "staff": 12}`. It replaces the file's.
        profit: The header of the profit column.
        name: The header of the column of names.
        instance: Which of the file's problems, from 0.
        sheet: The name of a workbook's sheet.
        decimal: The decimal mark, "." or ",".
        encoding: Of a text file, such as "cp1250".
    """
    options = Options(
        resources=tuple(map(str, capacity)) if isinstance(capacity, Mapping) else (),
        profit=None if profit is None else str(profit),
        name=None if name is None else str(name),
        sheet=None if sheet is None else str(sheet),
        decimal=None if decimal is None else checks.one_of("decimal mark", decimal, (".", ",")),
        instance=None if instance is None else checks.whole_number("instance", instance, 0),
        columns=tuple(map(str.strip, columns.split(",") if isinstance(columns, str) else columns or ())),
    )
    with _naming(path) as location:
        draft = _draft(text.load(location), options, encoding)
        if capacity is not None:
            draft.capacity = _limits(capacity, draft, options)
        draft.rules += Asked(must, never, count, per, minimum).rules(draft)
        return _problem(draft, None if location == "-" else Path(location).name)


def read_result(path: str | os.PathLike[str]) -> Result:
    """Load a result that `write`, `--output` or `--json` saved as JSON."""
    with _naming(path) as location:
        document = json_files.parse(text.decode(text.load(location), None, []))
        problem = _problem(json_files.problem_draft(document)) if "problem" in document else None
        return json_files.result_from(document, problem)


@contextmanager
def _naming(path: object) -> Iterator[str]:
    """Put the file's name in front of any error."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected a file's path, not {type(path).__name__}.")
    location = os.fspath(path)
    try:
        yield location
    except InputError as error:
        parts = ("standard input" if location == "-" else location, getattr(error, "place", ""))
        raise InputError(printable(f"{', '.join(filter(None, parts))}: {error}")) from None


def _draft(content: bytes, options: Options, encoding: str | None) -> Draft:
    notes: list[str] = []
    of_tables = {"profit": options.profit, "name": options.name, "sheet": options.sheet}
    if workbook.is_workbook(content):
        _note_unused(notes, "a workbook", encoding=encoding)
        draft = workbook.read_workbook(content, options)
    elif benchmarks.is_benchmark(decoded := text.decode(content, encoding, notes)):
        _note_unused(notes, "a benchmark layout", **of_tables)
        draft = benchmarks.read_benchmark(decoded, options)
        draft.notes[:0] = notes
        return draft
    elif json_files.is_json(decoded):
        draft = json_files.read_json(decoded, options)
    else:
        _note_unused(notes, "a text file", sheet=options.sheet)
        draft = read_delimited(decoded, options)
    pick_instance(1, options.instance, notes)
    draft.notes[:0] = notes
    return draft


def _note_unused(notes: list[str], kind: str, **options: str | None) -> None:
    notes += [
        f"--{name} does not apply to {kind}, and is ignored." for name, value in options.items() if value
    ]


def _limits(capacity: Any, draft: Draft, options: Options) -> list[Any]:
    if isinstance(capacity, Mapping) and draft.resources and not draft.by_column:
        limits = _by_name(capacity, draft)
    elif isinstance(capacity, Mapping):
        if not draft.by_column:
            raise FileError("its resources have no names. Give a plain --capacity for each, in order.")
        limits = list(capacity.values())
    else:
        limits = (
            list(capacity) if isinstance(capacity, Iterable) and not isinstance(capacity, str) else [capacity]
        )
    if len(limits) != len(draft.weights):
        advice = (
            "Name each column: --capacity COLUMN=LIMIT" if draft.by_column else "Give one --capacity for each"
        )
        raise FileError(f"{len(limits)} limit(s) were given for {len(draft.weights)} resource(s). {advice}.")
    mark = options.decimal or draft.decimal
    return [
        numerals.typed_number(limit, mark, "--capacity", fraction_likely=_has_fractions(weights))
        if isinstance(limit, str)
        else limit
        for limit, weights in zip(limits, draft.weights, strict=True)
    ]


def _has_fractions(weights: object) -> bool:
    return isinstance(weights, list) and any(isinstance(weight, Decimal) for weight in weights)


def _by_name(capacity: Mapping[str, Any], draft: Draft) -> list[Any]:
    """Replace some limits of a file that names its resources."""
    names = [str(name) for name in draft.resources] if isinstance(draft.resources, list) else []
    limits = dict(zip(map(str.casefold, names), draft.capacity or (), strict=False))
    for name, limit in capacity.items():
        if str(name).casefold() not in map(str.casefold, names):
            raise FileError(
                f"no resource is called {quoted(name)}. There are {listing([*map(quoted, names)])}."
            )
        limits[str(name).casefold()] = limit
    return [limits[name.casefold()] for name in names if name.casefold() in limits]


def _problem(draft: Draft, file: str | None = None) -> Knapsack:
    if draft.capacity is None:
        raise FileError(
            "it gives no capacity. Add --capacity LIMIT, or --capacity COLUMN=LIMIT for each resource."
        )
    weights = draft.weights[0] if len(draft.weights) == 1 else draft.weights
    problem = Knapsack(
        draft.profits,
        weights,
        draft.capacity,
        names=draft.names,
        resources=draft.resources,
        rules=draft.rules,
        synergies=draft.synergies,
    )
    shown = draft.columns, draft.profit_header, draft.profit_currency, draft.currencies
    set_origin(problem, Origin(tuple(draft.notes), file, *shown))
    return problem
