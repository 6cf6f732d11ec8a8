"""The quadratic knapsack problem, in the layout of Billionnet and Soutif."""

import re

import numpy as np

from qcircuit_qts.formats import numerals
from qcircuit_qts.formats.benchmarks import amounts
from qcircuit_qts.formats.benchmarks.stream import Stream
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.problem.knapsack import check_size
from qcircuit_qts.problem.rules import Minimum
from qcircuit_qts.problem.scaled import Scaled, fraction, scale
from qcircuit_qts.problem.synergies import Synergies

_AT_MOST, _EXACTLY = "0", "1"


def without_name(text: str) -> str:
    """The name's line is left blank, so that the others keep their numbers."""
    return re.sub(r"\S.*", "", text, count=1)


def fits(stream: Stream) -> bool:
    """For a file whose name was left out. Its rows must then show the layout."""
    n = stream.size(0)
    sense, end = _sense_and_end(n)
    rows = (1, 1 + n, 2 * n, sense, sense + 1, sense + 2, end)
    return n > 1 and end <= len(stream) and all(map(stream.starts_line, rows))


def read(stream: Stream, options: Options) -> Draft:
    """`n`, n profits, an upper triangle of the pairs' profits, `0`, the capacity, n weights, and comments."""
    n = stream.size(0)
    check_size(n, 1)
    sense, end = _sense_and_end(n)
    if end > len(stream):
        raise stream.misfit(f"in the layout for synergies, this promises {n:,} items", 0, end)
    # Anything may follow the weights, so only the ends of rows can show a number too many or too few.
    if stream.word(sense) not in (_AT_MOST, _EXACTLY) or not stream.starts_line(end):
        raise FileError(
            f'after the profits of {n:,} items and their pairs should come "0", the capacity and '
            "the weights, but other numbers stand here. Check the rows above.",
            stream.place(sense),
        )
    notes: list[str] = []
    pick_instance(1, options.instance, notes)
    profits, weights = stream.column(1, n, is_weight=False), stream.column(sense + 2, n)
    draft = amounts.draft_of(profits, [weights], stream.column(sense + 1, 1), options, notes)
    draft.synergies = _pairs(_triangle(stream, 1 + n, sense, draft), n)
    notes.append(
        f"Read as a benchmark of {n:,} items and {len(draft.synergies):,} synergies, each earned once."
    )
    if stream.word(sense) == _EXACTLY:
        assert draft.capacity is not None
        draft.rules = [Minimum(fraction("capacity", draft.capacity[0]), 0)]
        notes.append(f'The "1" on {stream.place(sense)} says that the capacity must be used in full.')
    return draft


def _sense_and_end(n: int) -> tuple[int, int]:
    sense = 1 + n + n * (n - 1) // 2
    return sense, sense + 2 + n


def _triangle(stream: Stream, start: int, end: int, draft: Draft) -> Scaled:
    if (whole := stream.integers(start, end - start)) is not None:
        return scale(whole, "synergies")
    column = stream.column(start, end - start, is_weight=False)
    mark = draft.decimal or numerals.decimal_mark([column], draft.notes, point_is_usual=True)
    return scale(numerals.values(column, mark), "synergies")


def _pairs(triangle: Scaled, n: int) -> Synergies:
    row_starts = np.cumsum([0, *range(n - 1, 0, -1)])
    entries = np.flatnonzero(triangle.numerators)
    first = np.searchsorted(row_starts, entries, side="right") - 1
    return Synergies(first, first + 1 + entries - row_starts[first], triangle.at(entries))
