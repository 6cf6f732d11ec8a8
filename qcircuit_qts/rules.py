"""Rules for `Knapsack(..., rules=[...])`. An item is given by its name, or by its position from 0."""

from collections.abc import Iterable, Set
from typing import Any

import numpy as np

from qcircuit_qts._shared import checks, limits
from qcircuit_qts.errors import InputError
from qcircuit_qts.problem.rules import Conflicts, Count, Minimum, Must, Never, Requires, Rule
from qcircuit_qts.problem.scaled import Number, fraction

__all__ = ["conflicts", "count", "minimum", "must", "never", "requires"]

Item = str | int


def must(*items: Item | Iterable[Item]) -> Rule:
    """Each of these items is chosen, even if it loses money."""
    return Must(_flat("must", items))


def never(*items: Item | Iterable[Item]) -> Rule:
    """None of these items is chosen."""
    return Never(_flat("never", items))


def requires(item: Item, *needed: Item | Iterable[Item]) -> Rule:
    """`item` is chosen only with all of the others. Items that require each other go together."""
    return Requires(item, _flat("requires", needed))


def conflicts(pairs: Iterable[Iterable[Item]]) -> Rule:
    """Of each pair, at most one item is chosen. Give a list of pairs, or an array of shape (pairs, 2)."""
    if not _is_collection(pairs):
        raise InputError(f'conflicts takes pairs, as in [("App", "Portal")], not {pairs!r:.40}.')
    listed: Any = np.asarray(pairs) if hasattr(pairs, "__array__") else list(pairs)
    if 2 * len(listed) > limits.RULE_ENTRIES:
        raise InputError(f"{len(listed):,} conflicts are over the limit of {limits.RULE_ENTRIES // 2:,}.")
    if isinstance(listed, np.ndarray) and listed.shape[1:] == (2,):
        return Conflicts(listed.copy())
    labels: list[Item] = []
    for position, pair in enumerate(listed):
        labels += pair if type(pair) is tuple or _is_collection(pair) else ()
        if len(labels) != 2 * position + 2:
            raise InputError(f"conflicts[{position}]: {pair!r:.40} is not a pair of items.")
    are_positions = set(map(type, labels)) == {int} and max(map(abs, labels)) < 2**63  # type: ignore[arg-type]
    return Conflicts(np.fromiter(labels, np.int64 if are_positions else object).reshape(-1, 2))


def count(
    items: Iterable[Item] | None = None, *, at_least: int | None = None, at_most: int | None = None
) -> Rule:
    """How many of these items are chosen. Without `items`, how many in all."""
    least = None if at_least is None else checks.whole_number("at_least", at_least, 0)
    most = None if at_most is None else checks.whole_number("at_most", at_most, 0)
    if least is None and most is None:
        raise InputError("count needs at_least, at_most or both.")
    if least is not None and most is not None and least > most:
        raise InputError(f"count: at least {least} is more than at most {most}.")
    return Count(None if items is None else _flat("count", (items,)), least, most)


def minimum(amount: Number, resource: str | int = 0) -> Rule:
    """Use at least this much of a resource, given by name or position."""
    exact = fraction("minimum", amount)
    if exact < 0:
        raise InputError(f"minimum: {amount} is negative. Give 0 or more.")
    return Minimum(exact, resource)


def _is_collection(value: Any) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0
    )


def _flat(rule: str, given: tuple[Any, ...]) -> tuple[Any, ...]:
    """Items come one by one, or in a list. A set is sorted, so that it is saved the same each time."""
    if not given:
        raise InputError(f"{rule} is missing the items that it is about.")
    groups = (sorted(part, key=repr) if isinstance(part, Set) else part for part in given)
    return tuple(item for group in groups for item in (group if _is_collection(group) else [group]))
