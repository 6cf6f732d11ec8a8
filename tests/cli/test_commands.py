import json
import os
import subprocess
import sys

import numpy as np
import pytest
from qiskit import qasm3
from qiskit.quantum_info import Statevector

from qcircuit_qts import NumpyBackend, paper_case, read, read_result, solve
from tests.references import PROJECTS

SMALL = ("--case", "II", "--items", 8, "--seed", 1)


def run_alone(*arguments, before="", **options):
    program = f"{before}\nfrom qcircuit_qts.cli import main\nmain()"
    return subprocess.run(
        [sys.executable, "-c", program, *map(str, arguments)], capture_output=True, **options
    )


def test_the_summary_names_the_selection_and_how_it_was_found(qts):
    run = qts(
        "solve", PROJECTS, "--capacity", "cost=900", "--capacity", "staff=12", "--seed", 3, "--iterations", 50
    )
    for words in (
        "Water purifier",
        "1,730 (proven optimal)",
        "cost: 900 of 900",
        "Found by",
        "guided on aer, seed 3",
    ):
        assert words in run.stdout
    assert 'profit "value"' in run.stderr


def test_json_is_the_result_of_the_same_call_in_python(qts, tmp_path):
    run = qts(
        "solve", *SMALL, "--algorithm", "qts", "--backend", "numpy", "--delta-theta", "0.02pi", "--json"
    )
    expected = solve(
        paper_case("II", 8, 1), algorithm="qts", backend="numpy", seed=1, delta_theta=0.02 * np.pi
    )
    assert json.loads(run.stdout) | {"seconds": 0} == expected.to_dict() | {"seconds": 0}
    (tmp_path / "printed.json").write_text(run.stdout)
    assert read_result(tmp_path / "printed.json").history == expected.history


def test_standard_input(qts):
    run = qts(
        "solve", "-", "--capacity", 3, "--algorithm", "greedy", "--json", input="profit,weight\n4,3\n1,1\n"
    )
    assert json.loads(run.stdout)["profit"] == 4


def test_generate_writes_what_solve_reads(qts):
    qts("generate", "--case", "I", "--items", 30, "--seed", 5, "--output", "case.json")
    assert read("case.json") == paper_case("I", 30, 5)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*SMALL, "--population", 1), "population"),
        ((*SMALL, "--algorithm", "geedy"), "greedy, exact"),
        ((*SMALL, "--algorithm", "ga", "--backend", "nump"), "aer, numpy"),
        ((*SMALL, "--backend", "fake_manilla"), "fake_manila"),
        ((*SMALL, "--delta-theta", "fast"), "0.01pi"),
        ((*SMALL, "--capacity", 3), "applies to a file"),
        ((*SMALL, "--backend", "numpy", "--readout-error", 0.1), "aer backend"),
        ((*SMALL, "--readout-error", 2), "0 to 1"),
        ((*SMALL, "--output", "missing/out.csv", "--time-limit", 999), "cannot be written"),
        ((*SMALL, "--plot", "run.bmp"), ".png"),
        ((), "Give either"),
        (("absent.csv",), "absent.csv: cannot be read"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(qts, arguments, words):
    run = qts("solve", *arguments)
    assert (run.exit_code, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert words in run.stderr


def test_the_input_is_never_overwritten(qts, tmp_path):
    (tmp_path / "in.csv").write_bytes(PROJECTS.read_bytes())
    assert qts("solve", "in.csv", "--capacity", 900, "--output", tmp_path / "in.csv").exit_code == 2
    assert (tmp_path / "in.csv").read_bytes() == PROJECTS.read_bytes()


@pytest.mark.parametrize(
    "option", [("--delta-theta", 0.1), ("--backend", "numpy"), ("--iterations", 5), ("--readout-error", 0.1)]
)
def test_an_option_that_does_not_apply_gets_a_note(qts, option):
    assert (
        f"{option[0]} does not apply to greedy"
        in qts("solve", *SMALL, "--algorithm", "greedy", *option).stderr
    )


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (ConnectionError, 1)])
def test_a_search_cut_short_still_reports_and_saves(qts, monkeypatch, error, status):
    original = NumpyBackend._measure

    def measure(self, angles, shots):
        if self.jobs == 7:
            raise error
        return original(self, angles, shots)

    monkeypatch.setattr(NumpyBackend, "_measure", measure)
    run = qts("solve", *SMALL, "--algorithm", "ae-qts", "--backend", "numpy", "--output", "out.json")
    assert (run.exit_code, read_result("out.json").iterations) == (status, 6)
    assert "best so far" in run.stdout


def test_names_stay_text_on_the_terminal_and_in_plots(qts, tmp_path):
    (tmp_path / "in.csv").write_text("name,profit,weight\n[red]a,5,1\n\x1b[2Jb,6,3\n$x_$ 倉,9,2\n", "utf-8")
    run = qts(
        "solve",
        "in.csv",
        "--capacity",
        9,
        "--backend",
        "numpy",
        "--plot",
        "run.png",
        "--output",
        "out.xlsx",
        color=True,
    )
    assert run.exit_code == 0
    assert "[red]a" in run.stdout
    assert "\\x1b[2Jb" in run.stdout
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")


def test_many_chosen_items_do_not_flood_the_screen(qts):
    lines = qts("solve", "--case", "I", "--items", 20_000, "--algorithm", "greedy").stdout.splitlines()
    assert len(lines) < 40
    assert max(map(len, lines)) <= 80


@pytest.mark.parametrize(
    "command", [(), ("solve",), ("generate",), ("compare",), ("reproduce",), ("circuit",)]
)
def test_help_has_an_example_and_fits_80_columns(qts, command):
    text = qts(*command, "--help").stdout
    assert "Example" in text
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(("state", "iterations"), [("first", 0), ("final", 20)])
def test_the_exported_circuit_loads_with_the_same_probabilities(qts, tmp_path, state, iterations):
    options = ("--algorithm", "ae-qts", "--backend", "numpy", "--iterations", 20, "--state", state)
    qts("circuit", *SMALL, *options, "--output", "state.qasm")
    vector = Statevector(qasm3.load(tmp_path / "state.qasm").remove_final_measurements(inplace=False))
    angles = solve(
        paper_case("II", 8, 1), algorithm="ae-qts", backend="numpy", seed=1, iterations=iterations
    ).angles
    np.testing.assert_allclose(
        [vector.probabilities([q])[1] for q in range(8)], np.sin(angles) ** 2, atol=1e-9
    )


@pytest.mark.parametrize(("file", "sign"), [("c.txt", "Ry("), ("c.svg", "<svg")])
def test_the_circuit_is_drawn(qts, tmp_path, file, sign):
    qts("circuit", *SMALL, "--output", file)
    assert sign in (tmp_path / file).read_text("utf-8")


def test_a_dry_run_counts_jobs_and_shots(qts):
    run = qts("solve", *SMALL, "--algorithm", "ae-qts", "--backend", "fake_manila", "--dry-run", "--json")
    assert json.loads(run.stdout) == {"jobs": 1001, "circuits": 2002, "shots": 20020}


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (("solve", "--help"), ["numpy", "qiskit"]),
        (("solve", *SMALL, "--backend", "numpy"), ["qiskit", "matplotlib"]),
    ],
)
def test_heavy_libraries_are_loaded_only_where_used(arguments, absent):
    run = run_alone(*arguments, before=f"import sys; sys.modules.update(dict.fromkeys({absent}))")
    assert run.returncode == 0, run.stderr


def test_a_console_that_is_not_utf8(saved):
    path = saved("name,profit,weight\n倉庫,5,1\n")
    run = run_alone(
        "solve", path, "--capacity", 1, "--algorithm", "exact", env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (run.returncode, b"\\u5009" in run.stdout) == (0, True)
