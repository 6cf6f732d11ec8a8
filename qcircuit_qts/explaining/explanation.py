"""What `explain` found."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qcircuit_qts.explaining.report.page import report_page
from qcircuit_qts.formats.atomic import check_writable, write_text
from qcircuit_qts.solving.result import Result

SUFFIXES = (".html", ".htm", ".json")


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation:
    """A plan and the what-if answers about it, as lists of plain records. docs/explain.md describes them."""

    result: Result
    items: list[dict[str, Any]]
    alternatives: list[dict[str, Any]]
    curves: list[dict[str, Any]]
    rules: list[dict[str, Any]]
    rules_not_listed: int

    def to_dict(self) -> dict[str, Any]:
        """What `qts explain --json` prints."""
        return vars(self) | {"result": self.result.to_dict()}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the report to .html, or `to_dict()` to .json, atomically."""
        path = Path(path)
        check_writable(path, SUFFIXES)
        if path.suffix.lower() == ".json":
            write_text(path, json.dumps(self.to_dict()) + "\n")
        else:
            write_text(path, report_page(self.result, self.to_dict()))

    def __repr__(self) -> str:
        examined = sum(item["examined"] for item in self.items)
        counts = f"{examined} items examined, {len(self.alternatives)} alternatives"
        return f"<Explanation of {self.result!r}: {counts}>"
