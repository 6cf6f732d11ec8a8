import numpy as np
import pytest

from qcircuit_qts.algorithms.ranking import best_first, whole_scores


@pytest.mark.parametrize("size", [1, 2, 10, 11, 12, 200, 20_000])
@pytest.mark.parametrize(
    "values", [[-(2**62), 0, 2**62, 2**62 + 1], [-np.inf, -0.0, 0.0, 0.25, 0.5, np.inf], range(10_000)]
)
def test_the_ranking_is_that_of_a_stable_sort(size, values):
    scores = np.random.default_rng(size).choice(values, size)
    np.testing.assert_array_equal(best_first(whole_scores(scores)), (-scores).argsort(kind="stable"))
