"""A file as one run of words, for the layouts in which line breaks mean nothing."""

import re

import numpy as np

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.arrays import Ints
from qcircuit_qts.formats.benchmarks import amounts
from qcircuit_qts.formats.draft import FileError
from qcircuit_qts.formats.numerals import Column

_BLANKS = bytes(code for code in range(128) if chr(code).isspace())
_TO_SPACES = bytes.maketrans(_BLANKS, b" " * len(_BLANKS))


class Stream:
    """Words by position. They stay in one block of bytes, since a file may hold millions."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        if not text.isascii():
            text = re.sub(r"[^\S\n ]", " ", text)
        self._first_line = first_line
        self._content = f" {text} ".encode(errors="replace")
        self._spaced = self._content.translate(_TO_SPACES)
        is_space = np.frombuffer(self._spaced, np.uint8) == ord(" ")
        is_before_word = is_space[:-1] > is_space[1:]
        if np.count_nonzero(is_before_word) > limits.CELLS:
            raise FileError(f"the file holds more numbers than the limit of {limits.CELLS:,}.")
        self._gaps = np.append(np.flatnonzero(is_before_word), len(is_space) - 1)  # the space before each

    def __len__(self) -> int:
        return len(self._gaps) - 1

    def place(self, at: int) -> str:
        return f"line {self._line(min(at, len(self) - 1))}"

    def starts_line(self, at: int) -> bool:
        return at == len(self) or self._line(at) > self._line(at - 1)

    def word(self, at: int) -> str:
        """Empty past the end."""
        return self._part(at, 1).decode().strip() if at < len(self) else ""

    def size(self, at: int) -> int:
        """The count that stands here, or 0 if there is none."""
        word = self.word(at)
        return int(word) if amounts.is_count(word) else 0

    def column(self, start: int, count: int, *, is_weight: bool = True) -> Column:
        return Column(self._part(start, count).decode().split(), lambda at: self.place(start + at), is_weight)

    def integers(self, start: int, count: int) -> Ints | None:
        """These words as an array, quickly, or None unless all are whole numbers that fit one."""
        part = self._part(start, count) + b" "
        if b"- " in part or part.replace(b" -", b" ").translate(None, b" 0123456789"):
            return None
        numbers = np.fromstring(part, np.int64, count, sep=" ")
        limit = 10**18  # a longer number is clipped to the largest that fits
        return numbers if ((-limit < numbers) & (numbers < limit)).all() else None

    def misfit(self, promise: str, at: int, end: int) -> FileError:
        """The error for a file that does not stop at `end`, as the sizes at word `at` `promise`."""
        if end > len(self):
            fault = f"{end - len(self):,} number(s) are missing. The file may be cut short"
        else:
            fault = f"{len(self) - end:,} number(s) are left over. The sizes may be wrong"
        return FileError(f"{promise}, but {fault}, or the layout may be another.", self.place(at))

    def _part(self, start: int, count: int) -> bytes:
        return self._spaced[self._gaps[start] : self._gaps[start + count]]

    def _line(self, at: int) -> int:
        return self._first_line + self._content.count(b"\n", 0, self._gaps[at] + 1)
