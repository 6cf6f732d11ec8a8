"""Numba, for the few inner loops that do not vectorise."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(signature: str) -> Callable[[Function], Function]:
    """Compile at import, outside any search's clock, and cache the code on disk.

    Compiled functions fill arrays that they are given. Returning one runs Python code, in which Ctrl-C
    would surface as a SystemError.
    """

    def compile_function(function: Function) -> Function:
        try:
            # Where the install folder is read-only, numba uses the user's cache folder.
            return cast(Function, numba.njit(signature, cache=True)(function))
        except (RuntimeError, OSError):  # neither can be written
            return cast(Function, numba.njit(signature)(function))

    return compile_function
