"""The numpy backend looks up the angles of a search's own qubits. That must never change a bit."""

import numpy as np
import pytest

from qcircuit_qts import AEQTS, NumpyBackend
from qcircuit_qts.backends import numpy as numpy_backend


def step_beside(search, twin, scores):
    """The twin is given only the angles, so it has to compute what the search's backend looks up."""
    angles, bits = search.angles, search.ask()
    np.testing.assert_array_equal(bits, twin.measure(angles, len(bits)))
    search.tell(scores.integers(2, size=bits.shape), scores.random(len(bits)))


@pytest.mark.parametrize(
    ("population", "delta_theta"),
    [(10, 0.01 * np.pi), (10, 0.0123), (2, 1.5), (10, 0), (16, 0.7), (20, 0.03), (50, 0.03)],
)
def test_looked_up_angles_give_the_same_bits(population, delta_theta):
    search = AEQTS(41, backend=NumpyBackend(seed=1), population=population, delta_theta=delta_theta)
    twin, scores = NumpyBackend(seed=1), np.random.default_rng(2)
    for _ in range(300):
        step_beside(search, twin, scores)


def test_two_searches_can_share_a_backend():
    backend, twin, scores = NumpyBackend(seed=1), NumpyBackend(seed=1), np.random.default_rng(2)
    searches = [AEQTS(41, backend=backend, delta_theta=step) for step in (0.03, 0.2)]
    for search in searches * 20:
        step_beside(search, twin, scores)


def test_a_search_does_not_compute_tangents_in_every_iteration(monkeypatch):
    calls, thresholds = [], numpy_backend._thresholds
    monkeypatch.setattr(numpy_backend, "_thresholds", lambda angles: calls.append(1) or thresholds(angles))
    search = AEQTS(41, backend="numpy", seed=1)
    for _ in range(50):
        bits = search.ask()
        search.tell(bits, bits.sum(axis=1))
    assert len(calls) <= 2  # the first iteration, and the table
