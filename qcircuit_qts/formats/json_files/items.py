"""How rules and synergies name their items: by name, or by position from 0."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import Any

import numpy as np

from qcircuit_qts._shared.arrays import Ints
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats.draft import FileError
from qcircuit_qts.formats.json_files.syntax import shown
from qcircuit_qts.problem.labels import Labels

_MOST_TO_NAME = 2_000  # nobody reads a longer list, and positions are far shorter


def positions(given: list[Any], known: Labels, place: Callable[[int], str]) -> Ints:
    kinds = set(map(type, given))
    with suppress(InputError, OverflowError):
        if kinds == {int}:
            return known.positions(np.array(given, np.int64))
        if kinds <= {int, str}:
            return np.fromiter(map(cache(known.position), given), np.int64, len(given))
    # Again, one by one, to name the place of the fault.
    return np.array([position(label, known, place(at)) for at, label in enumerate(given)], np.int64)


def position(label: Any, known: Labels, place: str) -> int:
    if type(label) not in (int, str):
        raise FileError(f"{shown(label)} is neither the name nor the position of any {known.noun}.", place)
    try:
        return known.position(label)
    except InputError as error:
        raise FileError(str(error), place) from None


def check_rows(given: Any, width: int, example: str, place: str) -> None:
    """That `given` is a list of lists of this width."""
    if not isinstance(given, list):
        raise FileError(f"expected a list such as [{example}], but found {shown(given)}.", place)
    for at, row in enumerate(given):
        if type(row) is not list or len(row) != width:
            raise FileError(f"expected a list such as {example}, but found {shown(row)}.", f"{place}[{at}]")


class Spelling:
    """Writes items by name, where names tell them apart, so that a saved file can be read and edited."""

    def __init__(self, names: Sequence[str] | None) -> None:
        self._names = names or ()

    def texts(self, items: Sequence[int]) -> list[str]:
        if len(items) > _MOST_TO_NAME or not self._are_distinct:
            return list(map(str, items))
        return [json.dumps(self._names[item]) for item in items]

    def text(self, item: int) -> str:
        return self.texts([item])[0]

    @cached_property
    def _are_distinct(self) -> bool:
        return len(set(self._names)) == len(self._names) > 0
