import numpy as np
import pandas as pd
import pytest

from qcircuit_qts.experiments.paper import design
from qcircuit_qts.experiments.paper.claims import verdicts
from qcircuit_qts.experiments.paper.figures import draw_figures


def made_up_findings(profit_of, last_of, runs=30):
    rng = np.random.default_rng(1)

    def record(cell):
        profit = profit_of(cell) + rng.normal()
        return {
            "profit": profit,
            "last_improvement": last_of(cell),
            "gained_at": [0, 9],
            "gained_to": [0, profit],
        }

    return design.Findings(
        {cell: [record(cell) for _ in range(runs)] for cell in design.TABLE + design.FIGURES}
    )


def as_claimed(cell):
    steepness = {"ae-qts": 10, "qts": 100}.get(cell.algorithm, 200)
    return {"ae-qts": 1000, "qts": 900}.get(cell.algorithm, 500) - steepness * abs(np.log(cell.step / 0.01))


@pytest.mark.parametrize(("sign", "last", "outcome"), [(1, 71, "holds"), (-1, 100, "does not hold")])
def test_verdicts_follow_the_data(sign, last, outcome):
    def profit(cell):
        return (
            as_claimed(cell)
            if sign > 0
            else (100 if cell.algorithm == "ae-qts" else 1) * (1000 * cell.step - 20)
            - 500 * (cell.algorithm == "qts")
        )

    findings = made_up_findings(profit, lambda cell: last if cell.algorithm == "ae-qts" else 100)
    assert [verdict.outcome for verdict in verdicts(findings)] == [outcome] * 5


def test_every_figure_comes_with_its_data(tmp_path):
    draw_figures(made_up_findings(as_claimed, lambda cell: 9, runs=2), tmp_path)
    names = [f"figure{number}" for number in ("3", "4", "5", "6", "7a", "7b")]
    assert {path.name for path in tmp_path.iterdir()} == {
        name + end for name in names for end in (".png", ".csv")
    }
    final = pd.read_csv(tmp_path / "figure3.csv").query("iteration == 1000 and algorithm == 'qts'")
    np.testing.assert_allclose(final["mean"], [900] * 3, atol=3)


def test_one_folder_gathers_the_rows_of_table_ii(qts, tmp_path):
    for case in ("III", "I"):
        run = qts(
            "reproduce",
            "table2",
            "--case",
            case,
            "--items",
            100,
            "--runs",
            3,
            "--workers",
            1,
            "--out",
            "paper",
        )
        assert "numpy backend" in run.stderr
    table = pd.read_csv(tmp_path / "paper" / "table2.csv")
    runs = pd.read_json(tmp_path / "paper" / "runs.jsonl", lines=True)
    assert list(table.columns[:5]) == ["case", "items", "qts", "ae_qts", "poi"]
    assert table.case.tolist() == ["I", "III"]
    assert table.ae_qts[1] == pytest.approx(
        runs[runs.key.str.startswith("III/100/ae-qts")].last_improvement.mean()
    )
    np.testing.assert_allclose(table.poi, 100 * (table.qts - table.ae_qts) / table.qts)
    assert "Not tested" in (tmp_path / "paper" / "report.md").read_text("utf-8")


def test_all_algorithms_share_a_runs_instance_and_runs_do_not():
    qts, ae_qts, _ = design.table_row("I", 100)
    assert (
        qts.trial(0, "numpy", 1).problem()
        == ae_qts.trial(0, "numpy", 1).problem()
        != qts.trial(1, "numpy", 1).problem()
    )
