import re

from tests.references import DATA

SHEETS = DATA / "inputs" / "sheets"


def test_each_row_and_column_is_shown_with_its_role(qts):
    run = qts("inspect", SHEETS / "old.xls")
    assert run.exit_code == 0
    for line in (
        r"column B +NPV +profit +its header",
        r"row 1 +Plan +title",
        r"row 4 +Lift +265 +170 +item +kept, though it is hidden",
        r"row 9 +Total +2530 +1770 +total .*sum of the 6 rows above",
        r"6 items. To solve it, add --capacity",
    ):
        assert re.search(line, run.stdout), line


def test_what_was_understood_is_shown_before_a_refusal(qts, saved):
    run = qts("inspect", saved("name,profit,weight\na,4,3\nb,1,1\nTotal,9,9\n"))
    assert run.exit_code == 2
    assert re.search(r"row 4 .*in doubt", run.stdout)
    assert "--skip-rows 4" in run.stderr


def test_rules_are_listed_for_any_kind_of_file(qts):
    run = qts("inspect", SHEETS / "town.pb", "--count", "..2")
    assert "Rule: at most 2 of all items" in run.stdout
