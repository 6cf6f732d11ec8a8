"""Numba, for the few inner loops that do not vectorise."""

import logging
import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, serialize, typeinfer
from numba.extending import is_jitted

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


def _source_files(function: Any) -> set[str]:
    """Its own, and those of the compiled functions that it may call, whose code becomes part of its own."""
    own = function.__code__.co_filename
    others = [value.py_func for value in function.__globals__.values() if is_jitted(value)]
    by_file = {other.__code__.co_filename: other for other in others}
    return {own}.union(*(_source_files(other) for file, other in by_file.items() if file != own))


@cache
def _checksum(file: str) -> int:
    return zlib.crc32(Path(file).read_bytes())


@cache
def _announce_compiling() -> None:
    message = "Compiling the inner loops. This is done once, and may take up to a minute."
    logging.getLogger(__name__).info(message)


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

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """numba watches only a function's own file, and would keep old code after another has changed."""
        return super()._index_key(signature, codegen), *sorted(map(_checksum, _source_files(self._py_func)))

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            if (code := super().load_overload(signature, context)) is not None:
                return code
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
        _announce_compiling()
        return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            super().save_overload(signature, code)
