"""What a problem's file held besides the problem. It never changes an answer, only how that is shown."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Origin:
    notes: tuple[str, ...] = ()  # how the file was read
    file: str | None = None  # its name, without the folder
    columns: Sequence[tuple[str, Sequence[Any]]] = ()  # a table's other columns: header, and a cell per item
    profit_header: str | None = None
    profit_currency: str | None = None  # a sign or a code, such as "€" or "CHF"
    currencies: dict[int, str] = field(default_factory=dict)  # by the position of each resource that has one
