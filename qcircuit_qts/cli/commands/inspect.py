"""qts inspect"""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from qcircuit_qts._shared.printable import printable, quoted, several, shortened
from qcircuit_qts.cli.console import print_table, print_text, screen_width, wrapped
from qcircuit_qts.cli.inputs import Reading

if TYPE_CHECKING:
    from qcircuit_qts.formats.draft import Draft, Findings
    from qcircuit_qts.problem.knapsack import Knapsack

_MOST_ROWS = 60  # a longer table is shown by its ends, and by the rows that are not plain items
_ROWS_AT_EACH_END = 10
_MOST_OTHER_ROWS = 200
_MOST_COLUMNS = 6
_MOST_RULES = 30
_LEAST_ROOM_FOR_REASONS = 20  # characters


def inspect(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="Any file that solve reads; - for standard input.")
    ],
    *,
    reading: Reading,
) -> None:
    """Show how each row and column is understood. Solves nothing.

    \b
    Example:
      qts inspect projects.xlsx
    """
    from qcircuit_qts.formats import text
    from qcircuit_qts.formats.reading import naming, problem_of
    from qcircuit_qts.formats.request import Request

    request = Request(**reading.keywords())
    with naming(file) as location:
        findings = request.options.findings
        try:
            draft = request.draft(text.load(location))
        finally:  # what was understood before a refusal helps to answer it
            _print_findings(findings)
            sys.stdout.flush()
        has_capacity = draft.capacity is not None
        if not has_capacity:
            draft.capacity = [0] * len(draft.weights)
        _print_problem(problem_of(draft), draft, has_capacity, with_items=not findings.cells)


def _print_findings(findings: "Findings") -> None:
    if findings.sheet:
        print(f"Sheet {quoted(findings.sheet)}\n")
    if findings.columns:
        rows = [
            [
                findings.column_name(column),
                shortened(" ".join(findings.titles[column].split())),
                role,
                printable(reason),
            ]
            for column, (role, reason) in sorted(findings.columns.items())
        ]
        _print_with_reasons([["", "Header", "Role", "Why"], *rows])
        print()
    if findings.cells:
        _print_rows(findings)
        print()


def _print_rows(findings: "Findings") -> None:
    from qcircuit_qts.formats.cells import shown

    filled = [at for at, row in enumerate(findings.cells) if any(cell != "" for cell in row)]
    rows = filled
    if len(filled) > _MOST_ROWS:
        others = sorted(findings.rows, key=lambda at: findings.rows[at].role != "in doubt")[:_MOST_OTHER_ROWS]
        rows = sorted({*filled[:_ROWS_AT_EACH_END], *filled[-_ROWS_AT_EACH_END:], *others})
    columns, items = _columns_to_show(findings, rows), set(findings.items)
    table = [["", *(findings.column_name(column).split()[-1] for column in columns), "Role", "Why"]]
    for at in rows:
        cells = findings.cells[at]
        texts = [shortened(" ".join(shown(cells[c]).split()), 24) if c < len(cells) else "" for c in columns]
        role, reason = findings.rows.get(at, ("item", "") if at in items else ("", ""))
        if role == "item":
            reason = f"kept, though {reason}" if reason else "it has its amounts"
        table.append([findings.row_name(at), *texts, role, printable(reason)])
    for _ in columns[1:]:
        if _room_for_reasons(table) < _LEAST_ROOM_FOR_REASONS:
            table = [[*cells, role, reason] for *cells, _last_cell, role, reason in table]
    _print_with_reasons(table)
    if len(rows) < len(filled):
        print(f"... and {len(filled) - len(rows):,} more in between.")


def _print_with_reasons(table: list[list[str]]) -> None:
    """A reason that is too long for the screen goes on in its own column, which is the last."""
    room, lines = max(_room_for_reasons(table), _LEAST_ROOM_FOR_REASONS), []
    for *cells, reason in table:
        first, *others = wrapped(reason, room)
        lines += [[*cells, first], *([""] * len(cells) + [other] for other in others)]
    print_table(lines, text_columns=len(table[0]))


def _room_for_reasons(table: list[list[str]]) -> int:
    from rich.cells import cell_len

    *columns, _reasons = zip(*table, strict=True)
    return screen_width(sys.stdout) - sum(max(map(cell_len, column)) + 2 for column in columns)


def _columns_to_show(findings: "Findings", rows: list[int]) -> list[int]:
    """Those in use first, if there is no room for all."""
    filled = {column for at in rows for column, cell in enumerate(findings.cells[at]) if cell != ""}
    used = {column for column, verdict in findings.columns.items() if verdict.role != "not used"}
    return sorted(sorted(filled, key=lambda column: (column not in used, column))[:_MOST_COLUMNS])


def _print_problem(problem: "Knapsack", draft: "Draft", has_capacity: bool, *, with_items: bool) -> None:
    from qcircuit_qts.problem.knapsack import exact, labels, resource_names
    from qcircuit_qts.problem.scaled import decimal_text

    numbers, resources = exact(problem), resource_names(problem)
    if with_items:
        first = list(range(min(problem.n_items, _ROWS_AT_EACH_END)))
        amounts = [row.at(first).texts() for row in (numbers.profits, *numbers.weights)[:_MOST_COLUMNS]]
        names = [shortened(problem.names[item]) if problem.names else str(item) for item in first]
        header = ["Item", "profit", *map(shortened, resources)][: len(amounts) + 1]
        print_table([header, *zip(names, *amounts, strict=True)])
        print(f"... and {problem.n_items - len(first):,} more.\n" if len(first) < problem.n_items else "")
    for line in draft.notes:
        if not line.startswith(("Columns used:", "Skipped ", "Read sheet ")):  # the tables above say that
            print_text(line)
    limits = (decimal_text(*limit.as_integer_ratio()) for limit in numbers.capacity)
    capacity = ", ".join(f"{limit} of {quoted(name)}" for limit, name in zip(limits, resources, strict=True))
    print_text(
        f"{problem.n_items:,} items. "
        + (f"Capacity: {capacity}." if has_capacity else "To solve it, add --capacity.")
    )
    conditions = sum(len(part.items) for part in numbers.conditions)
    for row in range(min(conditions, _MOST_RULES)):
        rule, part = numbers.rule_at(row)
        print_text(f"Rule: {rule.described(part, *labels(problem))}")
    if conditions > _MOST_RULES:
        print(f"... and {conditions - _MOST_RULES:,} more rules.")
    if numbers.synergies:
        print(f"Synergies: {several(len(numbers.synergies), 'pair')}.")
