"""Running trials on this machine's cores, or on a Dask cluster."""

import signal
from collections.abc import Generator, Sequence
from itertools import islice

from qcircuit_qts._shared import checks
from qcircuit_qts._shared.extras import import_extra
from qcircuit_qts.errors import InputError
from qcircuit_qts.experiments.trials import Record, Trial

_IN_FLIGHT = 1000  # trials handed to a cluster at a time
_CONNECT_SECONDS = 10


def run_trials(trials: Sequence[Trial], workers: int | None, scheduler: str | None) -> Generator[Record]:
    """Yield each trial's record as it ends, in any order."""
    if workers is not None:
        checks.whole_number("workers", workers, 1)
        if scheduler is not None:
            raise InputError("A cluster has its own workers. Give either workers or a scheduler.")
    return _on_cores(trials, workers) if scheduler is None else _on_cluster(trials, scheduler)


def _on_cores(trials: Sequence[Trial], workers: int | None) -> Generator[Record]:
    from joblib import Parallel, cpu_count, delayed, parallel_config

    workers = min(workers or cpu_count(), len(trials))
    if workers <= 1:
        yield from (trial.run() for trial in trials)
        return
    with parallel_config("loky", inner_max_num_threads=1, initializer=_leave_ctrl_c_to_the_parent):
        parallel = Parallel(workers, return_as="generator_unordered", batch_size=1)
        records = parallel(delayed(Trial.run)(trial) for trial in trials)
    yield from records


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _on_cluster(trials: Sequence[Trial], address: str) -> Generator[Record]:
    """Each task carries its own data, so that Dask can run it again when a worker is lost."""
    distributed = import_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        futures = (client.submit(trial.run, pure=False) for trial in trials)
        running = distributed.as_completed(list(islice(futures, _IN_FLIGHT)), loop=client.loop)
        for future in running:
            yield future.result()
            running.update(list(islice(futures, 1)))
