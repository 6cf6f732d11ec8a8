"""Reproducing the paper: run what is missing, then write the table, the figures and the report."""

from dataclasses import dataclass
from pathlib import Path

from qcircuit_qts import backends
from qcircuit_qts._shared import checks
from qcircuit_qts.errors import InputError
from qcircuit_qts.experiments.paper import design
from qcircuit_qts.experiments.paper.claims import Verdict, verdicts
from qcircuit_qts.experiments.paper.table import Row, shown, table2
from qcircuit_qts.experiments.study import FORMAT_VERSION, OnProgress, Study, stored_description
from qcircuit_qts.formats.atomic import write_text
from qcircuit_qts.formats.tables.spreadsheets import write_records
from qcircuit_qts.problem.cases import check_decimals

PARTS = {"table2": design.TABLE, "figures": design.FIGURES, "all": design.TABLE + design.FIGURES}
_OUTPUTS = ("table2.csv", "report.md", "figure[3-7]*.png", "figure[3-7]*.csv")


@dataclass(frozen=True)
class Reproduction:
    seed: int
    decimals: int
    table: list[Row]
    verdicts: list[Verdict]


def reproduce(
    part: str,
    folder: Path,
    *,
    runs: int,
    backend: str,
    seed: int | None,
    case: str | None = None,
    items: int | None = None,
    decimals: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: OnProgress | None = None,
) -> Reproduction:
    """The parts share their runs, so one folder can take them in turn. Its report covers all it holds."""
    runs = checks.whole_number("runs", runs, 1)
    backends.check_name(backend)
    cells = [
        cell
        for cell in dict.fromkeys(PARTS[checks.one_of("part", part, PARTS)])
        if (case or cell.case).upper() == cell.case and items in (None, cell.items)
    ]
    if not cells:
        raise InputError(
            "The paper has Cases I, II and III, with 100, 250 or 500 items, and 2000 in the figures."
        )
    if decimals is None:
        decimals = (stored_description(folder) or {}).get("decimals", design.DECIMALS)
    decimals = check_decimals(decimals)
    description = {"kind": "paper", "runs": runs, "backend": backend, "decimals": decimals}
    study = Study(folder, description, seed, _OUTPUTS, FORMAT_VERSION)
    trials = [cell.trial(run, backend, study.seed, decimals) for run in range(runs) for cell in cells]
    records = study.complete(trials, workers, scheduler, progress)

    keys = {cell: [cell.key(run) for run in range(runs)] for cell in PARTS["all"]}
    whole = [cell for cell in keys if all(key in records for key in keys[cell])]
    findings = design.Findings({cell: [records[key] for key in keys[cell]] for cell in whole})
    found = Reproduction(study.seed, decimals, table2(findings), verdicts(findings))
    if found.table:
        write_records(folder / "table2.csv", found.table)
    if part != "table2":
        from qcircuit_qts.experiments.paper.figures import draw_figures

        draw_figures(findings, folder)
    write_text(folder / "report.md", _report(found, runs, backend, sorted(folder.glob("figure*.png"))))
    return found


def _report(found: Reproduction, runs: int, backend: str, figures: list[Path]) -> str:
    lines = [
        "# AE-QTS (arXiv:2311.12867), reproduced",
        f"{runs} runs per cell on the {backend} backend, seed {found.seed}. "
        f"The random numbers of Cases I and II have {found.decimals} decimals. "
        f"The paper does not say how many its own had; {design.DECIMALS} is inferred from its Table II. "
        "A ± is a 95% confidence interval. "
        "Higher and lower mean significantly so: Wilcoxon's signed-rank test on runs paired by instance, "
        "at 5% after Holm's correction within each claim.",
        "## Verdicts",
        "\n".join(f"- {v.claim}. **{v.outcome.capitalize()}.** {v.evidence}" for v in found.verdicts),
    ]
    if found.table:
        header, *rows = shown(found.table)
        table = "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---:"] * len(header), *rows))
        lines += [
            "## Table II",
            "The mean iteration of the last improvement. PoI is (QTS − AE-QTS) / QTS.",
            table,
        ]
    for figure in figures:
        title = f"Figure {figure.stem.removeprefix('figure')}"
        lines += [f"## {title}", f"![{title}]({figure.name})"]
    return "\n\n".join(lines) + "\n"
