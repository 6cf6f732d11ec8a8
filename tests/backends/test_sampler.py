"""Samplers and devices. All of them are simulated in this process."""

import pickle
import sys

import numpy as np
import pytest
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2, StatevectorSampler
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit_aer import AerSimulator
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime import SamplerV2 as RuntimeSampler
from qiskit_ibm_runtime.fake_provider import FakeManilaV2, FakeTorino

from qcircuit_qts import (
    AEQTS,
    Cost,
    InputError,
    SamplerBackend,
    SearchError,
    estimate_cost,
    paper_case,
    solve,
)
from qcircuit_qts.backends import sampler as sampler_module

PATTERN = np.array([1, 1, 0, 1, 0, 0, 0, 0, 1, 1, 1, 0, 1])


class Wrapper(BaseSamplerV2):
    """A sampler of a kind that the package does not know."""

    def __init__(self, inner, fail_at=None):
        self.inner, self.fail_at, self.jobs = inner, fail_at, 0

    def run(self, pubs, *, shots=None):
        self.jobs += 1
        if self.jobs == self.fail_at:
            raise ConnectionError("the device went away")
        return self.inner.run(pubs, shots=shots)


class SmallDevice(GenericBackendV2):
    max_circuits, max_shots = 2, 6

    def __init__(self):
        super().__init__(3, seed=1)
        self.sent = []

    def run(self, circuits, **options):
        self.sent.append((len(circuits), options["shots"]))
        assert all(set(circuit.count_ops()) <= set(self.operation_names) for circuit in circuits)
        return super().run(circuits, **options)


SOURCES = {
    "aer, seeded": lambda: AerSimulator(seed_simulator=1),
    "basic": BasicSimulator,
    "generic, wide": lambda: GenericBackendV2(40, seed=1, coupling_map=[[q, q + 1] for q in range(39)]),
    "manila": FakeManilaV2,
    "backend sampler, seeded": lambda: BackendSamplerV2(
        backend=AerSimulator(), options={"seed_simulator": 1}
    ),
    "aer sampler of a device": lambda: SamplerV2.from_backend(FakeManilaV2(), seed=1),
    "runtime, seeded": lambda: RuntimeSampler(FakeManilaV2(), options={"simulator": {"seed_simulator": 1}}),
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_bits_are_in_order_and_never_replayed(source):
    backend = SamplerBackend(source(), seed=1)
    assert (backend.measure(PATTERN * np.pi / 2, 40).mean(axis=0).round() == PATTERN).all()
    first, second = (backend.measure(np.full(20, np.pi / 4), 40) for _ in range(2))
    assert (first == second).mean() < 0.6
    assert len({column.tobytes() for column in first.T}) == 20


def test_the_users_own_seed_is_put_back():
    sampler = SamplerV2(seed=5)
    SamplerBackend(sampler).measure([1.0], 3)
    assert sampler.seed == 5


@pytest.mark.parametrize(
    ("inner", "words"), [(SamplerV2(seed=1), "replays"), (StatevectorSampler(seed=1), "correlates")]
)
def test_an_unknown_sampler_that_repeats_itself_is_refused(inner, words):
    with pytest.raises(InputError, match=words):
        solve(paper_case("III", 30), backend=Wrapper(inner))


def test_a_failed_job_keeps_the_best_so_far():
    problem, options = paper_case("II", 30, 1), {"algorithm": "ae-qts", "seed": 1}
    healthy, failing = (Wrapper(StatevectorSampler(seed=np.random.default_rng(1)), at) for at in (None, 9))
    with pytest.raises(SearchError, match="went away") as caught:
        solve(problem, backend=failing, **options)
    expected = solve(problem, backend=healthy, iterations=5, **options)
    assert (caught.value.result.selected, caught.value.result.history) == (
        expected.selected,
        expected.history,
    )
    assert estimate_cost(problem, algorithm="ae-qts", backend=healthy, iterations=5).jobs == healthy.jobs


@pytest.mark.parametrize("algorithm", ["ae-qts", "qea"])
def test_jobs_keep_to_the_devices_limits_and_match_the_estimate(algorithm):
    device, options = SmallDevice(), {"algorithm": algorithm, "iterations": 1}
    estimate = estimate_cost(paper_case("III", 7), backend=device, **options)
    assert not device.sent
    solve(paper_case("III", 7), backend=device, **options)
    circuits, shots = np.array(device.sent).T
    assert circuits.max() <= 2
    assert shots.max() <= 6
    assert estimate == Cost(len(circuits), circuits.sum(), circuits @ shots)


def test_a_wide_device_is_transpiled_for_once_and_avoids_its_bad_qubits(monkeypatch):
    device, layouts, original = FakeTorino(), [], sampler_module.native_template
    monkeypatch.setattr(
        sampler_module, "native_template", lambda *args: layouts.append(args[1]) or original(*args)
    )
    result = solve(paper_case("III", 150), algorithm="ae-qts", backend=device, seed=1, iterations=2)
    errors = np.array([device.target["measure"][(qubit,)].error for qubit in range(133)])
    assert (result.jobs, result.backend, len(layouts)) == (3, "fake_torino", 1)
    assert errors[layouts[0]].max() < 0.06 < errors.max()


def test_the_fast_stand_in_has_the_fake_devices_own_noise():
    angles = np.array([0, np.pi / 2, 0, np.pi / 2])
    fast, whole = (
        SamplerBackend(source, seed=1).measure(angles, 6000).mean(axis=0)
        for source in (FakeManilaV2(), BackendSamplerV2(backend=FakeManilaV2()))
    )
    assert np.abs(fast - np.sin(angles) ** 2).min() > 0.002
    np.testing.assert_allclose(fast, whole, atol=0.012)


def test_the_runtimes_own_sampler_runs_a_search_in_local_mode():
    result = solve(
        paper_case("III", 8), algorithm="ae-qts", backend=RuntimeSampler(FakeManilaV2()), seed=1, iterations=8
    )
    assert (result.profit, result.jobs) == (43, 9)


@pytest.mark.parametrize("backend", [StatevectorSampler(), SamplerV2(), "fake_manila"])
def test_a_search_on_a_sampler_survives_pickling(backend):
    search = AEQTS(6, backend=backend, seed=1)
    search.ask()
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(search)).ask(), search.ask())


def test_a_missing_extra_gives_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "qiskit_ibm_runtime.fake_provider", None)
    with pytest.raises(InputError, match=r'pip install ".\[ibm\]"'):
        solve(paper_case("III", 8), backend="fake_manila")


@pytest.mark.parametrize("device", [FakeManilaV2, AerSimulator])
def test_a_wider_problem_does_not_change_what_a_seed_gives_afterwards(device):
    def angles(backend, items):
        return solve(
            paper_case("III", items), algorithm="ae-qts", backend=backend, seed=1, iterations=4
        ).angles

    backend = SamplerBackend(device())
    fresh = angles(backend, 3)
    angles(backend, 9)
    np.testing.assert_array_equal(angles(backend, 3), fresh)
