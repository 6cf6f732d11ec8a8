"""What a reader is asked for, and what it hands back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from qcircuit_qts.errors import InputError
from qcircuit_qts.problem.rules import Rule


class FileError(InputError):
    """A fault at a place in a file. `read` puts the file's name in front."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(message)
        self.place = place


@dataclass(frozen=True)
class Options:
    """The choices that settle what a file leaves open."""

    resources: tuple[str, ...] = ()  # the columns that the capacities name
    profit: str | None = None
    name: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    instance: int | None = None
    columns: tuple[str, ...] = ()  # what each column holds, in order, where the file does not say


@dataclass
class Draft:
    """A problem as a file gives it, which may be without a capacity."""

    profits: Any
    weights: list[Any]  # one row per resource
    capacity: list[Any] | None = None
    names: list[str] | None = None
    resources: list[str] | None = None
    by_column: bool = False  # the options chose the resources, as in a table
    decimal: str | None = None  # the file's decimal mark, if it shows one
    notes: list[str] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    synergies: Any = None  # in any form that `Knapsack` takes
    columns: list[tuple[str, Sequence[Any]]] = field(default_factory=list)  # the others: header and cells
    profit_header: str | None = None
    profit_currency: str | None = None
    currencies: dict[int, str] = field(default_factory=dict)  # by resource


def pick_instance(count: int, wanted: int | None, notes: list[str]) -> int:
    if wanted is not None and wanted >= count:
        holds = f"{count} instances, 0 to {count - 1}" if count > 1 else "only instance 0"
        raise FileError(f"there is no instance {wanted}. The file holds {holds}; choose with --instance.")
    if count > 1:
        notes.append(
            f"Took instance {wanted or 0} of the file's {count}. "
            f"Pick another with --instance 0 to {count - 1}."
        )
    return wanted or 0
