"""Adding to a draft the rules and synergies of its columns, of its workbook and of the options."""

import os
from collections.abc import Callable
from typing import Any

from qcircuit_qts._shared.printable import listing, printable, quoted, several
from qcircuit_qts.errors import InputError
from qcircuit_qts.formats import text
from qcircuit_qts.formats.draft import Draft, FileError, Findings, Options, Verdict
from qcircuit_qts.formats.rules import synergies
from qcircuit_qts.formats.rules.asked import Asked, listed
from qcircuit_qts.formats.rules.columns import RuleColumn
from qcircuit_qts.formats.rules.items import Items, plain
from qcircuit_qts.formats.tables import workbook
from qcircuit_qts.formats.tables.books.book import Book
from qcircuit_qts.formats.tables.columns.rule_words import kind_of
from qcircuit_qts.formats.tables.columns.words import called
from qcircuit_qts.formats.tables.delimited import delimited_grid


def add_column_rules(draft: Draft, asked: Asked, findings: Findings, sheet: str | None) -> None:
    """`sheet` is the title of the workbook's synergies, which --ignore may name too."""
    items = Items(draft)
    verdicts = dict.fromkeys(asked.grouping_columns(draft), Verdict("groups", "named by --per"))
    verdicts |= dict.fromkeys(_ignored(draft, asked, sheet), Verdict("not used", "named by --ignore"))
    for index, (title, _) in enumerate(draft.columns):
        if index not in verdicts and (
            stated := RuleColumn(draft, index, items, _place(findings, index)).read()
        ):
            draft.rules += stated.rules
            draft.notes.append(f"Column {quoted(title)} {stated.meaning}.")
            verdicts[index] = Verdict("rule" if stated.is_rule else "not used", f"it {stated.meaning}")
    for index, (title, _) in enumerate(draft.columns):
        if index in verdicts or kind_of(title) != "synergies":
            continue
        if (pairs := synergies.of_column(draft, index, items, _place(findings, index))) is None:
            draft.notes.append(f"Column {quoted(title)} gives no values, so it is not used. See --synergies.")
        else:
            _set(draft, pairs, f"column {quoted(title)}")
            verdicts[index] = Verdict("synergies", f"it gives {several(len(pairs), 'pair')} a value")
    findings.columns |= {
        findings.others[index]: verdict for index, verdict in verdicts.items() if findings.others
    }


def add_synergies(draft: Draft, asked: Asked, options: Options, book: Book | None) -> None:
    items, sheet = Items(draft), workbook.synergy_sheet(book) if book else None
    if sheet == options.findings.sheet or (sheet and plain(sheet) in map(plain, listed(asked.ignore))):
        sheet = None
    if isinstance(asked.synergies, str | os.PathLike):
        path = os.fspath(asked.synergies)
        _set(draft, _of_file(path, items, options, draft.notes), path)
    elif asked.synergies is not None:
        draft.synergies = synergies.of_values(asked.synergies, items)
    elif book and sheet:
        _set(draft, _of_sheet(book, sheet, items, options, draft.notes), f"sheet {quoted(sheet)}")
    if sheet and asked.synergies is not None:
        draft.notes.append(f"Sheet {quoted(sheet)} is not read, as --synergies takes its place.")


def _set(draft: Draft, pairs: synergies.Pairs, source: str) -> None:
    replaced = " They replace the file's own." if draft.synergies is not None else ""
    what = f"the synergies of {several(len(pairs), 'pair')}"
    draft.notes.append(f"Read {what} from {source}; each counts once if both items are chosen.{replaced}")
    draft.synergies = pairs


def _of_sheet(book: Book, title: str, items: Items, options: Options, notes: list[str]) -> Any:
    with workbook.on_sheet(title):
        return synergies.of_grid(workbook.sheet_grid(book, title, may_be_empty=True), items, options, notes)


def _of_file(path: str, items: Items, options: Options, notes: list[str]) -> Any:
    try:
        content = text.load(path)
        if not workbook.is_workbook(content):
            grid = delimited_grid(text.decode(content, options.encoding, notes, items.knows), Options())
            return synergies.of_grid(grid, items, options, notes)
        book = workbook.open_workbook(content)
        filled = [
            title for title in book.titles if any(workbook.sheet_grid(book, title, may_be_empty=True).cells)
        ]
        title = workbook.synergy_sheet(book) or (filled[0] if len(filled) == 1 else None)
        if title is None:
            raise FileError('cannot tell which sheet holds the synergies. Call it "Synergies".')
        return _of_sheet(book, title, items, options, notes)
    except FileError as error:
        raise FileError(str(error), error.place, printable(path)) from None


def _ignored(draft: Draft, asked: Asked, sheet: str | None) -> list[int]:
    titles, found = [title for title, _ in draft.columns], []
    for wanted in map(str, listed(asked.ignore)):
        columns = called(titles, wanted)
        if not columns and plain(wanted) != plain(sheet or "\0"):
            there = f"Choose among {listing([*map(quoted, titles)])}." if titles else "The input has none."
            raise InputError(
                f"--ignore: no column besides the names and amounts is {quoted(wanted)}. {there}"
            )
        found += columns
    return found


def _place(findings: Findings, index: int) -> Callable[[int], str]:
    def place(item: int) -> str:
        sheet = f"sheet {quoted(findings.sheet)}, " if findings.sheet else ""
        return sheet + findings.place(findings.items[item], findings.others[index])

    return place
