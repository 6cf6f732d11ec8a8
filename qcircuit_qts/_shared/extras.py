"""Imports of optional dependencies."""

from importlib import import_module
from types import ModuleType

from qcircuit_qts.errors import MissingExtraError


def import_extra(module: str, extra: str) -> ModuleType:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise MissingExtraError(
            f'This needs {module.partition(".")[0]}, which comes with the extra "qcircuit-qts[{extra}]". '
            f'In the project\'s folder, run: pip install ".[{extra}]"'
        ) from error
