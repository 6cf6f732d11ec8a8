"""A written table carries the input's columns, and reads back with its rules and synergies."""

import csv
import random

import pytest
from openpyxl import load_workbook

from qcircuit_qts import InputError, Knapsack, read, rules, solve, write

NAMES = [
    "Total",
    "a, b",
    "a",
    "b; c",
    "=1+1",
    "7",
    "twin",
    "twin",
    "R&D and x",
    "",
    "No",
    "é\n2",
    "[x]",
    "x = 1",
]
SHEET = """Plan 2027

ID,Project,Owner,Region,NPV,Cost,Mandatory,Depends on,Salvage value,Code word
P1,Roof,=Ann,North,"$4,100.50",$300,yes,,10,007
P2,Lift,Bo,North,"$2,650.00",$170,no,P1,20,1.10
P3,Lab,Cy,South,"$7,300.00",$520,,,5,x
P4,Depot,Bo,South,"$1,550.00",$90,,lift,0,x
,Total,,,"$15,600.50","$1,080",,,35,
"""
either_kind = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])


def random_problem(seed):
    generator, count = random.Random(seed), 6

    def some(size):
        return generator.sample(range(count), size)

    possible = [
        rules.must(some(1)),
        rules.never(some(1)),
        rules.requires(*some(3)),
        rules.conflicts([some(2), some(2)]),
        rules.count(some(3), at_least=1, at_most=2),
        rules.count(some(4), at_most=2),
        rules.count(at_least=2),
        rules.minimum(4.5, generator.randrange(2)),
    ]
    profits, *weights = ([generator.randint(0, 40) / 4 for _ in range(count)] for _ in range(3))
    return Knapsack(
        profits,
        weights,
        [25, 25],
        names=generator.choice([None, *[generator.sample(NAMES, count)] * 3]),
        resources=["cost", "staff"],
        rules=generator.sample(possible, generator.randint(1, 3)),
        synergies={
            tuple(sorted(some(2))): generator.randint(-9, 9) / 2 for _ in range(generator.randint(0, 3))
        },
    )


@either_kind
def test_random_rules_and_awkward_names_read_back(tmp_path, suffix):
    for seed in range(60):
        problem = random_problem(seed)
        write(problem, tmp_path / f"out{suffix}")
        again = read(tmp_path / f"out{suffix}", capacity={"cost": 25, "staff": 25})
        assert again == problem, seed


@either_kind
@pytest.mark.parametrize("options", [{}, {"ignore": "Mandatory"}, {"per": "Region=..1", "minimum": 400}])
def test_a_plan_reads_back_and_is_written_again_unchanged(saved, tmp_path, suffix, options):
    problem, paths = read(saved(SHEET), capacity=900, **options), [tmp_path / f"{n}{suffix}" for n in "ab"]
    write(solve(problem, backend="numpy", seed=1), paths[0])
    again = read(paths[0], capacity=900)
    write(solve(again, backend="numpy", seed=1), paths[1])
    assert again == problem == read(paths[1], capacity=900)
    assert suffix == ".xlsx" or paths[0].read_text() == paths[1].read_text()


def test_the_other_columns_follow_ours_and_their_text_stays_text(saved, tmp_path):
    write(solve(read(saved(SHEET), capacity=900), backend="numpy", seed=1), tmp_path / "out.csv")
    header, first, second, *_ = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert header[:8] == ["item", "name", "profit", "Cost", "chosen", "ID", "Owner", "Region"]
    assert (first[6], first[-1], second[-1]) == ("'=Ann", "007", "1.10")


def test_the_workbook_is_fit_to_forward(saved, tmp_path):
    result = solve(read(saved(SHEET), capacity=900), backend="numpy", seed=1)
    write(result, tmp_path / "out.xlsx")
    sheet = load_workbook(tmp_path / "out.xlsx")["Items"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:L5")
    assert (sheet["C2"].number_format, sheet["G2"].data_type) == ('"$"#,##0.00', "s")
    assert sheet.column_dimensions["C"].width > len("$4,100.50")
    assert [at for at, cell in enumerate(sheet["B"][1:]) if cell.fill.fill_type] == list(result.selected)


def test_a_layout_without_room_for_rules_refuses_them(tmp_path):
    with pytest.raises(InputError, match="no rules"):
        write(Knapsack([1, 2], [1, 1], 1, rules=[rules.must(0)]), tmp_path / "out.txt")
