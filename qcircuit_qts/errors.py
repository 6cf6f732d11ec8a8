"""The exceptions that the package raises on purpose."""

from typing import Any


class InputError(ValueError):
    """Bad input. The message names the cause and the place."""


class MissingExtraError(InputError, ImportError):
    """An optional dependency is not installed. The message gives the command that installs it."""


class SearchError(RuntimeError):
    """A search failed midway, in a device's job for example. `result` holds the best selection so far."""

    result: Any  # a Result, which lives in a higher layer


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` holds the best selection so far."""

    result: Any  # a Result, which lives in a higher layer
