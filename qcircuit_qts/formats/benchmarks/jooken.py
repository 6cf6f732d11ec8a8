"""The layout of Jooken, Leyman and De Causmaecker."""

from qcircuit_qts.formats.benchmarks.lines import bare_draft, check_items, fields_of, lines_of
from qcircuit_qts.formats.draft import Draft, FileError, Options


def read(text: str, options: Options) -> Draft:
    """`n`, n lines `id profit weight`, `capacity`."""
    size, *items = lines_of(text)
    capacity = items.pop() if len(items[-1].fields) == 1 else None
    fields = fields_of("id profit weight", options)
    check_items(items, fields, size.count(0), size)
    if capacity is None:
        raise FileError(
            "the capacity should follow the last item. The file may be cut short.", items[-1].place
        )
    return bare_draft(items, fields, capacity, options)
