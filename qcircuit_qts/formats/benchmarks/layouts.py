"""Which public layout a file has. Its first lines suggest one, and its count of numbers must agree.

Some of these files carry their own answer. It is never read, so that no search can see it.
"""

import re
from collections.abc import Callable
from itertools import islice
from statistics import mode

from qcircuit_qts.formats.benchmarks import (
    amounts,
    conflicts,
    jooken,
    mknap2,
    or_library,
    pabulib,
    pisinger,
    synergies,
)
from qcircuit_qts.formats.benchmarks.stream import Stream
from qcircuit_qts.formats.draft import Draft, FileError, Options, pick_instance
from qcircuit_qts.formats.tables.delimited import read_delimited

Head = list[list[str]]  # the words of the first lines that are not blank
StreamReader = Callable[[Stream, Options], Draft]

_HEAD_LINES = 50
_COMMENT = re.compile(r"^[^\S\n]*#.*|(?<!\S)//.*", re.MULTILINE)
_LINE = re.compile(r"\S.*")
_NUMBER = re.compile(r"[-+]?[\d.][\d.,eE+-]*")
_NO_LAYOUT = (
    "the file holds only numbers, and fits no known layout. If each line is an item, name the columns, as in "
    "--columns name,weight,profit, and give --capacity. Otherwise save it as a table with a header row; "
    "docs/layouts.md lists the layouts."
)


def is_benchmark(text: str) -> bool:
    """A table has a header; these begin with labelled sizes, or with numbers and at most a name."""
    head = _head(_without_comments(text[:200_000]))
    return (
        pabulib.is_pabulib(text)
        or pisinger.is_labelled(text)
        or mknap2.is_collection(text)
        or _begins_with_numbers(head)
        or _begins_with_name(head)
    )


def read_benchmark(text: str, options: Options) -> Draft:
    if pabulib.is_pabulib(text):
        return pabulib.read(text, options)
    text = _without_comments(text)
    head = _head(text)
    if pisinger.is_labelled(text):
        draft = pisinger.read_labelled(text, options)
    elif mknap2.is_collection(text):
        draft = mknap2.read_collection(text, options)
    elif _begins_with_name(head) and not _begins_with_numbers(head):
        draft = synergies.read(Stream(synergies.without_name(text)), options)
    else:
        return _read_numbers(text, head, options)
    if options.columns:
        draft.notes.append("--columns does not apply to this layout, and is ignored.")
    return draft


def _read_numbers(text: str, head: Head, options: Options) -> Draft:
    """A line per item, or a table without a header, or a layout in which line breaks mean nothing."""
    error = FileError(_NO_LAYOUT)
    if by_lines := _line_layout(head, len(options.columns)):
        try:
            draft = by_lines(text, options)
        except FileError as misfit:
            error = misfit
        else:
            pick_instance(1, options.instance, draft.notes)
            return draft
    if options.columns and len(head[0]) > 1 and not _counts_its_lines(text, head):
        draft = read_delimited(text, options)
        pick_instance(1, options.instance, draft.notes)
        draft.notes.append("The file fits no benchmark layout, so its first line was read as an item too.")
        return draft
    if options.columns:
        raise error
    stream = Stream(text)
    read = _fitting(head, stream) or (None if by_lines else _resembled(head, stream))
    if read is None:
        raise error
    return read(stream, options)


def _without_comments(text: str) -> str:
    return _COMMENT.sub("", text) if "#" in text or "//" in text else text


def _head(text: str) -> Head:
    lines = islice(_LINE.finditer(text), _HEAD_LINES)
    return [line[0][:100_000].split() for line in lines]


def _are_numbers(words: list[str]) -> bool:
    return all(_NUMBER.fullmatch(word) for word in words[:20])


def _begins_with_numbers(head: Head) -> bool:
    if not head or not head[0][0].isdecimal() or not _are_numbers(head[0]):
        return False
    is_year_over_header = len(head) > 1 and len(re.findall(r"[^\W\d]{2,}", " ".join(head[1][:20]))) > 1
    return not is_year_over_header


def _begins_with_name(head: Head) -> bool:
    """As the layout for synergies does: a name, a count, and a row of profits."""
    if len(head) < 3 or len(head[1]) != 1 or not amounts.is_count(head[1][0]):
        return False
    return _are_numbers(head[2]) and (len(head[2]) > 1 or head[1] == ["1"])


def _is_grid(head: Head) -> bool:
    """Several rows of the same few numbers, as in a table without a header."""
    widths = {len(words) for words in head}
    return len(head) > 1 and len(widths) == 1 and widths != {1}


def _counts_its_lines(text: str, head: Head) -> bool:
    """Whether the first line is `n capacity`, with n lines below it."""
    return len(head[0]) == 2 and head[0][0] == str(sum(1 for _ in _LINE.finditer(text)) - 1)


def _line_layout(head: Head, named_columns: int) -> Callable[[str, Options], Draft] | None:
    def are_items(lines: Head) -> bool:
        return not lines or mode(map(len, lines)) in (2, named_columns)

    shape = [len(words) for words in head[:2]]
    if shape[0] == 2 and are_items(head[1:]):
        return pisinger.read_pairs
    if shape == [1, 1] and are_items(head[2:]):
        return pisinger.read_kplib
    if shape == [1, 3] and (head[1][0] in ("0", "1") or named_columns):
        return jooken.read
    return None


def _fitting(head: Head, stream: Stream) -> StreamReader | None:
    if or_library.fits(stream):
        return or_library.read
    if conflicts.fits(stream):
        return conflicts.read
    if synergies.fits(stream):
        return synergies.read
    return mknap2.read if mknap2.fits(stream) and not _is_grid(head) else None


def _resembled(head: Head, stream: Stream) -> StreamReader | None:
    """The reader that can say what is amiss in a damaged file.

    The sizes must be followed by a row of profits, whole or wrapped.
    """
    if len(stream) == 2 + 2 * stream.size(0):  # a count, a capacity and two whole rows, in an unknown order
        return None
    first, second, third, *_ = *map(len, head), 0, 0

    def is_row(width: int, of_items: int) -> bool:
        return width == of_items or 7 <= width < of_items

    if (first, second) == (1, 3) and is_row(third, stream.size(1)):
        return or_library.read
    if first == 2 and is_row(second, stream.size(1)):
        return mknap2.read
    if first == 3 and is_row(second, stream.size(0)) and not _is_grid(head):
        return conflicts.read
    return None
