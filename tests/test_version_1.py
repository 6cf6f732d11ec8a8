"""What users stored with format version 1 must always open."""

import json
import pickle
import shutil

import numpy as np
import pytest

from qcircuit_qts import Knapsack, compare, read, read_result, solve
from tests.references import DATA

SAVED = DATA / "version-1"
ANGLES = json.loads((SAVED / "pickles" / "angles.json").read_text("utf-8"))
PROBLEM = Knapsack(
    [60, 100.5, 120],
    [[10, 20, 30], [1, 2, 2]],
    [50, 4],
    names=["Café", "b", "c"],
    resources=["cost", "staff"],
)


@pytest.mark.parametrize("name", ANGLES)
def test_a_pickled_search_goes_on_as_it_would_have(name):
    search = pickle.loads((SAVED / "pickles" / f"{name}.pickle").read_bytes())
    assert search.angles.tolist() == ANGLES[name]["saved"]
    for _ in range(3):
        bits = search.ask()
        search.tell(bits, bits @ (np.arange(6) - 2))
    assert search.angles.tolist() == ANGLES[name]["three_steps_later"]


def test_a_pickled_result_loads_with_its_problem():
    result = pickle.loads((SAVED / "result.pickle").read_bytes())
    assert (result.to_dict()["profit"], result.problem) == (220.5, PROBLEM)
    assert solve(result.problem, algorithm="exact").selected == result.selected


def test_a_problem_and_a_result_load():
    result = read_result(SAVED / "result.json")
    assert read(SAVED / "problem.json") == result.problem == PROBLEM
    assert (result.profit, result.names, result.history, result.settings["iterations"]) == (
        220.5,
        ["b", "c"],
        [220.5] * 4,
        3,
    )


def test_a_study_loads_without_a_new_run(tmp_path):
    folder = shutil.copytree(SAVED / "study", tmp_path / "study")
    before = (folder / "runs.jsonl").read_bytes()
    comparison = compare({"small": PROBLEM}, ["qts", "ga"], runs=2, iterations=3, out=folder)
    assert (comparison.seed, [row["profit"] for row in comparison.rows]) == (1, [220.5] * 4)
    assert (folder / "runs.jsonl").read_bytes() == before


def test_a_reproduction_loads_without_a_new_run(qts, tmp_path):
    shutil.copytree(SAVED / "paper", tmp_path / "paper")
    run = qts("reproduce", "table2", "--case", "III", "--items", 100, "--runs", 2, "--out", "paper")
    assert "6 of 6 runs are already" in run.stderr
    assert "203.5" in run.stdout
