"""From the input options to a problem."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

from qcircuit_qts.cli.console import note
from qcircuit_qts.errors import InputError

if TYPE_CHECKING:
    from qcircuit_qts.problem.knapsack import Knapsack


@dataclass(frozen=True)
class Reading:
    capacity: list[str] | None
    profit: str | None
    name: str | None
    instance: int | None
    sheet: str | None
    decimal: str | None
    encoding: str | None

    def problem(self, file: str | None, case: str | None, items: int | None, seed: int | None) -> "Knapsack":
        if file is not None and case is None and items is None:
            return self.file(file)
        if file is not None or case is None or items is None:
            raise InputError("Give either a FILE, or --case with --items, as in: --case III --items 100")
        for option, value in asdict(self).items():
            if value is not None and value != []:
                raise InputError(f"--{option} applies to a file, not to --case. Leave it out.")
        from qcircuit_qts.problem.cases import paper_case

        return paper_case(case, items, seed)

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
