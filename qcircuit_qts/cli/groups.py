"""Options that travel together. A dataclass declares them once, and a command takes it as one argument."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Any


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer each field of a dataclass argument as an option, and gather them again for the command."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: part.annotation for name, part in own.items() if is_dataclass(part.annotation)
    }
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}
    options = [option for name, part in own.items() for option in members.get(name, {name: part}).values()]

    @wraps(command)
    def gathered(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{field: given.pop(field) for field in members[name]})
        command(**given)

    by_keyword = [option.replace(kind=option.KEYWORD_ONLY) for option in options]
    gathered.__signature__ = inspect.Signature(by_keyword)  # type: ignore[attr-defined]
    gathered.__annotations__ = {option.name: option.annotation for option in options}
    return gathered
