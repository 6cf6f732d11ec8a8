"""Numba, for the few inner loops that do not vectorise."""

import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, serialize, typeinfer

Function = TypeVar("Function", bound=Callable[..., object])


def compiled(signature: str) -> Callable[[Function], Function]:
    """Compile at import, outside any search's clock, and cache the code on disk.

    Compiled functions fill arrays that they are given. Returning one runs Python code, in which Ctrl-C
    would surface as a SystemError.
    """

    def compile_function(function: Function) -> Function:
        dispatcher: Any = numba.njit(function)
        if dispatcher is function:  # NUMBA_DISABLE_JIT is set
            return function
        # Where the install folder is read-only, numba uses the user's cache folder.
        with suppress(RuntimeError, OSError):  # neither can be written
            dispatcher._cache = _Cache(function)
        with typeinfer.register_dispatcher(dispatcher):  # lets the function call itself
            dispatcher.compile(signature)
        dispatcher.disable_compile()
        return cast(Function, dispatcher)

    return compile_function


class _CheckedCode(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """Damaged machine code would crash the process instead of raising, so it is saved with a checksum."""

    def reduce(self, code: Any) -> tuple[int, bytes]:
        saved = serialize.dumps(super().reduce(code))
        return zlib.crc32(saved), saved

    def rebuild(self, context: Any, entry: tuple[int, bytes]) -> Any:
        checksum, saved = entry
        if zlib.crc32(saved) != checksum:
            raise ValueError("The cached code is damaged.")
        return super().rebuild(context, pickle.loads(saved))


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """What cannot be loaded is compiled again and replaced. What cannot be saved is only used."""

    _impl_class = _CheckedCode

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            super().save_overload(signature, code)
