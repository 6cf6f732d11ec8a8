"""Which items a result chose."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from qcircuit_qts.plots.canvas import BLUE, as_text, tidy
from qcircuit_qts.problem.knapsack import Knapsack, origin, resource_names

MOST_BARS = 60
_PALE = "#C4C9CF"
_WITH_SEPARATORS = "{x:,.12g}"


def plot_choices(problem: Knapsack, selected: list[int], ax: Axes) -> Axes:
    """A named bar per item where they are few, and otherwise a point per item."""
    chosen = np.isin(np.arange(problem.n_items), selected)
    profits, profit_label = problem.profits.astype(float), as_text(origin(problem).profit_header or "Profit")
    if problem.names and problem.n_items <= MOST_BARS:
        order = np.lexsort((-profits, ~chosen))
        ax.barh(range(len(order)), profits[order], color=[BLUE if chosen[item] else _PALE for item in order])
        tidy(ax, xlabel=profit_label, ylim=(len(order) - 0.4, -0.6))
        ax.set_yticks(range(len(order)), [as_text(problem.names[item]) for item in order], fontsize=8)
        ax.grid(visible=False, axis="y")
    else:
        weights, size = problem.weights[0].astype(float), np.clip(4000 / max(problem.n_items, 1), 1, 18)
        for group, colour in ((~chosen, _PALE), (chosen, BLUE)):
            ax.scatter(weights[group], profits[group], size, colour, linewidths=0, rasterized=True)
        tidy(ax, xlabel=as_text(resource_names(problem)[0]), ylabel=profit_label)
        ax.yaxis.set_major_formatter(_WITH_SEPARATORS)
    ax.xaxis.set_major_formatter(_WITH_SEPARATORS)
    ax.locator_params(axis="x", nbins=6)
    kinds = (
        (BLUE, f"chosen ({len(selected):,})"),
        (_PALE, f"left out ({problem.n_items - len(selected):,})"),
    )
    handles = [Patch(color=colour, label=label) for colour, label in kinds]
    ax.legend(handles=handles, frameon=False, ncols=2, loc="lower right", bbox_to_anchor=(1, 1))
    return ax
