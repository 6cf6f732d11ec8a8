import math
from itertools import product

import numpy as np
import pytest

from qcircuit_qts import InputError, SearchError, maximize


@pytest.mark.parametrize("seed", range(4))
def test_max_cut_agrees_with_brute_force(seed):
    edges = np.argwhere(np.triu(np.random.default_rng(seed).random((11, 11)) < 0.4, 1))

    def cut(sides):
        return sum(sides[a] != sides[b] for a, b in edges)

    result = maximize(cut, 11, backend="numpy", seed=seed, iterations=200)
    assert result.profit == max(map(cut, product((0, 1), repeat=11)))
    assert result.profit == cut(np.isin(range(11), result.selected))


def test_the_repair_decides_what_is_scored_and_reported():
    def last_three(bits):
        return bits * (bits[..., ::-1].cumsum(axis=-1)[..., ::-1] <= 3)

    one_by_one, at_once = (
        maximize(
            lambda bits: bits @ np.arange(12) - 100,
            12,
            repair=last_three,
            vectorized=flag,
            seed=1,
            iterations=150,
        )
        for flag in (False, True)
    )
    assert (one_by_one.selected, one_by_one.profit, one_by_one.backend) == ([9, 10, 11], -70, "aer")
    assert one_by_one.history == at_once.history


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"objective": lambda bits: math.nan}, "NaN"),
        ({"objective": lambda bits: None}, "NaN or missing"),
        ({"objective": lambda bits: bits}, "shape"),
        ({"objective": np.sum, "vectorized": True}, "shape"),
        ({"objective": np.sum, "repair": lambda bits: bits[1:]}, "repair"),
        ({"objective": np.sum, "algorithm": "guided"}, "ae-qts, qts"),
    ],
)
def test_bad_functions_get_a_clear_error(options, words):
    with pytest.raises(InputError, match=words):
        maximize(n_bits=4, backend="numpy", **options)


def test_an_objective_that_fails_loses_nothing():
    scores = iter(range(25))
    with pytest.raises(SearchError) as caught:
        maximize(lambda bits: 1 / (24 - next(scores)), 4, backend="numpy")
    assert caught.value.result.profit == 1 / 5
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
