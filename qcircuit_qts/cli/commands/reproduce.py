"""qts reproduce"""

from pathlib import Path
from typing import Annotated

import typer

from qcircuit_qts.cli import options as o
from qcircuit_qts.cli.console import note, print_table, print_text
from qcircuit_qts.cli.studies import study_backend, study_progress


def reproduce(
    part: Annotated[str, typer.Argument(metavar="PART", help="table2, figures or all.")],
    out: Annotated[Path, o.option("--out", "DIR", "Save everything here, and resume from here.")],
    runs: Annotated[int, o.option("--runs", "R", "Per cell. Default: the paper's 100.")] = 100,
    backend: o.StudyBackend = None,
    seed: o.Seed = None,
    case: Annotated[str | None, o.option("--case", "I|II|III", "Run only this case.")] = None,
    items: Annotated[int | None, o.option("--items", "N", "Run only this size.")] = None,
    workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    decimals: Annotated[
        int | None, o.option("--decimals", "D", "Of the random numbers. Default: 2, or the saved study's.")
    ] = None,
) -> None:
    """Repeat the paper's experiment, and test its claims.

    \b
    Example:
      qts reproduce table2 --seed 1 --out paper
    """
    from qcircuit_qts.experiments.paper import reproduction, table

    with study_progress(out) as progress:
        found = reproduction.reproduce(
            part,
            out,
            runs=runs,
            backend=study_backend(backend),
            seed=seed,
            case=case,
            items=items,
            decimals=decimals,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    print_text(f"{runs} runs per cell, seed {found.seed}, random numbers with {found.decimals} decimals.")
    if found.table:
        print("\nTable II: the mean iteration of the last improvement, with 95% intervals")
        print_table(table.shown(found.table))
    for verdict in found.verdicts:
        print()
        print_text(verdict.claim)
        print_text(f"{verdict.outcome.capitalize()}. {verdict.evidence}", "  ")
    note(f"Wrote {out / 'report.md'} and its data.")
