"""What `compare` and `reproduce` share."""

import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from qcircuit_qts.cli.console import fail, note, progress_bar


def study_backend(name: str | None) -> str:
    if name is None:
        note("Using the numpy backend, which is faster for many runs. --backend aer runs circuits.")
    return name or "numpy"


@contextmanager
def study_progress(folder: Path | None) -> Iterator[Callable[[int, int], None]]:
    """Show the runs done, and on Ctrl-C or SIGTERM say how to go on."""
    started = False

    def progress(done: int, total: int) -> None:
        nonlocal started
        if done and not started:
            note(f"{done} of {total} runs are already in {folder}.")
        started = True
        if update:
            update(done, total, f"{done} of {total} runs")

    def unless_from_loky(failure: threading.ExceptHookArgs) -> None:
        """On Ctrl-C, joblib's manager thread can trip over the tasks that it has just dropped."""
        if failure.exc_type is not KeyError or "loky" not in type(failure.thread).__module__:
            threading.__excepthook__(failure)

    threading.excepthook = unless_from_loky
    advice = f"Finished runs are in {folder}; the same command does the rest." if folder else ""
    try:
        with _unwinding_on_sigterm(), warnings.catch_warnings(), progress_bar("Running") as update:
            warnings.filterwarnings("ignore", module="joblib")  # on Ctrl-C it counts the runs it dropped
            yield progress
    except _Terminated:
        fail(f"Terminated. {advice}".strip(), 128 + signal.SIGTERM)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(advice) from None


class _Terminated(BaseException):
    """SIGTERM, which `kill`, `timeout` and batch systems send."""


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    """Python would die on the spot. An exception lets the study stop its workers first."""

    def terminate(*_: object) -> None:
        raise _Terminated

    if threading.current_thread() is not threading.main_thread():  # only that one may handle signals
        yield
        return
    previous = signal.signal(signal.SIGTERM, terminate)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
