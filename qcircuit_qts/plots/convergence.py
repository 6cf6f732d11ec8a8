"""The best profit of one run, by iteration."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from qcircuit_qts.plots.canvas import GREY, algorithm_style, axes_or_new, tidy
from qcircuit_qts.solving.result import Result


def plot_convergence(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw a run's history under its upper bound. Several runs can share one `Axes`."""
    ax = axes_or_new(ax)
    if result.upper_bound is not None and "Upper bound" not in ax.get_legend_handles_labels()[1]:
        ax.axhline(float(result.upper_bound), color=GREY, linestyle="--", linewidth=1, label="Upper bound")
    history = [float(profit) for profit in result.history]
    style = algorithm_style(result.algorithm)
    ax.plot(history, drawstyle="steps-post", marker="o", markevery=[result.last_improvement], **style)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    ax.legend(frameon=False, loc="center right")
    return tidy(ax, xlabel="Iteration", ylabel="Best profit so far")
