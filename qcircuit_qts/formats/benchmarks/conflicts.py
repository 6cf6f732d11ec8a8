"""The knapsack problem with conflicts, in the layout of Hifi and Michrafy."""

import numpy as np

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.arrays import Ints
from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.formats.benchmarks import amounts
from qcircuit_qts.formats.benchmarks.stream import Stream
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.problem.knapsack import check_size
from qcircuit_qts.problem.rules import Conflicts


def fits(stream: Stream) -> bool:
    """Without any pair to show the layout, the lines must."""
    if stream.size(0) == 0 or _end(stream) != len(stream):
        return False
    return stream.size(1) > 0 or (
        stream.word(1) == "0" and not stream.starts_line(1) and stream.starts_line(3)
    )


def read(stream: Stream, options: Options) -> Draft:
    """`n conflicts capacity`, n profits, n weights, and the pairs, which count items from 1."""
    n, count = (amounts.count(stream.word(at), stream.place(at)) for at in (0, 1))
    check_size(n, 1)
    if 2 * count > limits.RULE_ENTRIES:
        raise FileError(f"{count:,} conflicts are over the limit of {limits.RULE_ENTRIES // 2:,}.")
    if _end(stream) != len(stream):
        promise = f"in the layout for conflicts, this promises {n:,} items and {count:,} pairs"
        raise stream.misfit(promise, 0, _end(stream))
    notes = [
        f"Read as a benchmark of {n:,} items and {count:,} conflicts: the profits first, then the weights."
    ]
    pick_instance(1, options.instance, notes)
    profits, weights = stream.column(3, n, is_weight=False), stream.column(3 + n, n)
    draft = amounts.draft_of(profits, [weights], stream.column(2, 1), options, notes)
    draft.rules = [Conflicts(_pairs(stream, 3 + 2 * n, count, n) - 1)]
    return draft


def _end(stream: Stream) -> int:
    return 3 + 2 * stream.size(0) + 2 * stream.size(1)


def _pairs(stream: Stream, start: int, count: int, n: int) -> Ints:
    items = stream.integers(start, 2 * count)
    if items is None:
        words = map(str, stream.column(start, 2 * count).cells)
        items = np.array([int(word) if amounts.is_count(word) else 0 for word in words])
    for stray in start + np.flatnonzero((items < 1) | (items > n))[:1]:
        raise FileError(
            f"{quoted(stream.word(stray))} is no item. Conflicts count the items from 1 to {n}.",
            stream.place(stray),
        )
    pairs = items.reshape(-1, 2)
    for pair in np.flatnonzero(pairs[:, 0] == pairs[:, 1])[:1]:
        raise FileError(
            f"item {pairs[pair, 0]} cannot conflict with itself. Correct the pair.",
            stream.place(start + 2 * pair),
        )
    return pairs
