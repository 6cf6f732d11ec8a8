"""Fresh seeds for Qiskit's samplers, which would otherwise repeat their random numbers."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from qiskit.primitives import BackendSamplerV2, StatevectorSampler
from qiskit_aer.primitives import SamplerV2 as AerSampler


def is_ibm_hardware(device: Any) -> bool:
    return "IBMBackend" in _runtime_classes(device)


def is_simulated(sampler: Any, device: Any) -> bool:
    """Whether the jobs are known to run in this process, where they cost nothing and cannot be cancelled."""
    ours = ("qiskit.", "qiskit_aer.", "qiskit_ibm_runtime.fake_provider.")
    if device is None:
        return str(type(sampler).run.__module__).startswith(ours)
    as_shipped = type(sampler).run.__module__.startswith((*ours, "qiskit_ibm_runtime."))
    return bool(as_shipped and type(device).run.__module__.startswith(ours))


def is_known(sampler: Any) -> bool:
    """Whether `reseeded` knows how to keep this sampler's jobs independent."""
    return isinstance(sampler, AerSampler | StatevectorSampler | BackendSamplerV2) or _is_runtime(sampler)


@contextmanager
def reseeded(sampler: Any, seed: int) -> Iterator[None]:
    """Give the sampler this seed for one job, and then its own one back."""
    value: Any = seed
    if isinstance(sampler, StatevectorSampler):
        owner, name, value = sampler, "_seed", np.random.default_rng(seed)  # an int would tie the bindings
    elif isinstance(sampler, AerSampler):
        owner, name = sampler, "_seed"
    elif isinstance(sampler, BackendSamplerV2):
        owner, name, value = sampler.options, "seed_simulator", seed % 2**31  # all that some backends take
    elif _is_runtime(sampler) and not is_ibm_hardware(sampler.backend()):
        owner, name = sampler.options.simulator, "seed_simulator"
    else:
        yield
        return
    original = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, original)


def _is_runtime(sampler: Any) -> bool:
    return bool(_runtime_classes(sampler) & {"Sampler", "SamplerV2"})  # its name differs between releases


def _runtime_classes(thing: Any) -> set[str]:
    """Stands in for `isinstance`, since qiskit-ibm-runtime may not be installed."""
    return {kind.__name__ for kind in type(thing).__mro__ if kind.__module__.startswith("qiskit_ibm_runtime")}
