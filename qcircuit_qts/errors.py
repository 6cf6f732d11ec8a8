"""The exceptions that the package raises on purpose."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qcircuit_qts.solving.result import Result


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


class MissingExtraError(InputError, ImportError):
    """An optional dependency is not installed. The message gives the command that installs it."""


class SearchError(RuntimeError):
    """A search failed midway, in a device's job for example. `result` holds the best selection so far."""

    result: "Result"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` holds the best selection so far."""

    result: "Result"
