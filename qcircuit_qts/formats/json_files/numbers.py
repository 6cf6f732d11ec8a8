"""Numbers in quotes: as other programs export them, and fractions that have no last digit."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from qcircuit_qts.formats import numerals
from qcircuit_qts.formats.numerals import Column
from qcircuit_qts.problem.scaled import Scaled, decimal_text

_FRACTION = re.compile(r"-?\d{1,1000}/[1-9]\d{0,999}", re.ASCII)


@dataclass
class Unquoter:
    """Reads the strings among a file's numbers. Other values are left for `Knapsack` to judge."""

    mark: str | None  # the decimal mark, once it is known
    notes: list[str]

    def lists(self, lists: dict[str, list[Any]]) -> list[list[Any]]:
        """Each list stands under the name of its place. Any of them may show the decimal mark."""
        strings = [_strings(values, f"{name}[{{}}]".format) for name, values in lists.items()]
        self._find_mark(strings)
        return list(map(self._replaced, lists.values(), strings))

    def number(self, value: Any, place: str) -> Any:
        strings = _strings([value], lambda _: place)
        self._find_mark([strings])
        return self._replaced([value], strings)[0]

    def _find_mark(self, strings: list[Column]) -> None:
        self.mark = self.mark or numerals.decimal_mark(strings, self.notes, point_is_usual=True)

    def _replaced(self, values: list[Any], strings: Column) -> list[Any]:
        if not strings.cells:
            return values
        numbers = iter(numerals.values(strings, self.mark))

        def unquoted(value: str) -> Any:
            number = next(numbers)
            return Fraction(value) if _FRACTION.fullmatch(value) else number

        return [unquoted(value) if isinstance(value, str) else value for value in values]


def exact_text(number: Fraction | int) -> str:
    text = decimal_text(*number.as_integer_ratio())
    return text if Fraction(text) == number else f'"{number}"'


def exact_texts(numbers: Scaled) -> list[str]:
    if 10**100 % numbers.denominator == 0:
        return numbers.texts()
    return [exact_text(Fraction(numerator, numbers.denominator)) for numerator in numbers.numerators.tolist()]


def _strings(values: list[Any], place: Callable[[int], str]) -> Column:
    """A fraction stands as 0, since a table's cells are never fractions."""
    positions = [at for at, value in enumerate(values) if isinstance(value, str)]
    cells = [0 if _FRACTION.fullmatch(values[at]) else values[at] for at in positions]
    return Column(cells, lambda at: place(positions[at]))
