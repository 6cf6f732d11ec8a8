"""Running trials on a Dask cluster."""

import time
import warnings
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import islice
from typing import Any

from qcircuit_qts._shared.extras import import_extra
from qcircuit_qts.errors import InputError
from qcircuit_qts.experiments.trials import Record, Trial

_IN_FLIGHT = 1000  # trials handed to a cluster at a time
_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 30  # for a busy scheduler to answer
_QUIET_SECONDS = 2  # without a result, before the scheduler is asked how it is
_POLL_SECONDS = 0.01


def on_cluster(trials: Sequence[Trial], address: str) -> Generator[Record]:
    """Each task carries its own data, so that Dask can run it again when a worker is lost."""
    distributed = import_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    try:
        futures = (client.submit(trial.run, pure=False) for trial in trials)
        running = distributed.as_completed(list(islice(futures, _IN_FLIGHT)), loop=client.loop)
        while not running.is_empty():
            _wait_for_a_result(running, client, address)
            yield next(running).result()
            running.update(list(islice(futures, 1)))
    except Exception as error:
        # Dask reports a lost scheduler with many kinds of error, so ask the scheduler itself.
        if isinstance(error, CancelledError | _Silence) or _count_workers(client) is None:
            raise InputError(
                f"The Dask scheduler at {address} was lost. A study that has a folder keeps its finished "
                "runs there: repeat the command, with a working scheduler or with none, to do the rest."
            ) from error
        raise
    finally:
        with suppress(OSError):  # a scheduler that hangs does not answer a farewell either
            client.close(timeout=_QUIET_SECONDS)


class _Silence(Exception):
    """The scheduler does not answer."""


def _wait_for_a_result(running: Any, client: Any, address: str) -> None:
    """Wait even without workers, since a cluster may start them only once it has tasks. But say so."""
    next_check, warned = time.monotonic() + _QUIET_SECONDS, False
    while not running.has_ready():
        time.sleep(_POLL_SECONDS)
        if time.monotonic() < next_check:
            continue
        workers = _count_workers(client)
        if workers is None:
            raise _Silence
        if workers == 0 and not warned:
            warnings.warn(
                f"The Dask scheduler at {address} has no workers, so the study is waiting. "
                f"Start one with: dask worker {address}",
                stacklevel=2,
            )
        next_check, warned = time.monotonic() + _QUIET_SECONDS, workers == 0


def _count_workers(client: Any) -> int | None:
    """None if the scheduler does not answer."""
    if client.status != "running":
        return None
    try:
        return len(client.sync(client.scheduler.ncores, callback_timeout=_PATIENCE_SECONDS))
    except (OSError, RuntimeError, AttributeError, CancelledError):  # it may close while it is asked
        return None
