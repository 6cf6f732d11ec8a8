"""What the layouts with a line per item share."""

from dataclasses import dataclass

from qcircuit_qts._shared.printable import quoted
from qcircuit_qts.formats.benchmarks import amounts
from qcircuit_qts.formats.draft import Draft, FileError, Options
from qcircuit_qts.formats.numerals import Column
from qcircuit_qts.formats.text import check_line_count
from qcircuit_qts.problem.knapsack import check_size

_MEANINGS = {"profit": "profit", "value": "profit", "weight": "weight", "cost": "weight", "size": "weight"}


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    fields: tuple[str, ...]

    @property
    def place(self) -> str:
        return f"line {self.number}"

    def count(self, field: int) -> int:
        return amounts.count(self.fields[field], self.place)


def lines_of(text: str) -> list[Line]:
    """Those that are not blank."""
    check_line_count(text)
    numbered = enumerate(text.split("\n"), 1)
    return [Line(number, fields) for number, line in numbered if (fields := tuple(line.split()))]


def fields_of(usual: str, options: Options) -> str:
    """What the numbers of an item's line are: as `usual` in the layout, unless --columns says otherwise."""
    fields = [_MEANINGS.get(column.lower(), "other") for column in options.columns]
    if fields and not fields.count("profit") == fields.count("weight") == 1:
        raise FileError("--columns must name one profit and one weight, as in --columns weight,profit.")
    return " ".join(fields) or usual


def check_items(items: list[Line], fields: str, count: int, promise: Line) -> None:
    """That there are `count` lines, as the line `promise` says, each with these `fields`."""
    check_size(count, 1)
    width = len(fields.split())
    for line in items:
        if len(line.fields) != width:
            raise FileError(f"expected `{fields}`, but found {quoted(' '.join(line.fields))}.", line.place)
    if len(items) != count:
        advice = "The file may be cut short." if len(items) < count else "Correct the count."
        if len(promise.fields) == width and promise.fields[0].isdigit():
            advice += " If this line is an item too, give --columns profit,weight and --capacity."
        raise FileError(f"{count} items are promised, but {len(items)} are given. {advice}", promise.place)


def items_draft(items: list[Line], fields: str, capacity: Line, options: Options) -> Draft:
    """`fields` names the numbers of an item's line. The capacity ends its own line."""

    def column(name: str) -> Column:
        field = fields.split().index(name)
        return Column([line.fields[field] for line in items], lambda at: items[at].place, name == "weight")

    limit = Column(capacity.fields[-1:], lambda _: capacity.place, True)
    return amounts.draft_of(column("profit"), [column("weight")], limit, options, [])


def bare_draft(items: list[Line], fields: str, capacity: Line, options: Options) -> Draft:
    """For files in which nothing tells a profit from a weight. Collections differ in their order."""
    draft = items_draft(items, fields, capacity, options)
    note = f"Read the capacity from {capacity.place}, and {len(items):,} items as `{fields}`."
    swapped = {"profit": "weight", "weight": "profit"}
    other_order = ",".join(swapped.get(field, field) for field in fields.split())
    advice = "" if options.columns else f" If the weight comes first, give --columns {other_order}."
    draft.notes.append(note + advice)
    return draft
