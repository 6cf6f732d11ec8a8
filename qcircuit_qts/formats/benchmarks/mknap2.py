"""OR-Library's mknap2, also known as SAC-94: single instances, or the whole collection in one file."""

import re

from qcircuit_qts.formats.benchmarks import amounts
from qcircuit_qts.formats.benchmarks.stream import Stream
from qcircuit_qts.formats.cells import is_number
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.problem.knapsack import check_size

# In the collection, pages of prose come first, and then each instance under its name and a line of pluses.
_HEADING = re.compile(
    r"^[ \t]*problem[ \t]+\S++[\s+]*\n(?=[ \t]*\d+[ \t]+\d+[ \t]*\n)", re.MULTILINE | re.IGNORECASE
)


def is_collection(text: str) -> bool:
    return bool(_HEADING.search(text[:20_000]))


def read_collection(text: str, options: Options) -> Draft:
    headings = list(_HEADING.finditer(text))
    notes: list[str] = []
    instance = pick_instance(len(headings), options.instance, notes)
    start = headings[instance].end()
    end = headings[instance + 1].start() if instance + 1 < len(headings) else len(text)
    return _instance(Stream(text[start:end], first_line=text.count("\n", 0, start) + 1), options, notes)


def fits(stream: Stream) -> bool:
    return stream.size(0) > 0 and stream.size(1) > 0 and _is_complete(stream)


def read(stream: Stream, options: Options) -> Draft:
    notes: list[str] = []
    pick_instance(1, options.instance, notes)
    return _instance(stream, options, notes)


def _instance(stream: Stream, options: Options, notes: list[str]) -> Draft:
    """`m n`, n profits, m capacities, m rows of n weights, and perhaps the optimum and a name."""
    m, n = stream.size(0), stream.size(1)
    check_size(n, m)
    if not _is_complete(stream):
        promise = f"in the layout of mknap2, this promises {m:,} resources and {n:,} items"
        if not 0 <= len(stream) - _end(stream) <= 1:
            raise stream.misfit(promise, 0, _end(stream))
        raise FileError(f"{promise}, but the rows do not agree. Check their lengths.", stream.place(0))
    notes.append(f"Read in the layout of OR-Library's mknap2, as {m:,} resource(s) and {n:,} items.")
    profits, capacities = stream.column(2, n, is_weight=False), stream.column(2 + n, m)
    weights = [stream.column(2 + n + m + n * resource, n) for resource in range(m)]
    return amounts.draft_of(profits, weights, capacities, options, notes)


def _end(stream: Stream) -> int:
    m, n = stream.size(0), stream.size(1)
    return 2 + n + m + m * n


def _is_complete(stream: Stream) -> bool:
    """The optimum may follow the weights. It is never read, and must not stand in for a missing weight."""
    end = _end(stream)
    has_optimum = is_number(stream.word(end))
    if end > len(stream) or (has_optimum and is_number(stream.word(end + 1))):
        return False
    if stream.place(0) == stream.place(end):
        return True
    last_profit, last_weight = 1 + stream.size(1), end - 1
    may_be_optimum = not has_optimum and stream.starts_line(last_weight) > stream.starts_line(last_profit)
    return stream.starts_line(2) and stream.starts_line(end) and not may_be_optimum
