"""The picture that `--plot` saves."""

from pathlib import Path

import numpy as np
from matplotlib.figure import FigureBase

from qcircuit_qts._shared.arrays import Angles
from qcircuit_qts.plots import plot_convergence, plot_probabilities
from qcircuit_qts.plots.canvas import saved_figure
from qcircuit_qts.plots.choices import MOST_BARS, plot_choices
from qcircuit_qts.solving.loop import Progress
from qcircuit_qts.solving.result import Result

_MOST_QUBITS = 2000
_MOST_MOMENTS = 1200


class RunPlot:
    """Watches a run in bounded memory: when it is full, it keeps every second moment."""

    def __init__(self) -> None:
        self._moments: list[Angles] = []
        self._every = 1

    def watch(self, step: Progress) -> None:
        if step.angles is None or step.iteration % self._every:
            return
        if not self._moments:
            most_open = np.argsort(np.abs(step.angles - np.pi / 4), kind="stable")
            self._items = np.sort(most_open[:_MOST_QUBITS])
        self._moments.append(step.angles[self._items])
        if len(self._moments) > _MOST_MOMENTS:
            self._moments, self._every = self._moments[::2], self._every * 2

    def save(self, result: Result, path: Path) -> None:
        """A table of projects gets its choices drawn above the run, or alone if the run had no steps."""
        problem = result.problem
        assert problem is not None
        run_height = 7.0 if self._moments else 4.0
        choices_height = 1.2 + 0.2 * problem.n_items if problem.n_items <= MOST_BARS else 4.5
        if not problem.names:
            with saved_figure(path, (8, run_height)) as figure:
                self._draw_run(result, None, figure)
        elif not result.iterations:
            with saved_figure(path, (8, choices_height)) as figure:
                plot_choices(problem, result.selected, figure.subplots())
        else:
            with saved_figure(path, (8, choices_height + run_height)) as figure:
                parts = figure.subfigures(2, squeeze=False, height_ratios=(choices_height, run_height))
                plot_choices(problem, result.selected, parts[0, 0].subplots())
                self._draw_run(result, problem.names, parts[1, 0])

    def _draw_run(self, result: Result, names: tuple[str, ...] | None, figure: FigureBase) -> None:
        axes = figure.subplots(2 if self._moments else 1, sharex=True, squeeze=False)[:, 0]
        backend = f" on {result.backend}" if result.backend else ""
        plot_convergence(result, ax=axes[0]).set_title(f"{result.algorithm}{backend}, seed {result.seed}")
        if self._moments:
            labels = [names[item] if names else item for item in self._items.tolist()]
            plot_probabilities(self._moments, names=labels, every=self._every, ax=axes[1])
            axes[0].set_xlabel("")
