"""The look that all plots share, and saving a figure without a screen."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qcircuit_qts._shared.printable import shortened
from qcircuit_qts.formats.atomic import atomic_file
from qcircuit_qts.solving.methods import METHODS

# Okabe and Ito's colours stay distinct for colour-blind readers, and the dashes do in print.
BLUE, RED, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#999999"
_STYLES = {
    "ae-qts": (RED, "-"),
    "qts": (BLUE, "-"),
    "qea": (GREEN, "--"),
    "ga": ("#E69F00", "-."),
    "ts": ("#555555", ":"),
    "de": ("#CC79A7", (0, (6, 2))),
    "abc": ("#56B4E9", (0, (4, 1, 1, 1, 1, 1))),
    "guided": ("black", "-"),
    "greedy": (GREY, "--"),
    "exact": ("#882255", ":"),
}


def algorithm_style(name: str) -> dict[str, Any]:
    if name not in _STYLES:
        return {"label": as_text(name)}
    colour, dashes = _STYLES[name]
    return {"label": METHODS[name].label, "color": colour, "linestyle": dashes, "linewidth": 1.6}


def as_text(text: object) -> str:
    """A user's text as a label, in which dollar signs do not start a formula."""
    return shortened(text, 30).replace("$", r"\$")


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def tidy(ax: Axes, **properties: Any) -> Axes:
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.set(**properties)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(alpha=0.25, linewidth=0.6)
    ax.set_axisbelow(True)
    return ax


@contextmanager
def saved_figure(path: Path, inches: tuple[float, float]) -> Iterator[Figure]:
    figure = Figure(figsize=inches, layout="constrained")
    yield figure
    with atomic_file(path) as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        figure.savefig(file, format=path.suffix[1:].lower(), dpi=200)
