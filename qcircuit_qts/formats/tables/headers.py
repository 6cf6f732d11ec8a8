"""Which column is which, going by the headers."""

import re
import unicodedata
from dataclasses import dataclass

from qcircuit_qts._shared.printable import listing, quoted
from qcircuit_qts.formats.draft import FileError, Options
from qcircuit_qts.formats.numerals import CURRENCY, Cell, Row, is_number

# Each role has its usual words, then words that count only if no column has a usual one.
_PROFIT = (
    "profit value benefit npv return revenue gain payoff worth "
    "gewinn wert nutzen valeur benefice valor beneficio",
    "score utility impact saving",
)
_WEIGHT = (
    "weight cost size investment capex budget expense spend outlay mass volume kosten gewicht cout poids "
    "coste costo custo peso",
    "effort hour",
)
_NAME = (
    "name nom nombre",
    "project projekt projet proyecto title",
    "item initiative label description",
    "id",
)
_UNIT = re.compile(
    rf"(?:[km]|mio|mn|bn)?(?:{CURRENCY})(?:[km]|mn|bn|000s?)?|[kmgt]|kg|lbs?|[kmgt]b|m[23]|mio|mn|bn|in|"
    r"(?:euro|dollar|pound|thousand|million|billion|hour|day|unit|ton|tonne|gram)s?|fy\d*|year|y?\d+s?|"
    r"estimated?|est|total",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Roles:
    profit: int
    weights: list[int]
    name: int | None

    @property
    def numeric(self) -> list[int]:
        return [self.profit, *self.weights]


def roles_found(row: Row, options: Options) -> int:
    """Of the profit column and the weight columns, for how many does this row have a header?"""
    profits, weights = _profit_and_weights(row, options)
    return len({columns[0] for columns in (profits, *weights) if columns})


def is_header(row: Row, options: Options) -> bool:
    return roles_found(row, options) == 1 + max(len(options.resources), 1)


def assign(header: Row, options: Options) -> Roles:
    """Never a guess: a missing or doubtful column gets a question."""
    profits, weights = _profit_and_weights(header, options)
    if not profits and weights == [[]] and not options.profit and not options.resources:
        raise FileError(
            f"cannot tell which column is which among {_titles(header)}. Give the table a header row, "
            "and name its columns with --profit COLUMN and --capacity COLUMN=LIMIT."
        )
    profit = _only(header, profits, "profit", options.profit, "--profit COLUMN")
    resources = [
        _only(header, columns, "weight", wanted, "--capacity COLUMN=LIMIT")
        for columns, wanted in zip(weights, options.resources or [None], strict=True)
    ]
    if len(set(resources)) < len(resources):
        raise FileError("two capacities name the same column. Give each column one limit.")
    if options.name:
        name = _only(header, called(header, options.name), "name", options.name, "--name COLUMN")
        return Roles(profit, resources, name)
    return Roles(profit, resources, next(iter(_meaning(header, _NAME, [profit, *resources])), None))


def is_unit(cell: Cell) -> bool:
    return bool(str(cell).strip()) and not is_number(cell) and not _words(str(cell))


def _profit_and_weights(row: Row, options: Options) -> tuple[list[int], list[list[int]]]:
    weights = [called(row, resource) for resource in options.resources]
    taken = [column for columns in weights for column in columns]
    profits = called(row, options.profit) if options.profit else _meaning(row, _PROFIT, taken)
    return profits, weights or [_meaning(row, _WEIGHT, profits)]


def _only(header: Row, columns: list[int], role: str, wanted: str | None, option: str) -> int:
    if len(columns) > 1:
        titles = [header[column] for column in columns]
        fix = f"Choose one with {option}" if len(set(titles)) > 1 else f"Rename one, or use {option}"
        raise FileError(f"{_titles(titles)} could each be the {role}. {fix}.")
    if not columns:
        missing = f"no column is called {quoted(wanted)}" if wanted else f"no column looks like the {role}"
        raise FileError(f"{missing}. Choose among {_titles(header)} with {option}.")
    return columns[0]


def called(row: Row, wanted: str) -> list[int]:
    """The columns with this header: to the letter, or else in any case, or else without units."""
    for form in (str.strip, _folded, _words):
        if form(wanted) and (found := [i for i, cell in enumerate(row) if form(str(cell)) == form(wanted)]):
            # "Cost 2026" must not find "Cost 2027" by dropping both years.
            return [
                i for i in found if set(re.findall(r"\d+", wanted)) <= set(re.findall(r"\d+", str(row[i])))
            ]
    return []


def _meaning(row: Row, vocabulary: tuple[str, ...], taken: list[int]) -> list[int]:
    """The columns whose header ends in one of the words: "Total cost" is a cost, "Cost centre" is not."""
    heads = {}
    for column, cell in enumerate(row):
        words = _words(cell) if isinstance(cell, str) and len(cell) < 200 and column not in taken else []
        if words and not {"per", "/", "%", "to", "cumulative"} & set(words):
            heads[column] = words[words.index("of") - 1] if "of" in words[1:] else words[-1]
    for tier in map(str.split, vocabulary):
        if found := [column for column, head in heads.items() if head in tier or head[:-1] in tier]:
            return [column for column in found if heads[column] in tier or heads[column][-1] == "s"]
    return []


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def _words(title: str) -> list[str]:
    """A header's words, without its units."""
    title = re.sub(r"\((?!%)[^()]*\)|\[(?!%)[^\[\]]*\]", " ", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title))
    words = re.findall(r"(?:[^\W_]|[$¢-¥₠-⃀])+|[/%]", _folded(title))
    while words and (words[-1] == "/" or _UNIT.fullmatch(words[-1])):
        if len(words) == 1 and words[0].removesuffix("s") in ("hour", "day", "year", "total"):
            break
        words.pop()
    return words


def _titles(cells: Row) -> str:
    return listing([quoted(str(cell).strip()) for cell in cells if str(cell).strip()])
