"""Figures 3 to 7, each as an image and as its data."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from qcircuit_qts.experiments.paper import design
from qcircuit_qts.experiments.paper.design import Cell, Findings
from qcircuit_qts.experiments.statistics import margin
from qcircuit_qts.formats.tables.spreadsheets import write_records
from qcircuit_qts.plots.canvas import algorithm_style, saved_figure, tidy

_AXES = {"xlabel": "Iteration", "ylabel": "Mean best profit"}


def draw_figures(findings: Findings, folder: Path) -> None:
    """Draw those that the findings cover."""
    for name, places in design.PANELS.items():
        if places := [place for place in places if findings.has(design.panel(*place))]:
            _convergence(findings, places, folder / name)
    if findings.has(design.FIGURE_7B):
        _populations(findings, folder / "figure7a")
        _steps(findings, folder / "figure7b")


def _convergence(findings: Findings, places: list[tuple[str, int]], stem: Path) -> None:
    with saved_figure(stem.with_suffix(".png"), (max(3.8 * len(places), 7), 3.8)) as figure:
        for letter, ax, (case, items) in zip(
            "abc", figure.subplots(1, len(places), squeeze=False)[0], places, strict=False
        ):
            for cell in design.panel(case, items):
                ax.plot(findings.curves(cell).mean(axis=0), **algorithm_style(cell.algorithm))
            tidy(ax, title=f"({letter}) Case {case}, {items} items", **_AXES)
        figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=7, frameon=False)
    cells = [cell for place in places for cell in design.panel(*place)]
    write_records(stem.with_suffix(".csv"), list(_curve_rows(findings, cells)))


def _populations(findings: Findings, stem: Path) -> None:
    with saved_figure(stem.with_suffix(".png"), (6, 4)) as figure:
        ax = figure.subplots()
        for cell in design.FIGURE_7A:
            style = algorithm_style(cell.algorithm)
            style["label"] += f", N = {cell.population}"
            style["linestyle"] = "-" if cell.population == 10 else "--"
            ax.plot(findings.curves(cell).mean(axis=0), **style)
        tidy(ax, title="Case III, 2000 items", **_AXES)
        ax.legend(frameon=False)
    write_records(stem.with_suffix(".csv"), list(_curve_rows(findings, design.FIGURE_7A)))


def _steps(findings: Findings, stem: Path) -> None:
    rows = {
        cell: _place(cell) | {"mean": float(profits.mean()), "ci": margin(profits)}
        for cell in design.FIGURE_7B
        for profits in [findings.values(cell)]
    }
    with saved_figure(stem.with_suffix(".png"), (11.4, 3.8)) as figure:
        axes = dict(
            zip(design.POPULATIONS, figure.subplots(1, len(design.POPULATIONS), sharey=True), strict=True)
        )
        for algorithm, population in design.SWEEPS:
            means, margins = np.array(
                [(rows[c]["mean"], rows[c]["ci"]) for c in design.sweep(algorithm, population)]
            ).T
            axes[population].errorbar(
                design.STEPS, means, margins, marker="o", markersize=3.5, **algorithm_style(algorithm)
            )
        for population, ax in axes.items():
            tidy(ax, title=f"N = {population}", xlabel="Δθ / π", xscale="log")
            ax.set_xticks(design.STEPS[::2], [f"{step:g}" for step in design.STEPS[::2]])
            ax.minorticks_off()
        first = axes[design.POPULATIONS[0]]
        first.set_ylabel("Mean final profit")
        figure.suptitle("Case III, 2000 items")
        figure.legend(*first.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    write_records(stem.with_suffix(".csv"), list(rows.values()))


def _curve_rows(findings: Findings, cells: list[Cell]) -> Iterator[dict[str, Any]]:
    for cell in cells:
        for iteration, profits in enumerate(findings.curves(cell).T):
            yield _place(cell) | {
                "iteration": iteration,
                "mean": float(profits.mean()),
                "ci": margin(profits),
            }


def _place(cell: Cell) -> dict[str, Any]:
    return {
        "case": cell.case,
        "items": cell.items,
        "algorithm": cell.algorithm,
        "population": cell.population,
        "delta_theta_over_pi": cell.step if cell.measures_qubits else None,
    }
