"""Seeded tables with random mixes of what offices do to them, and the clean items that each one holds."""

import csv
import io
import random
import statistics
from dataclasses import dataclass, field

from openpyxl import Workbook
from openpyxl.styles import Font

WORDS = "Roof Lift Canteen Lab Depot Portal Fleet Archive Bridge Clinic Server Garage Museum Dock Kiosk"
TRICKY_NAMES = ["Total recall", "Max", "All-weather pitch", "Sum Dim kitchen", "Budget tool", "Value chain"]
HEADERS = [
    ("Project", "NPV", "Cost"),
    ("Name", "NPV at 8%", "Funding requested"),
    ("Projekt", "Kapitalwert", "Investitionskosten"),
    ("Nom du projet", "Valeur actuelle nette", "Coût total"),
    ("Proyecto", "Beneficio esperado", "Coste (€)"),
    ("Row Labels", "Sum of Benefit", "Sum of Cost"),
    ("Item", "Value", "Price"),
]
STATISTICS = {"Average": statistics.mean, "Max": max, "Min": min, "Median": statistics.median}


@dataclass
class Office:
    items: list = field(default_factory=list)  # name, profit, weight
    rows: list = field(default_factory=list)
    bold: set = field(default_factory=set)
    traits: list = field(default_factory=list)
    may_ask: bool = False


def office(seed):
    """The table, and the content of a CSV file or a workbook that holds it."""
    generator, table = random.Random(seed), Office()

    def pick(trait, *choices):
        choice = generator.choice(choices)
        table.traits += [f"{trait}={choice}"] if choice else []
        return choice

    names = generator.sample(WORDS.split(), 15)
    if tricky := pick("name", None, None, *TRICKY_NAMES):
        names[generator.randrange(4)] = tricky
    groups = {
        title: [(names.pop(0), generator.randint(20, 999), generator.randint(20, 999)) for _ in range(size)]
        for title, size in zip(
            ["North", "South", "East"], (generator.randint(2, 4), 2, generator.randint(1, 4)), strict=True
        )
    }
    table.items = [item for group in groups.values() for item in group]
    header = list(pick("header", *HEADERS))
    body = _grouped(table, groups, pick)
    body = _summarised(table, body, pick)
    _add_columns(header, body, generator, pick)
    above = pick(
        "above", None, [["Capital plan 2027"], []], [["Budget", 1000], []], [["Draft"], ["As of May"]]
    )
    below = pick(
        "below", None, None, [[], ["Source: finance"]], [["", "", "", "FALSE"]] if len(header) > 3 else None
    )
    table.rows = [*(above or []), header, *body, *(below or [])]
    table.bold = {at for at, row in enumerate(table.rows) if any(row is marked for marked in table.bold)}
    if pick("margin", False, False, True):
        table.rows = [["", *row] for row in table.rows]
    if pick("transposed", False, False, False, True):
        width = max(map(len, table.rows))
        table.rows, table.bold = (
            [*zip(*(row + [""] * (width - len(row)) for row in table.rows), strict=True)],
            set(),
        )
    is_workbook = pick("workbook", False, False, True)
    return table, _workbook(table) if is_workbook else _csv(table, pick)


def _total(label, items):
    return [label, sum(item[1] for item in items), sum(item[2] for item in items)]


def _grouped(table, groups, pick):
    side = pick("subtotals", None, None, "above", "below", "headings")
    label = side and pick("label", "{} total", "Total {}", "Subtotal", "{}", " ")
    flaw = (
        side in ("above", "below")
        and label not in ("{}", " ")
        and pick("flaw", None, None, "stale", "rounded")
    )
    has_gaps, body, table.bold = pick("gaps", False, False, True), [], []
    for title, items in groups.items():
        rows = [list(item) for item in items]
        subtotal = (
            [title, "", ""] if side == "headings" else _total((label or "").format(title).strip(), items)
        )
        if flaw == "rounded":
            subtotal[1:] = [round(amount, -1) for amount in subtotal[1:]]
        elif flaw and title == "North":
            subtotal[1] += 57
        table.bold.append(subtotal)
        body += rows if not side else [*rows, subtotal] if side == "below" else [subtotal, *rows]
        body += [[]] if has_gaps else []
    table.may_ask = bool(flaw)
    return body


def _summarised(table, body, pick):
    total = _total(
        pick("total", "Total", "Grand Total", "Portfolio", "Summe", "All projects", ""), table.items
    )
    place = pick("total at", None, "top", "bottom", "bottom")
    body = [total, *body] if place == "top" else [*body, total] if place else body
    for name in pick("statistics", (), (), ("Average",), ("Max", "Min"), tuple(STATISTICS)):
        body.append([name, *(round(STATISTICS[name]([item[c] for item in table.items]), 2) for c in (1, 2))])
    return body


def _add_columns(header, body, generator, pick):
    for title in pick(
        "columns", (), ("Owner",), ("Salvage value", "Sponsor name"), ("Return on investment",)
    ):
        header.append(title)
        for row in filter(None, body):
            is_text = title in ("Owner", "Sponsor name")
            cell = generator.choice(["Ann", "Bo", "Cy"]) if is_text else generator.randint(1, 99)
            row.append(cell if row[0] in WORDS.split() + TRICKY_NAMES else "")


def _csv(table, pick):
    form = pick("numbers", "{}", "{}", "${:,.2f}", "{} €")
    text = io.StringIO()
    rows = [[cell if isinstance(cell, str) else form.format(cell) for cell in row] for row in table.rows]
    width = max(map(len, rows))
    csv.writer(text, delimiter=pick("delimiter", ",", ";", "\t")).writerows(
        row + [""] * (width - len(row)) for row in rows
    )
    return text.getvalue().encode(pick("encoding", "utf-8", "utf-8-sig", "utf-16", "cp1252"))


def _workbook(table):
    book, content = Workbook(), io.BytesIO()
    for at, row in enumerate(table.rows):
        for column, value in enumerate(row):
            cell = book.active.cell(at + 1, column + 1, value if value != "" else None)
            cell.font = Font(bold=at in table.bold)
    book.save(content)
    return content.getvalue()
