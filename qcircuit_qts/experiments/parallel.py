"""Running trials on this machine's cores, or on a Dask cluster."""

import os
import signal
import threading
import time
from collections.abc import Generator, Sequence

from qcircuit_qts._shared import checks
from qcircuit_qts.errors import InputError
from qcircuit_qts.experiments.cluster import on_cluster
from qcircuit_qts.experiments.trials import Record, Trial

_WATCH_SECONDS = 0.2


def run_trials(trials: Sequence[Trial], workers: int | None, scheduler: str | None) -> Generator[Record]:
    """Yield each trial's record as it ends, in any order."""
    if workers is not None:
        checks.whole_number("workers", workers, 1)
        if scheduler is not None:
            raise InputError("A cluster has its own workers. Give either workers or a scheduler.")
    return on_cluster(trials, scheduler) if scheduler is not None and trials else _on_cores(trials, workers)


def _on_cores(trials: Sequence[Trial], workers: int | None) -> Generator[Record]:
    from joblib import Parallel, cpu_count, delayed, parallel_config

    workers = min(workers or cpu_count(), len(trials))
    if workers <= 1:
        yield from (trial.run() for trial in trials)
        return
    with parallel_config(
        "loky", inner_max_num_threads=1, initializer=_follow_parent, initargs=(os.getpid(),)
    ):
        parallel = Parallel(workers, return_as="generator_unordered", batch_size=1)
        records = parallel(delayed(Trial.run)(trial) for trial in trials)
    yield from records


def _follow_parent(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and ends when the parent is gone, however that was killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere an orphan keeps its parent's number
        threading.Thread(target=watch, daemon=True).start()
