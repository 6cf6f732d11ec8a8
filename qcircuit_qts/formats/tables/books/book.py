"""What every kind of workbook offers, and the guards for those that are packed."""

import zipfile
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import lru_cache
from io import BytesIO
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from qcircuit_qts._shared import limits
from qcircuit_qts.formats.draft import FileError
from qcircuit_qts.formats.tables.grid import Grid

_CHUNK = 2**16  # bytes


class Book(ABC):
    titles: list[str]
    hidden: set[str]
    active: str | None = None  # the sheet that was open when the workbook was saved

    @abstractmethod
    def grid(self, title: str, most_rows: int | None = None) -> Grid:
        """A sheet, or at least that many of its rows."""


def open_archive(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(BytesIO(content))
    # zipfile stops at a member's declared size, so these cannot understate what is unpacked.
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
        raise too_large()
    return archive


def too_large() -> FileError:
    return FileError(f"unpacked, it is over the limit of {limits.UNPACKED_WORKBOOK_BYTES // 2**20} MB.")


def elements(
    archive: zipfile.ZipFile, name: str, containers: set[str], shortcut: Callable[[bytes], bytes] = bytes
) -> Iterator[Element]:
    """The children of the root and of the `containers` within it, each dropped once it has been yielded.

    A container is yielded too, before its children. This takes far less time than a call for each tag does.
    `shortcut` sees each piece of the XML first, and hands back what it has not dealt with itself.
    """
    builder = _Builder()
    top = builder.start("top", {})  # so that the tree can be reached while it grows
    parser, announced, pending = XMLParser(target=builder), set[Element](), 0

    def finished(parent: Element, is_closed: bool) -> Iterator[Element]:
        children = list(parent)
        growing = None if is_closed or not children else children[-1]
        del parent[: len(children) - (growing is not None)]
        for child in children:
            if parent is top or local(child.tag) in containers:
                if child not in announced:
                    announced.add(child)
                    yield child
                yield from finished(child, child is not growing)
                if child is not growing:
                    announced.remove(child)
            elif child is not growing:
                yield child

    with archive.open(name) as member:
        while chunk := member.read(_CHUNK):
            parser.feed(rest := shortcut(chunk))
            pending += len(rest)
            for element in finished(top, False):
                pending = 0
                yield element
            if pending > limits.WORKBOOK_ELEMENT_BYTES:
                most = limits.WORKBOOK_ELEMENT_BYTES // 2**20
                raise FileError(f"one row or style in it is over the limit of {most} MB.")
    builder.end("top")
    parser.close()
    yield from finished(top, True)


@lru_cache(maxsize=1024)
def local(tag: str) -> str:
    """Without the namespace, in which alone Strict OOXML differs."""
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(key): value for key, value in element.attrib.items()}


class _Builder(TreeBuilder):
    def doctype(self, *_: object) -> None:
        raise FileError("it declares XML entities, as no spreadsheet program does. Save it again.")
