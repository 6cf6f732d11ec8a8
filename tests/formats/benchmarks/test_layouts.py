import re

import numpy as np
import pytest

from qcircuit_qts import InputError, Knapsack, read
from tests.formats.layouts import LAYOUTS, RETYPED


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("retype", RETYPED.values(), ids=RETYPED)
def test_every_layout_is_recognised_by_its_content(saved, text, retype):
    assert read(saved(retype(text))) == Knapsack([9, 11, 13], [6, 5.5, 9], 10)


@pytest.mark.parametrize(
    ("text", "second"),
    [
        (
            LAYOUTS["pisinger csv"] + "\nmade_up_2\nn 1\nc 4\nz 7\ntime 0\n1,7,2,1\n-----\n",
            Knapsack([7], [2], 4),
        ),
        (
            LAYOUTS["mknap2 under prose"] + "problem B.DAT\n+++\n2 1\n7\n5 6\n1\n2\n7\n",
            Knapsack([7], [[1], [2]], [5, 6]),
        ),
        (
            "2\n1 1 0\n5 2 3\n2 2 8.7\n600.1 310.5\n1 2\n3 4\n5 6\n",
            Knapsack([600.1, 310.5], [[1, 2], [3, 4]], [5, 6]),
        ),
    ],
)
def test_a_file_of_several_instances_says_how_to_pick(saved, text, second):
    assert "instance 0 of the file's 2" in read(saved(text)).notes[0]
    assert read(saved(text), instance=1) == second
    with pytest.raises(InputError, match="0 to 1"):
        read(saved(text), instance=2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3 10\n9 6\n11 5\n", "line 1: 3 items are promised, but 2"),
        ("2 10\n9 6\n11 5\n4 4\n", "2 items are promised, but 3"),
        ("2 10\n9 6\n11\n", "line 3: expected"),
        ("2\n10\n9 6\n11 -5\n", "line 4.*negative"),
        ("2\n0 9 6\n1 11 5\n", "capacity should follow"),
        ("n 2\nc 10\n1,9,6,0\n", "2 items are promised"),
        ("n 1\nc 10\n1,,6,0\n", "line 3.*empty"),
        ('// plan\n{"profits": [1], "weights": [1]}', "not valid JSON"),
        ("1\n3 1 0\n9 11 13\n6 5\n", "cut short"),
        ("99999999999 10\n1 1\n", "over the limit"),
        ('{"profits": [1, NaN], "weights": [1, 1], "capacity": 1}', r"profits\[1\]: NaN"),
        ('{"profits": [1], "weights": [1], "capacity": 1, "capacity": 2}', "twice"),
        ('{"profits": [1], "weights": [1', "line 1, column 31"),
        ('{"format_version": 3}', "Upgrade"),
        ("[1, 2]", "expected an object"),
    ],
)
def test_broken_files_are_refused_with_the_place(saved, text, words):
    with pytest.raises(InputError, match=words):
        read(saved(text))


@pytest.mark.parametrize(
    ("layout", "columns"),
    [("pisinger", "weight,profit"), ("kplib", "weight,profit"), ("jooken", "id,weight,profit")],
)
def test_bare_pairs_say_what_was_assumed_and_columns_settle_it(saved, layout, columns):
    path = saved(LAYOUTS[layout])
    assert f"--columns {columns}" in read(path).notes[-1]
    assert read(path, columns=columns) == Knapsack([6, 5.5, 9], [9, 11, 13], 10)
    with pytest.raises(InputError, match="one profit and one weight"):
        read(path, columns="profit,profit")


@pytest.mark.parametrize(
    "text",
    [
        "12\n3 9 4 8 6\n7 2 6 3 5\n",
        "1 7 3\n2 2 9\n3 6 4\n",
        "3\n20\n3 9 4\n7 2 6\n",
        "7 20\n" + "1 2 3 4 5 6 7\n" * 2,
        "23\n31\n29\n44\n",
    ],
)
def test_numbers_that_fit_no_layout_are_told_the_ways_out(saved, text):
    with pytest.raises(InputError, match=r"no known layout.*--columns.*header"):
        read(saved(text))


def test_pairs_without_a_header_are_not_taken_for_mknap2(saved):
    with pytest.raises(InputError, match="--columns"):
        read(saved("2 3\n" + "4 5\n" * 6))


def test_the_optimum_does_not_stand_in_for_a_missing_weight(saved):
    with pytest.raises(InputError, match=r"mknap2.*rows do not agree"):
        read(saved(LAYOUTS["mknap2"].replace("5.5 ", "")))


def test_a_capacity_replaces_the_files_own(saved):
    assert read(saved(LAYOUTS["kplib"]), capacity=7).capacity.tolist() == [7]
    named = '{"profits": [1], "weights": [[1], [2]], "capacity": [3, 4], "resources": ["cost", "staff"]}'
    assert read(saved(named), capacity={"Staff": 9}).capacity.tolist() == [3, 9]


def test_every_public_file_holds_what_a_plain_reading_of_its_folder_gives(instances):
    paths = sorted(instances.glob("*/*"))
    assert len(paths) > 80
    for path in paths:
        numbers = np.array(re.findall(r"[\d.]+", path.read_text()), float)
        n, folder, instance = int(numbers[0]), path.parent.name, 0
        if folder in ("pisinger", "kplib"):
            capacity, (profits, weights) = numbers[1], numbers[2 : 2 + 2 * n].reshape(n, 2).T
        elif folder == "jooken":
            capacity, (_, profits, weights) = numbers[-1], numbers[1:-1].reshape(n, 3).T
        elif folder == "pisinger-csv":
            capacity, (_, profits, weights, _) = numbers[1], numbers[4:].reshape(n, 4).T
        else:
            instance, last = n - 1, numbers[1:].reshape(n, -1)[-1]
            n, m = last[:2].astype(int)
            profits, weights, capacity = last[3 : 3 + n], last[3 + n : -m].reshape(m, n), last[-m:]
        assert read(path, instance=instance) == Knapsack(profits, weights, capacity), path.name
