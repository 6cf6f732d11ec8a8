"""Kinds of file that are not read, but can be named."""

import re

from qcircuit_qts.formats.draft import FileError

_MPS = r"(?ms)(?:\*[^\n]*\n|\s)*+(?:NAME|OBJSENSE|ROWS)\b.*?^COLUMNS\s*$"
_GOAL = r"(?:max|min)(?:imi[sz]e|imum)?"
_LP = (
    r"(?is)(?:\\[^\n]*\n|/\*.*?\*/|\s)*+"  # comments
    rf"(?:{_GOAL}\s*:[^\n]*;|{_GOAL}\s.*?\n[ \t]*(?:subject to|such that|s\.t\.|st)\s)"
)
_AS_A_MODEL = "Load it as a model and pass that to from_model, or save the items as a table."
_AS_A_TABLE = "Save the table as .xlsx or CSV."
_KINDS = [
    (_MPS, "an MPS file", _AS_A_MODEL),
    (_LP, "an LP file", _AS_A_MODEL),
    (r"(?i)\s*<(?:\?xml|!doctype|html|table)", "XML or HTML", _AS_A_TABLE),
    (r"%PDF-", "a PDF file", _AS_A_TABLE),
]


def refuse_foreign(content: bytes) -> None:
    beginning = content[:1_000_000].decode("latin-1").removeprefix("ï»¿").replace("\r", "")
    for pattern, kind, way_out in _KINDS:
        if re.match(pattern, beginning):
            raise FileError(f"this is {kind}, which is not read. {way_out}")
