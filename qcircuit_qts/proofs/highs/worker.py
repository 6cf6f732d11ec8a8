"""The program that runs HiGHS, in a process of its own. To start quickly, it imports none of ours.

It reads one model from standard input, and writes messages that each hold a selection or a bound. A bound
holds for every selection that has not been sent. The program ends when its standard input is closed.

HiGHS works in floats and allows itself tolerances, which can spoil its bound where small numbers stand beside
large ones. So it gets whole numbers of at most 20 bits, rounded so that they only relax the problem. Where
its answer is then too heavy, or its bound too blurred, that answer is cut off and HiGHS is asked about the
rest.
"""

import math
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import highspy
import numpy as np

_BITS = 20
_PRESOLVED = 1000  # items; over more, presolve takes longer than the search
_Status = highspy.HighsModelStatus


def rounds(model: dict[str, Any], send: Callable[[str, Any], None]) -> Iterator[None]:
    """Run HiGHS again and again, pausing after each run."""
    profits, (firsts, seconds, synergies) = model["profits"], model["pairs"]
    count, unit = len(profits), 1 << int(_excess_bits(np.abs(np.append(profits, synergies)).max()))
    highs = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
    for name, value in (options | {"presolve": "on" if count <= _PRESOLVED else "off"}).items():
        highs.setOptionValue(name, value)
    gains = -(-np.append(profits, synergies) // unit)
    columns = np.arange(len(gains), dtype=np.int32)
    highs.addVars(len(gains), np.zeros(len(gains)), np.ones(len(gains)))
    highs.changeColsCost(len(gains), columns, -gains.astype(float))
    highs.changeColsIntegrality(count, columns[:count], np.ones(count, np.uint8))
    _add_rows(highs, *_coarse(*model["rows"]))
    _add_pairs(highs, count, firsts, seconds, synergies)
    if (start := model["start"]) is not None:
        highs.setSolution(len(gains), columns, np.append(start, start[firsts] & start[seconds]).astype(float))

    def send_selection(values: Any) -> np.ndarray:
        bits = (np.asarray(values)[:count] > 0.5).astype(np.int8)
        send("selection", bits)
        return bits

    def send_bound(lowest_cost: float) -> None:
        if math.isfinite(lowest_cost):
            send("bound", math.floor(-lowest_cost + 1e-10 * abs(lowest_cost) + 1e-3) * unit)

    due = 0.0

    def now_and_then(event: Any) -> None:
        nonlocal due
        if time.monotonic() > due:
            send_bound(event.data_out.mip_dual_bound)
            due = time.monotonic() + 0.05

    highs.cbMipImprovingSolution.subscribe(lambda event: send_selection(event.data_out.mip_solution))
    highs.cbMipInterrupt.subscribe(now_and_then)
    while True:
        highs.run()
        if highs.getModelStatus() != _Status.kOptimal:
            break
        bits = send_selection(highs.getSolution().col_value)
        send_bound(highs.getInfo().mip_dual_bound)
        yield
        _cut_off(highs, bits, *model["rows"])
    if highs.getModelStatus() == _Status.kInfeasible:
        send("bound", -(2**63))


def _excess_bits(largest: Any) -> Any:
    return np.maximum(np.frexp(largest)[1].astype(np.int64) - _BITS, 0)


def _coarse(starts: Any, items: Any, values: Any, limits: Any) -> tuple[Any, Any, Any, Any]:
    """Each row divided by a power of two and rounded down, which allows all that it allowed before."""
    shifts = _excess_bits(np.maximum.reduceat(np.abs(values), starts[:-1])) if len(limits) else limits
    return starts, items, values >> shifts.repeat(np.diff(starts)), limits >> shifts


def _add_rows(highs: Any, starts: Any, items: Any, values: Any, limits: Any) -> None:
    lower, upper = np.full(len(limits), -np.inf), np.asarray(limits, float)
    entries = np.asarray(starts[:-1], np.int32), np.asarray(items, np.int32), np.asarray(values, float)
    highs.addRows(len(limits), lower, upper, len(values), *entries)


def _add_pairs(highs: Any, count: int, firsts: Any, seconds: Any, synergies: Any) -> None:
    """A variable per pair: at most each item's if it gains, and at least their sum less 1 if it loses."""
    pairs, gaining = count + np.arange(len(synergies)), synergies > 0
    for members, coefficients, limit in (
        (np.column_stack((pairs, firsts))[gaining], (1, -1), 0),
        (np.column_stack((pairs, seconds))[gaining], (1, -1), 0),
        (np.column_stack((pairs, firsts, seconds))[~gaining], (-1, 1, 1), 1),
    ):
        starts, values = np.arange(len(members) + 1) * len(coefficients), np.tile(coefficients, len(members))
        _add_rows(highs, starts, members.reshape(-1), values, np.full(len(members), limit))


def _cut_off(highs: Any, bits: Any, starts: Any, items: Any, values: Any, limits: Any) -> None:
    """From now on some item must change: one that harms a row, if the selection breaks one."""
    suspects = np.arange(len(bits))
    totals = np.add.reduceat(values * bits[items], starts[:-1]) if len(limits) else limits
    for row in np.flatnonzero(totals > limits)[:1]:
        members, coefficients = (part[starts[row] : starts[row + 1]] for part in (items, values))
        suspects = members[(coefficients > 0) == (bits[members] == 1)]
    _add_rows(highs, [0, len(suspects)], suspects, 2 * bits[suspects] - 1, [int(bits[suspects].sum()) - 1])


def _main() -> None:
    messages = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # HiGHS prints stray lines, whatever its options say
    model = pickle.load(sys.stdin.buffer)
    if model["is_modest"] and hasattr(os, "nice"):
        os.nice(10)

    def end_with_the_caller() -> None:
        os.read(0, 1)
        os._exit(0)

    def send(kind: str, content: Any) -> None:
        pickle.dump((kind, content), messages)
        messages.flush()

    threading.Thread(target=end_with_the_caller, daemon=True).start()
    for _ in rounds(model, send):
        pass


if __name__ == "__main__":
    _main()
