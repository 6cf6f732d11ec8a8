"""From a benchmark file's words to its numbers."""

import re

from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.formats import numerals
from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.numerals import Column


def is_count(word: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,18}", word))


def count(word: str, place: str) -> int:
    if not is_count(word):
        raise FileError(f"{quoted(word)} should be a count, a whole number.", place)
    return int(word)


def draft_of(
    profits: Column, weights: list[Column], capacity: Column, options: Options, notes: list[str]
) -> Draft:
    mark = options.decimal or numerals.decimal_mark([profits, *weights, capacity], notes, point_is_usual=True)
    return Draft(
        numerals.values(profits, mark),
        [numerals.values(row, mark) for row in weights],
        numerals.values(capacity, mark),
        decimal=mark,
        notes=notes,
    )
