"""From a path to text: the one place where input is loaded and decoded."""

import codecs
import re
import sys
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from qcircuit_qts._shared import limits
from qcircuit_qts.formats.cells import is_number
from qcircuit_qts.formats.draft import FileError

_MARKS = {  # UTF-32's mark begins like UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [f"cp{number}" for number in (1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 949, 950)]
_CODE_PAGES.append("gb18030")
_RARE_CODE_PAGES = ["cp850", "mac_roman", "iso8859_2", "iso8859_15"]  # taken only on evidence
# How other code pages look in cp1252: undefined bytes, runs of accents, and symbols inside words.
_SYMBOL = "[¡-¬¯³¶¸¹¼-¿‚ƒ„†‡‰]"
_SYMBOL_IN_A_WORD = re.compile(rf"[^\W\d]{_SYMBOL}+[^\W\d]|[£¥¯][a-z]{{3}}")
_NOT_WESTERN = re.compile(rf"\ufffd|[^\W\x00-\x7f]{{4}}|{_SYMBOL_IN_A_WORD.pattern}")


def load(path: str) -> bytes:
    """The bytes of a file, or of standard input for "-"."""
    too_large = FileError(f"the file is over the limit of {limits.FILE_BYTES // 2**20} MB.")
    try:
        if path == "-":
            content = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        elif Path(path).stat().st_size > limits.FILE_BYTES:
            raise too_large
        else:
            with Path(path).open("rb") as file:
                content = file.read(limits.FILE_BYTES + 1)  # a pipe has no size to check
    except OSError as error:
        raise FileError(f"cannot be read ({error.strerror}). Check the path.") from None
    if len(content) > limits.FILE_BYTES:
        raise too_large
    return content


def decode(
    content: bytes, encoding: str | None, notes: list[str], is_expected: Callable[[str], bool] = is_number
) -> str:
    """Text without a byte-order mark, its lines ending in \\n.

    A code page is guessed so that as many cells as possible are expected ones, such as amounts and headers.
    """
    encoding = encoding or _detect(content, notes, is_expected)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise FileError(f"{encoding!r} is no known encoding. Try --encoding utf-8 or cp1252.") from None
    except ValueError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise FileError(
            f"this is not valid {encoding}. Retype the damaged character, or name the --encoding.",
            f"line {line}",
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise FileError("this is neither text nor a workbook. Save it as CSV, or name its --encoding.")
    if not text or text.isspace():
        raise FileError("the file is empty.")
    if "\r" not in (unified := text.replace("\r\n", "\n")):
        return unified
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def check_line_count(text: str) -> None:
    """Refuse a file of one item per line before its lines are built."""
    most = limits.ITEMS + 1000  # room for titles and totals
    if text.count("\n") > most and next(islice(re.finditer(r"\w.*", text), most, None), None):
        raise FileError(f"the file has more rows than the limit of {limits.ITEMS:,} items.")


def _detect(content: bytes, notes: list[str], is_expected: Callable[[str], bool]) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:4000].rstrip(b"\x00")
    if start.count(0) > len(start) / 5:  # digits and separators take a zero byte each in UTF-16
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        content.decode()
    except UnicodeDecodeError:
        lenient = content[:1_000_000].decode(errors="replace")
        if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) > 2 * lenient.count("\ufffd"):
            return "utf-8"  # with a damaged byte, whose place the decoder will name
        encoding = _code_page(content, is_expected)
        notes.append(
            f"The file is not UTF-8 and was read as {encoding}. If names look wrong, set --encoding."
        )
        return encoding
    return "utf-8"


def _code_page(content: bytes, is_expected: Callable[[str], bool]) -> str:
    lines = list(islice((line for line in content.splitlines() if not line.isascii()), 500))

    def sense(page: str) -> int:
        try:
            text = b"\n".join(line for line in lines[:40] if len(line) < 5000).decode(page)
        except UnicodeDecodeError:
            return -1
        cells = {cell.strip() for cell in re.split(r'[,;\t|"\n]', text) if not cell.isascii()}
        return sum(map(is_expected, cells))

    return max(
        [_likeliest_for_names(b"\n".join(lines)), "cp1252", *_CODE_PAGES, *_RARE_CODE_PAGES], key=sense
    )


def _likeliest_for_names(sample: bytes) -> str:
    """Statistics mislead on a few accents, so cp1252 comes first."""
    from charset_normalizer import from_bytes

    western = sample.decode("cp1252", errors="replace")
    if not _NOT_WESTERN.search(western):
        return "cp1252"
    words = b" ".join(re.findall(rb"[^\d,;\t\n]*[\x80-\xff][^\d,;\t\n]*", sample[:20_000]))
    matches = from_bytes(words, cp_isolation=_CODE_PAGES)
    match = next((match for match in matches if not _SYMBOL_IN_A_WORD.search(str(match))), matches.best())
    return match.encoding if match else "cp1252" if "\ufffd" not in western else "latin-1"
