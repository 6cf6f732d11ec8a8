"""qts circuit"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from qcircuit_qts.cli import options as o
from qcircuit_qts.cli.console import note
from qcircuit_qts.cli.inputs import PaperCase, Reading
from qcircuit_qts.cli.searching import chosen_backend, search
from qcircuit_qts.errors import InputError
from qcircuit_qts.solving.methods import METHODS

_QASM_SUFFIXES = (".qasm", ".qasm3")
_MOST_DRAWN = 100  # qubits


def circuit(
    file: o.File = None,
    *,
    paper: PaperCase,
    reading: Reading,
    state: Annotated[
        str, o.option("--state", "first|final", "Before the search (default) or after it.")
    ] = "first",
    algorithm: Annotated[
        str, o.option("--algorithm", "NAME", "guided (default), ae-qts, qts or qea.")
    ] = "guided",
    backend: o.Backend = None,
    effort: o.Effort,
    seed: o.Seed = None,
    output: Annotated[
        Path | None,
        o.option(
            "--output",
            "FILE",
            "OpenQASM 3 to .qasm; a drawing to .txt, .png, .svg or .pdf. Default: print OpenQASM.",
        ),
    ] = None,
) -> None:
    """Export the circuit of a search's first or final state.

    \b
    Example:
      qts circuit projects.csv --capacity 900 --state final --output state.qasm
    """
    from qiskit import qasm3

    from qcircuit_qts._shared import checks
    from qcircuit_qts.backends import circuits
    from qcircuit_qts.formats.atomic import check_writable

    checks.one_of("state", state, ("first", "final"))
    checks.one_of("algorithm with qubits", algorithm, [a for a in METHODS if METHODS[a].measures_qubits])
    seed, measured_on = checks.seed_number(seed), chosen_backend(algorithm, backend)
    problem = reading.problem(file, paper, seed)
    if problem.n_items == 0:
        raise InputError("The problem has no items, so there is no circuit.")
    if output:
        o.refuse_same_file(file, output)
        o.refuse_same_file(reading.synergies, output)
        check_writable(output, (*_QASM_SUFFIXES, ".txt", *o.IMAGE_SUFFIXES))
        if output.suffix.lower() not in _QASM_SUFFIXES and problem.n_items > _MOST_DRAWN:
            raise InputError(
                f"{problem.n_items} qubits are too many to draw ({_MOST_DRAWN} at most). Write a .qasm file."
            )
    if state == "first":
        if (backend, effort.iterations, effort.time_limit) != (None, None, None):
            note("--backend, --iterations and --time-limit apply only to --state final, and are ignored.")
        measured_on, effort = (
            "numpy",
            replace(effort, iterations=0, time_limit=None),
        )  # iteration 0 rotates nothing

    result, cut_short = search(
        problem, algorithm=algorithm, backend=measured_on, seed=seed, prove=False, **effort.settings()
    )
    if result.angles is not None:
        built = circuits.circuit(result.angles)
        if output:
            _save(built, output)
        else:
            qasm3.dump(built, sys.stdout)
        note(
            f"The {state} state of {algorithm}, seed {seed}; qubit j is item j."
            + (f" Wrote {output}." if output else "")
        )
    if cut_short:
        raise cut_short


def _save(built: Any, path: Path) -> None:
    from qiskit import qasm3

    from qcircuit_qts.formats.atomic import write_text

    if path.suffix.lower() in _QASM_SUFFIXES:
        write_text(path, qasm3.dumps(built))
    elif path.suffix.lower() == ".txt":
        write_text(path, f"{built.draw('text', fold=-1)}\n")
    else:
        from qcircuit_qts.plots.canvas import saved_figure

        side = min(0.6 * built.num_qubits, 24)
        with saved_figure(path, (side + 2.5, side + 1)) as figure:
            built.draw("mpl", fold=-1, ax=figure.subplots())
