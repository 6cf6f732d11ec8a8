import datetime
import io
import zipfile

import pytest
from openpyxl import Workbook

from qcircuit_qts import InputError, read

HEADER = ["name", "profit", "weight"]


def workbook(edit=lambda xml: xml, **sheets):
    book, plain, edited = Workbook(), io.BytesIO(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            target.writestr(name, edit(source.read(name).decode()))
    return edited.getvalue()


def stored(value):
    return lambda xml: xml.replace("<v></v>", f"<v>{value}</v>").replace("<v />", f"<v>{value}</v>")


def test_two_tables_get_a_question_that_sheet_settles(saved):
    path = saved(workbook(Old=[HEADER, ["a", 1, 2]], New=[HEADER, ["a", 3, 4]]))
    with pytest.raises(InputError, match=r'"Old", "New".*--sheet'):
        read(path, capacity=5)
    assert read(path, capacity=5, sheet="new").profits.tolist() == [3]


@pytest.mark.parametrize("row", [["b", 3, "=1+1"], ["=A2", "=B2", "=C2"]])
@pytest.mark.parametrize("edit", [lambda xml: xml, stored(0)], ids=["no value", "placeholder"])
def test_a_formula_without_a_value_is_never_zero(saved, row, edit):
    with pytest.raises(InputError, match=r'sheet "Plan", row 3.*formula has no stored value'):
        read(saved(workbook(edit, Plan=[HEADER, ["a", 1, 2], row])), capacity=5)


def test_a_formula_counts_as_excel_shows_it(saved):
    path = saved(workbook(stored(0.1 + 0.2), Plan=[HEADER, ["a", 1, "=0.1+0.2"]]))
    assert read(path, capacity=5).weights.tolist() == [[0.3]]


def test_a_total_of_uncalculated_formulas_is_skipped(saved):
    rows = [HEADER, ["a", 1, 2], ["b", 1.125, "2,5"], ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)"]]
    problem = read(saved(workbook(Plan=rows)), capacity=5)
    assert (problem.profits.tolist(), problem.weights.tolist()) == ([1, 1.125], [[2, 2.5]])


def test_a_wrongly_stated_size_loses_no_row(saved):
    path = saved(workbook(lambda xml: xml.replace("A1:C3", "A1:C2"), Plan=[HEADER, ["a", 1, 2], ["b", 3, 5]]))
    assert read(path, capacity=5).n_items == 2


@pytest.mark.parametrize("cell", [True, datetime.date(2027, 1, 2), "#DIV/0!", None])
def test_other_kinds_of_cell_are_no_numbers(saved, cell):
    with pytest.raises(InputError, match='row 2, column "weight"'):
        read(saved(workbook(Plan=[HEADER, ["a", 1, cell]])), capacity=5)
