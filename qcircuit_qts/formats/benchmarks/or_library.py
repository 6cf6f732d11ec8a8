"""OR-Library's problems with several resources, as in mknap1 and mknapcb."""

from qcircuit_qts.formats.benchmarks import amounts
from qcircuit_qts.formats.benchmarks.stream import Stream
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.problem.knapsack import check_size


def fits(stream: Stream) -> bool:
    try:
        _starts(stream)
    except FileError:
        return False
    return True


def read(stream: Stream, options: Options) -> Draft:
    """The number of instances; for each `n m best`, n profits, m rows of n weights and m capacities."""
    starts = _starts(stream)
    notes: list[str] = []
    start = starts[pick_instance(len(starts), options.instance, notes)]
    n, m, first = stream.size(start), stream.size(start + 1), start + 3
    check_size(n, m)
    profits = stream.column(first, n, is_weight=False)
    weights = [stream.column(first + n * (1 + resource), n) for resource in range(m)]
    return amounts.draft_of(profits, weights, stream.column(first + n + n * m, m), options, notes)


def _starts(stream: Stream) -> list[int]:
    """Where each instance begins. One that was cut from a collection has no count before it."""
    is_alone = (
        len(stream) > 3 and stream.starts_line(3) and not (stream.starts_line(1) or stream.starts_line(2))
    )
    if is_alone and stream.size(1) and _end(stream, 0) == len(stream):
        return [0]
    starts, end = [], 1
    for instance in range(max(stream.size(0), 1)):
        if end == len(stream):
            raise FileError(f"instance {instance} is missing. The file may be cut short.", stream.place(end))
        if not (amounts.is_count(stream.word(end)) and stream.size(end + 1)):
            raise FileError(
                f"in OR-Library's layout, instance {instance} should begin here, with its numbers of items "
                "and resources. Check the numbers before it.",
                stream.place(end),
            )
        starts.append(end)
        end = _end(stream, end)
        if end > len(stream):
            break
    if end != len(stream) or not stream.size(0):
        items = stream.size(starts[-1])
        promise = f"in OR-Library's layout, instance {len(starts) - 1} promises {items:,} items"
        raise stream.misfit(promise, starts[-1], end)
    return starts


def _end(stream: Stream, start: int) -> int:
    n, m = stream.size(start), stream.size(start + 1)
    return start + 3 + n + n * m + m
