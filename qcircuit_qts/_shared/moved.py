"""Pickles name the module of each class. These stand in for modules that a release's pickles name."""

import sys
from importlib import import_module
from types import ModuleType

_MOVED = {"loop": "solving.loop", "result": "solving.result", "scaled": "problem.scaled"}


class _Forward(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # tools that inspect every module must not set off the import
            raise AttributeError(name)
        package, _, old = self.__name__.partition(".")
        return getattr(import_module(f"{package}.{_MOVED[old]}"), name)


def forward_moved_modules(package: str) -> None:
    for old in _MOVED:
        sys.modules[f"{package}.{old}"] = _Forward(f"{package}.{old}")
