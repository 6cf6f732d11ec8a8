"""The options that several commands share."""

import math
import re
from pathlib import Path
from typing import Annotated, Any

import typer

from qcircuit_qts.errors import InputError
from qcircuit_qts.solving.methods import METHODS

ALGORITHMS = ", ".join(METHODS)
IMAGE_SUFFIXES = (".png", ".svg", ".pdf")


def option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


File = Annotated[
    str | None,
    typer.Argument(metavar="FILE", help="A table, JSON or a benchmark file; - for standard input."),
]
Case = Annotated[str | None, option("--case", "I|II|III", "One of the paper's cases.")]
Items = Annotated[int | None, option("--items", "N", "The size of the case.")]
Capacity = Annotated[
    list[str] | None,
    option("--capacity", "[COLUMN=]LIMIT", "The budget. Repeat it, with columns, for several resources."),
]
Profit = Annotated[str | None, option("--profit", "COLUMN", "The column to maximise.")]
Name = Annotated[str | None, option("--name", "COLUMN", "The column of the items' names.")]
Instance = Annotated[int | None, option("--instance", "I", "Which of a file's problems, from 0.")]
Sheet = Annotated[str | None, option("--sheet", "NAME", "Which sheet of a workbook.")]
DecimalMark = Annotated[str | None, option("--decimal", ".|,", "The file's decimal mark.")]
Encoding = Annotated[str | None, option("--encoding", "NAME", "The file's encoding, such as cp1250.")]

Algorithm = Annotated[str, option("--algorithm", "NAME", f"One of {ALGORITHMS}. Default: guided.")]
Backend = Annotated[
    str | None, option("--backend", "NAME", "aer (default), numpy, or a fake device such as fake_manila.")
]
Population = Annotated[int | None, option("--population", "N", "Selections per iteration. Default: 10.")]
Iterations = Annotated[
    int | None,
    option(
        "--iterations",
        "T",
        f"Default: {METHODS['guided'].defaults['iterations']} for guided, otherwise 1000.",
    ),
]
DeltaTheta = Annotated[str | None, option("--delta-theta", "ANGLE", "The step: radians, or such as 0.01pi.")]
TimeLimit = Annotated[
    float | None, option("--time-limit", "SECONDS", "Stop by then. Without --iterations, use all of it.")
]
Seed = Annotated[int | None, option("--seed", "S", "Repeats a run. Without it, one is drawn and reported.")]

StudyBackend = Annotated[
    str | None,
    option("--backend", "NAME", "numpy (default, since there are many runs), aer, or a fake device."),
]
Workers = Annotated[int | None, option("--workers", "N", "Processes. Default: one per core.")]
Scheduler = Annotated[str | None, option("--scheduler", "ADDRESS", "Run on this Dask cluster instead.")]


def radians(text: str | None) -> float | None:
    """0.03, 0.01pi, 0.01*pi or pi/100."""
    if text is None:
        return None
    parts = re.fullmatch(r"(.*?)\*?(?:pi|π)(?:/(.+))?", text.lower().replace(" ", ""))
    try:
        return float(parts[1] or 1) * math.pi / float(parts[2] or 1) if parts else float(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"--delta-theta {text} is no angle. Write it like 0.01pi or 0.0314.") from None


def refuse_same_file(source: str | None, *outputs: Path | None) -> None:
    for output in outputs:
        if source and output and output.exists() and Path(source).exists() and output.samefile(source):
            raise InputError(f"{output} is the input file, which is never overwritten. Choose another name.")
