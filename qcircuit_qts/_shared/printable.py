"""Users' text, made harmless to show."""

import re

# Control codes, line separators, overrides of the writing direction, and what Unicode cannot encode.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """One line, with each character that could act on a terminal written as its escape."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], str(text))


def shortened(text: object, length: int = 40) -> str:
    shown = printable(text)
    return shown if len(shown) <= length else shown[: length - 3] + "..."


def quoted(text: object) -> str:
    return f'"{shortened(text, 60)}"'


def listing(things: list[str], most: int = 12) -> str:
    return ", ".join(things[:most]) + (f" and {len(things) - most:,} more" if len(things) > most else "")


def several(count: int, noun: str) -> str:
    """As in 1 item, and 1,200 items."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
