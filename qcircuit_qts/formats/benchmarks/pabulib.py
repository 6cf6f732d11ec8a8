"""Pabulib's .pb files, in which cities publish participatory budgets: META, PROJECTS and VOTES."""

import csv
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.printable import listing, quoted
from qcircuit_qts.formats import numerals
from qcircuit_qts.formats.cells import Row
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.formats.numerals import Column
from qcircuit_qts.formats.tables.table import read_rows
from qcircuit_qts.formats.text import check_line_count

_HEADING = re.compile(r'^[ \t"]*(META|PROJECTS|VOTES)[ \t";,|]*$', re.MULTILINE | re.IGNORECASE)
_OTHER_LIMITS = ("budget_per_category", "budget_per_neighborhood", "min_project_score_threshold")

Records = dict[str, dict[str, Any]]  # by place; each has its cells by header
Meta = dict[str, tuple[str, str]]  # by key, the value and its place


@dataclass(frozen=True)
class _Section:
    text: str
    first_line: int

    def rows(self) -> dict[str, list[str]]:
        """The cells of each row that is not blank, under the row's place."""
        check_line_count(self.text)
        found = re.search(r"[;\t,|]", self.text.lstrip())
        delimiter = found[0] if found else ";"  # a spreadsheet program may have saved it with another
        if self.text.count(delimiter) > limits.CELLS:
            raise FileError(f"a section has more cells than the limit of {limits.CELLS:,}.")
        try:
            return self._parsed(delimiter, csv.QUOTE_MINIMAL)
        except csv.Error:  # as for the likes of: "Green" corner
            return self._parsed(delimiter, csv.QUOTE_NONE)

    def table(self) -> tuple[list[str], Records]:
        """The header, and the rows below it with their cells by header."""
        rows = self.rows()
        header = [title.lower() for title in rows.pop(next(iter(rows), ""), [])]
        if len(header) * len(rows) > limits.CELLS:
            raise FileError(f"a section has more cells than the limit of {limits.CELLS:,}.")
        for place, row in rows.items():
            if any(row[len(header) :]):
                raise FileError(
                    f"there are {len(row)} cells, but the header has {len(header)}. "
                    "Put quotes around a name that contains the delimiter.",
                    place,
                )
        return header, {place: dict(zip(header, row, strict=False)) for place, row in rows.items()}

    def _parsed(self, delimiter: str, quoting: Any) -> dict[str, list[str]]:
        lines = (f"{line}\n" for line in self.text.split("\n"))
        reader = csv.reader(lines, delimiter=delimiter, quoting=quoting, strict=True, skipinitialspace=True)
        rows = ([cell.strip() for cell in row] for row in reader)
        try:
            return {f"line {self.first_line + reader.line_num - 1}": row for row in rows if any(row)}
        except csv.Error:
            if quoting == csv.QUOTE_NONE:
                raise FileError(
                    "a cell is far too long.", f"line {self.first_line + reader.line_num - 1}"
                ) from None
            raise


def is_pabulib(text: str) -> bool:
    first = _HEADING.search(text[:1000])
    if first is None or first[1].upper() != "META":
        return False
    return bool(re.search(r"(?im)^\W*(key\W+value|project_id)\b", text[:100_000]))


def read(text: str, options: Options) -> Draft:
    """The weight is the cost. The profit is the score, or else the votes."""
    sections = _sections(text)
    meta = {row[0].lower(): (row[1], place) for place, row in sections["META"].rows().items() if len(row) > 1}
    header, projects = sections["PROJECTS"].table()
    _check_complete(meta, "num_projects", len(projects))
    notes = ["Read as a participatory budget in Pabulib's format."]
    pick_instance(1, options.instance, notes)
    profit = options.profit or next((key for key in ("score", "votes") if _is_filled(projects, key)), None)
    if profit is None:
        profit = _tally(projects, sections, meta)
        header += [] if profit in header else [profit]
        notes.append(f"The projects have no {profit}, so the ballots under VOTES were counted.")
    for project in projects.values():
        project["name"] = project.get("name") or project.get("project_id", "")
    # The column "selected" is the city's own answer.
    header = [title for title in dict.fromkeys([*header, "name"]) if title and title != "selected"]
    rows: list[Row] = [header, *([project.get(key, "") for key in header] for project in projects.values())]
    columns = replace(
        options, profit=profit, name=options.name or "name", resources=options.resources or ("cost",)
    )
    draft = read_rows(rows, replace(columns, columns=()), ["PROJECTS", *projects].__getitem__)
    if "budget" in meta and not options.resources:
        draft.capacity = [_number(*meta["budget"], options.decimal, draft.notes)]
    if others := [quoted(key) for key in _OTHER_LIMITS if key in meta]:
        draft.notes.append(f"Only the total budget limits the plan. Not applied: {listing(others)}.")
    draft.notes[:0] = notes
    return draft


def _sections(text: str) -> dict[str, _Section]:
    sections = {}
    for heading in _HEADING.finditer(text):
        name, line = heading[1].upper(), text.count("\n", 0, heading.start()) + 1
        if name in sections:
            raise FileError(f"a second {name} section begins. Keep one budget in a file.", f"line {line}")
        following = _HEADING.search(text, heading.end())
        sections[name] = _Section(text[heading.end() : following.start() if following else None], line)
    if "PROJECTS" not in sections:
        raise FileError("Pabulib's PROJECTS section is missing. The file may be cut short.")
    return sections


def _check_complete(meta: Meta, key: str, count: int) -> None:
    promised, place = meta.get(key, ("", ""))
    if re.fullmatch(r"[0-9]{1,18}", promised) and count < int(promised):
        raise FileError(
            f"{key} is {promised}, but {count} are given. The file may be cut short; if not, correct {key}.",
            place,
        )


def _is_filled(projects: Records, key: str) -> bool:
    return any(project.get(key) for project in projects.values())


def _tally(projects: Records, sections: dict[str, _Section], meta: Meta) -> str:
    """Give each project its points, or the number of ballots that name it. Returns that column's header."""
    header, ballots = sections["VOTES"].table() if "VOTES" in sections else ([], {})
    if "vote" not in header:
        raise FileError(
            "the projects have no score or votes, and there are no ballots. Choose a --profit column."
        )
    _check_complete(meta, "num_votes", len(ballots))
    has_points = _is_filled(ballots, "points")
    totals: dict[str, int | Decimal] = defaultdict(int)
    for place, ballot in ballots.items():
        named = _entries(ballot.get("vote", ""))
        points = _entries(ballot.get("points", "")) if has_points else ["1"] * len(named)
        if len(points) != len(named):
            raise FileError(f"the ballot has {len(named)} projects but {len(points)} points.", place)
        for project_id, value in dict(zip(named, points, strict=True)).items():
            totals[project_id] += _number(value, place, ".", [])
    title = "score" if has_points else "votes"
    for project in projects.values():
        project[title] = totals[project.get("project_id", "")]
    return title


def _entries(cell: str) -> list[str]:
    return [entry.strip() for entry in cell.split(",")] if cell else []


def _number(text: str, place: str, mark: str | None, notes: list[str]) -> int | Decimal:
    column = Column([text], lambda _: place)
    return numerals.values(column, mark or numerals.decimal_mark([column], notes, point_is_usual=True))[0]
