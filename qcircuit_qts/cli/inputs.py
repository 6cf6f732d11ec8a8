"""From the input options to a problem."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

from qcircuit_qts.cli.console import note
from qcircuit_qts.cli.options import option
from qcircuit_qts.errors import InputError

if TYPE_CHECKING:
    from qcircuit_qts.problem.knapsack import Knapsack


@dataclass(frozen=True)
class PaperCase:
    """One of the paper's problems, in place of a file."""

    case: Annotated[str | None, option("--case", "I|II|III", "One of the paper's cases.")] = None
    items: Annotated[int | None, option("--items", "N", "The size of the case.")] = None

    @property
    def is_given(self) -> bool:
        return self.case is not None or self.items is not None


def _flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


_CAPACITY = typer.Option(
    "--capacity",
    "--budget",
    metavar="[COLUMN=]LIMIT",
    help="The budget. Repeat it, with columns, for several resources.",
    show_default=False,
)
_ALSO_FOR_A_CASE = ("must", "never", "count", "minimum", "synergies")


@dataclass(frozen=True)
class Reading:
    """How to read a file. Each field is an option of the commands that read one, and a keyword of `read`."""

    capacity: Annotated[list[str] | None, _CAPACITY] = None
    profit: Annotated[str | None, option("--profit", "COLUMN", "The column to maximise.")] = None
    name: Annotated[str | None, option("--name", "COLUMN", "The column of the items' names.")] = None
    instance: Annotated[int | None, option("--instance", "I", "Which of a file's problems, from 0.")] = None
    sheet: Annotated[str | None, option("--sheet", "NAME", "Which sheet of a workbook.")] = None
    decimal: Annotated[str | None, option("--decimal", ".|,", "The file's decimal mark.")] = None
    encoding: Annotated[str | None, option("--encoding", "NAME", "The file's, such as cp1250.")] = None
    range: Annotated[str | None, option("--range", "B4:F20", "The table's cells, with its header.")] = None
    skip_rows: Annotated[
        list[str] | None, option("--skip-rows", "5,9-12", "Rows to leave out, as a spreadsheet counts them.")
    ] = None
    keep_rows: Annotated[
        list[str] | None,
        option("--keep-rows", "5,9-12", "Rows that are items, not totals."),
    ] = None
    transpose: Annotated[bool, _flag("--transpose", "The items run across the columns.")] = False
    columns: Annotated[
        str | None, option("--columns", "name,weight,profit", "What each column holds, if no header says.")
    ] = None
    blank_is_zero: Annotated[bool, _flag("--blank-is-zero", "An empty profit or weight means 0.")] = False
    must: Annotated[
        list[str] | None, option("--must", "ITEM", "Choose this item, given by name or ID. Repeatable.")
    ] = None
    never: Annotated[list[str] | None, option("--never", "ITEM", "Leave this item out. Repeatable.")] = None
    count: Annotated[
        str | None, option("--count", "3..5", "How many items to choose; 4, 3.. and ..5 work too.")
    ] = None
    per: Annotated[
        list[str] | None,
        option("--per", "COLUMN[:VALUE]=1..3", "How many for each value of a column, or for one value."),
    ] = None
    minimum: Annotated[
        list[str] | None, option("--minimum", "[COLUMN=]AMOUNT", "Use at least this much of a resource.")
    ] = None
    ignore: Annotated[
        list[str] | None, option("--ignore", "COLUMN", "Do not read this column as a rule. Repeatable.")
    ] = None
    synergies: Annotated[
        str | None, option("--synergies", "FILE", "A table of two items and what they add together.")
    ] = None

    def problem(self, file: str | None, paper: PaperCase, seed: int | None) -> "Knapsack":
        if file is not None and not paper.is_given:
            return self.file(file)
        if file is not None or paper.case is None or paper.items is None:
            raise InputError("Give either a FILE, or --case with --items, as in: --case III --items 100")
        given = [
            name for name, value in asdict(self).items() if value not in (None, []) and value is not False
        ]
        for name in (name for name in given if name not in _ALSO_FOR_A_CASE):
            raise InputError(f"--{name.replace('_', '-')} applies to a file, not to --case. Leave it out.")
        from qcircuit_qts.problem.cases import paper_case

        problem = paper_case(paper.case, paper.items, seed)
        if not given:
            return problem
        from qcircuit_qts.formats.reading import with_rules
        from qcircuit_qts.formats.request import Request

        return _noted(with_rules(problem, Request(**self.keywords())))

    def file(self, path: str, note_prefix: str = "") -> "Knapsack":
        from qcircuit_qts.formats.reading import read

        return _noted(read(path, **self.keywords()), note_prefix)

    def keywords(self) -> dict[str, Any]:
        """Those of `read`."""
        return asdict(self) | {"capacity": self._limits()}

    def _limits(self) -> list[str] | dict[str, str] | None:
        if not self.capacity or not any("=" in limit for limit in self.capacity):
            return self.capacity or None
        limits = {
            column.strip(): limit for column, _, limit in (text.rpartition("=") for text in self.capacity)
        }
        if "" in limits or len(limits) < len(self.capacity):
            raise InputError(
                "Give each --capacity a column of its own, as in: --capacity cost=900 --capacity staff=12"
            )
        return limits


def _noted(problem: "Knapsack", prefix: str = "") -> "Knapsack":
    for line in problem.notes:
        note(prefix + line)
    return problem
