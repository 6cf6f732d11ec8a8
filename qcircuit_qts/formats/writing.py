"""Writing a problem or a result."""

import os
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from qcircuit_qts.errors import InputError
from qcircuit_qts.formats import json_files
from qcircuit_qts.formats.atomic import check_writable, write_text
from qcircuit_qts.formats.tables.spreadsheets import WORKBOOK_ROWS, write_csv, write_xlsx
from qcircuit_qts.problem.knapsack import Knapsack, exact, resource_names
from qcircuit_qts.problem.scaled import decimal_text
from qcircuit_qts.solving.result import Result

RESULT_SUFFIXES = (".json", ".csv", ".xlsx")
PROBLEM_SUFFIXES = (*RESULT_SUFFIXES, ".txt", ".kp")


def write(content: Knapsack | Result, path: str | os.PathLike[str]) -> None:
    """Save a problem or a result, atomically, in the format that the path's ending names.

    A .json file holds everything, and loads again with `read` or `read_result`. A .csv or .xlsx table has
    one row per item and no capacity. A problem of one resource can also go to .txt or .kp, in Pisinger's
    layout.
    """
    if not isinstance(content, Knapsack | Result):
        raise InputError(f"Expected a Knapsack or a Result to write, not {type(content).__name__}.")
    path = Path(path)
    result, problem = (content, content.problem) if isinstance(content, Result) else (None, content)
    check_output(path, problem, RESULT_SUFFIXES if result else PROBLEM_SUFFIXES)
    suffix = path.suffix.lower()
    if result and suffix == ".json":
        write_text(path, json_files.result_text(result))
    elif problem is None:
        raise InputError(f"{path}: this result has no items to list. Save it as .json.")
    elif suffix == ".json":
        write_text(path, json_files.problem_text(problem))
    elif suffix == ".csv":
        write_csv(path, _item_rows(problem, result))
    elif suffix == ".xlsx":
        write_xlsx(
            path, {"Items": _item_rows(problem, result), **({"Summary": _summary(result)} if result else {})}
        )
    else:
        write_text(path, _pisinger_text(problem, path))


def check_output(path: Path, problem: Knapsack | None, suffixes: Sequence[str]) -> None:
    check_writable(path, suffixes)
    if path.suffix.lower() == ".xlsx" and problem and problem.n_items >= WORKBOOK_ROWS:
        raise InputError(
            f"{path}: a sheet holds only {WORKBOOK_ROWS - 1:,} items. Write a .csv file instead."
        )


def _item_rows(problem: Knapsack, result: Result | None) -> Iterator[Sequence[Any]]:
    items = range(problem.n_items)
    columns: list[tuple[str, Any]] = [("item", items)]
    if problem.names is not None:
        columns.append(("name", problem.names))
    numbers, titles = exact(problem), ["profit", *resource_names(problem)]
    for title, amounts in zip(titles, [numbers.profits, *numbers.weights], strict=True):
        columns.append((title, map(Decimal, amounts.texts())))
    if result:
        chosen = set(result.selected)
        columns.append(("chosen", (int(item in chosen) for item in items)))
    yield [title for title, _ in columns]
    yield from zip(*(cells for _, cells in columns), strict=True)


def _summary(result: Result) -> Iterator[Sequence[Any]]:
    yield "key", "result"
    for key in ("profit", "upper_bound", "gap", "optimal", "algorithm", "backend", "seed", "iterations"):
        yield key, getattr(result, key)
    assert result.problem is not None
    for name, used, capacity in zip(
        resource_names(result.problem), result.used, result.capacity, strict=True
    ):
        yield f"used: {name}", used
        yield f"capacity: {name}", capacity


def _pisinger_text(problem: Knapsack, path: Path) -> str:
    numbers = exact(problem)
    if len(numbers.capacity) > 1:
        raise InputError(f"{path}: this layout holds one resource only. Save the problem as .json.")
    lines = zip(numbers.profits.texts(), numbers.weights[0].texts(), strict=True)
    capacity = decimal_text(*numbers.capacity[0].as_integer_ratio())
    return f"{problem.n_items} {capacity}\n" + "".join(f"{profit} {weight}\n" for profit, weight in lines)
