"""From the input options to a problem."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated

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


@dataclass(frozen=True)
class Reading:
    """How to read a file. Each field is an option of the commands that read one, and a keyword of `read`."""

    capacity: Annotated[
        list[str] | None,
        option("--capacity", "[COLUMN=]LIMIT", "The budget. Repeat it, with columns, for several resources."),
    ] = None
    profit: Annotated[str | None, option("--profit", "COLUMN", "The column to maximise.")] = None
    name: Annotated[str | None, option("--name", "COLUMN", "The column of the items' names.")] = None
    instance: Annotated[int | None, option("--instance", "I", "Which of a file's problems, from 0.")] = None
    sheet: Annotated[str | None, option("--sheet", "NAME", "Which sheet of a workbook.")] = None
    decimal: Annotated[str | None, option("--decimal", ".|,", "The file's decimal mark.")] = None
    encoding: Annotated[str | None, option("--encoding", "NAME", "The file's encoding, such as cp1250.")] = (
        None
    )
    columns: Annotated[
        str | None, option("--columns", "name,weight,profit", "What each column holds, if no header says.")
    ] = None
    must: Annotated[list[str] | None, option("--must", "ITEM", "Choose this item. Repeatable.")] = None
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

    def problem(self, file: str | None, paper: PaperCase, seed: int | None) -> "Knapsack":
        if file is not None and not paper.is_given:
            return self.file(file)
        if file is not None or paper.case is None or paper.items is None:
            raise InputError("Give either a FILE, or --case with --items, as in: --case III --items 100")
        for name, value in asdict(self).items():
            if value is not None and value != []:
                raise InputError(f"--{name} applies to a file, not to --case. Leave it out.")
        from qcircuit_qts.problem.cases import paper_case

        return paper_case(paper.case, paper.items, seed)

    def file(self, path: str, note_prefix: str = "") -> "Knapsack":
        from qcircuit_qts.formats.reading import read

        options = asdict(self)
        options["capacity"] = self._limits()
        problem = read(path, **options)
        for line in problem.notes:
            note(note_prefix + line)
        return problem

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
