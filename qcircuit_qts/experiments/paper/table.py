"""Table II, beside the paper's numbers."""

import math
from statistics import mean
from typing import Any

from qcircuit_qts.experiments.paper.design import PUBLISHED, Findings, table_row
from qcircuit_qts.experiments.statistics import margin, percent_saved

Row = dict[str, Any]


def table2(findings: Findings) -> list[Row]:
    """A column that ends in _ci is half the width of the 95% confidence interval."""
    return [_row(findings, *place) for place in PUBLISHED if findings.has(table_row(*place))]


def overall_poi(rows: list[Row]) -> tuple[float, float]:
    """The mean of the rows' PoI, as in the paper, and its margin."""
    return mean(row["poi"] for row in rows), math.hypot(*(row["poi_ci"] for row in rows)) / len(rows)


def plus_minus(value: float, half_width: float, digits: int = 1) -> str:
    return f"{value:.{digits}f}" + ("" if math.isnan(half_width) else f" ± {half_width:.{digits}f}")


def shown(rows: list[Row]) -> list[list[str]]:
    """The header and the rows, as text."""
    lines = [["case", "items", "QTS", "paper", "AE-QTS", "paper", "PoI %", "paper"]]
    for row in rows:
        lines.append([row["case"], str(row["items"])])
        for name in ("qts", "ae_qts", "poi"):
            lines[-1] += [plus_minus(row[name], row[f"{name}_ci"]), f"{row[f'paper_{name}']:.1f}"]
    published = mean(row["paper_poi"] for row in rows)
    return [*lines, ["mean", *[""] * 5, plus_minus(*overall_poi(rows)), f"{published:.1f}"]]


def _row(findings: Findings, case: str, items: int) -> Row:
    cells = dict(zip(("qts", "ae_qts", "long_qts"), table_row(case, items), strict=True))
    last = {name: findings.values(cell, "last_improvement") for name, cell in cells.items()}
    poi, poi_margin = percent_saved(last["qts"], last["ae_qts"])
    paper_qts, paper_ae_qts = PUBLISHED[case, items]
    return {
        "case": case,
        "items": items,
        "qts": float(last["qts"].mean()),
        "ae_qts": float(last["ae_qts"].mean()),
        "poi": poi,
        "qts_ci": margin(last["qts"]),
        "ae_qts_ci": margin(last["ae_qts"]),
        "poi_ci": poi_margin,
        "paper_qts": paper_qts,
        "paper_ae_qts": paper_ae_qts,
        "paper_poi": 100 * (1 - paper_ae_qts / paper_qts),
        "qts_off_percent": float(100 * (last["qts"].mean() / paper_qts - 1)),
        "ae_qts_off_percent": float(100 * (last["ae_qts"].mean() / paper_ae_qts - 1)),
        "long_qts": float(last["long_qts"].mean()),
        "long_qts_ci": margin(last["long_qts"]),
        **{f"{name}_profit": float(findings.values(cell).mean()) for name, cell in cells.items()},
        "runs": len(last["qts"]),
    }
