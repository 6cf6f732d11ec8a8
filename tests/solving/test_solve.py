import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from qcircuit_qts import Infeasible, InputError, Interrupted, Knapsack, SearchError, paper_case, read, solve
from qcircuit_qts.solving.methods import METHODS
from tests.mixes import random_mix
from tests.references import brute_force, fits, total

AMOUNTS = [
    st.integers(0, 20),
    st.integers(0, 3).map(lambda k: 5 * 10**16 + k),
    st.integers(0, 10**30),
    st.decimals(0, 3, places=1).map(float),
    st.floats(0, 1e6),
]


@st.composite
def problems(draw):
    n, m = draw(st.integers(0, 7)), draw(st.integers(1, 3))
    profits, *rows = (
        draw(st.lists(draw(st.sampled_from(AMOUNTS)), min_size=n, max_size=n)) for _ in range(m + 1)
    )
    profits = [-profit if draw(st.integers(0, 7)) == 0 else profit for profit in profits]
    # Capacities at, or a hair from, the weight of some selection.
    capacity = [sum(w for w in row if draw(st.booleans())) for row in rows]
    return profits, rows, [max(limit - draw(st.integers(0, 1)), 0) for limit in capacity]


def quick(problem, algorithm, **options):
    if "iterations" in METHODS[algorithm].defaults:
        options = {"iterations": 30} | options
    return solve(problem, algorithm=algorithm, **{"backend": "numpy", "seed": 1} | options)


@pytest.mark.parametrize("algorithm", METHODS)
@given(problems())
def test_results_fit_add_up_and_lie_under_a_true_bound(algorithm, numbers):
    profits, rows, capacity = numbers
    result, optimum = quick(Knapsack(*numbers), algorithm), brute_force(*numbers)
    profit, as_reported = total(profits, result.selected), type(result.profit)
    assert fits(rows, capacity, result.selected)
    assert result.profit == as_reported(profit) == result.history[-1]
    assert result.upper_bound >= as_reported(optimum)
    assert profit == optimum or not result.optimal
    assert result.history == sorted(result.history)
    assert len(result.history) == result.iterations + 1
    assert result.selected == quick(Knapsack(*numbers), algorithm).selected


@pytest.mark.parametrize("algorithm", METHODS)
@pytest.mark.parametrize(
    ("profits", "weights", "capacity", "selected"),
    [
        ([4, 7, 1], [2, 3, 1], 100, [0, 1, 2]),
        ([5, 3], [11, 12], 10, []),
        ([], [], 5, []),
        ([5], [5], 5, [0]),
        ([5, 3, 8], [0, 4, 9], 0, [0]),
        ([6, -2, 4], [3, 1, 3], 10, [0, 2]),
        ([5, 6, 7], [0.1, 0.2, 0.3], 0.3, [0, 1]),
        ([5, 6, 1], [5 * 10**16 + 1, 5 * 10**16, 7], 10**17, [1, 2]),
        ([1, 2, 3], [1, 1e150, 1], 2, [0, 2]),
    ],
)
def test_odd_problems_get_the_sensible_answer(algorithm, profits, weights, capacity, selected):
    assert quick(Knapsack(profits, weights, capacity), algorithm).selected == selected


@pytest.mark.parametrize(("items", "resources", "slack"), [(60, 1, 1e-9), (60, 4, 1e-9), (6_000, 8, 1e-6)])
def test_the_bound_is_the_lp_bound(items, resources, slack):
    rng = np.random.default_rng(1)
    profits, weights = rng.integers(1, 1000, items), rng.integers(1, 1000, (resources, items))
    capacity = weights.sum(axis=1) // 3
    relaxed = -linprog(-profits, A_ub=weights, b_ub=capacity, bounds=(0, 1), options={"presolve": False}).fun
    result = quick(Knapsack(profits, weights, capacity), "greedy")
    assert math.floor(relaxed) <= result.upper_bound <= relaxed * (1 + slack)
    assert result.gap == pytest.approx(1 - result.profit / result.upper_bound)


@pytest.mark.parametrize("seed", [None, np.random.default_rng(1)])
def test_a_result_holds_enough_to_repeat_its_run(seed):
    problem = paper_case("I", 40, 1)
    first = solve(problem, algorithm="ae-qts", seed=seed, iterations=15)
    again = solve(
        problem, algorithm=first.algorithm, backend=first.backend, seed=first.seed, **first.settings
    )
    assert (first.backend, first.history, first.selected) == ("aer", again.history, again.selected)


def test_ctrl_c_carries_the_best_so_far():
    def press_ctrl_c(step):
        if step.iteration == 20:
            raise KeyboardInterrupt

    problem = paper_case("I", 40, 1)
    with pytest.raises(Interrupted) as caught:
        quick(problem, "ae-qts", callback=press_ctrl_c)
    assert caught.value.result.stopped == "interrupted"
    assert caught.value.result.history == quick(problem, "ae-qts", iterations=20).history


def test_a_time_limit_alone_lifts_the_limit_on_iterations():
    result = quick(
        paper_case("I", 9, 1),
        "qts",
        iterations=None,
        time_limit=600,
        callback=lambda step: step.iteration == 1500,
    )
    assert (result.iterations, result.stopped) == (1500, "callback")
    result = quick(paper_case("I", 9, 1), "qts", iterations=10**9, time_limit=1e-9)
    assert (result.iterations, result.stopped) == (0, "time_limit")


def test_a_setting_that_does_not_apply_is_not_ignored_silently():
    with pytest.warns(UserWarning, match="delta_theta does not apply to ga"):
        quick(paper_case("III", 9), "ga", delta_theta=0.1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"population": 1}, "population must be a whole number of at least 2"),
        ({"population": 10**8}, "over the limit"),
        ({"iterations": -1}, "iterations"),
        ({"delta_theta": math.nan}, "delta_theta"),
        ({"time_limit": 0}, "time_limit"),
        ({"seed": -1}, "seed"),
        ({"algorithm": "aeqts"}, "guided, ae-qts, qts"),
        ({"backend": "air"}, "aer, numpy"),
        ({"backend": 3}, "SamplerV2"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(InputError, match=words):
        solve(paper_case("III", 9), **options)


def test_ae_qts_on_aer_ends_within_a_percent_on_a_public_file(instances):
    problem = read(instances / "kplib" / "02StronglyCorrelated_n00100_R01000_s000.kp")
    assert solve(problem, algorithm="ae-qts", seed=1).profit >= 0.99 * 35617


@pytest.mark.parametrize("algorithm", METHODS)
def test_every_algorithm_obeys_rules_and_scores_pairs(algorithm):
    for seed in range(60):
        mix = random_mix(seed, 8, with_rules=seed % 4 > 0, with_synergies=seed % 2 == 0)
        try:
            result = quick(mix.problem, algorithm)
        except Infeasible:
            assert mix.optimum is None
        except SearchError:
            assert algorithm not in ("guided", "exact")
            assert mix.optimum is not None
        else:
            mix.check(result)
            assert result.history == sorted(result.history)
            assert result.optimal or algorithm not in ("guided", "exact")
