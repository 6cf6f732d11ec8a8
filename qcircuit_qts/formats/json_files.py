"""Problems and results as JSON."""

import json
import re
from dataclasses import fields
from decimal import Decimal
from typing import Any

from qcircuit_qts._shared import limits
from qcircuit_qts._shared.printable import listing, quoted
from qcircuit_qts.formats.draft import Draft, FileError
from qcircuit_qts.problem.knapsack import Knapsack, exact
from qcircuit_qts.problem.scaled import decimal_text
from qcircuit_qts.solving.result import FORMAT_VERSION, Result

_PROBLEM_KEYS = ("format_version", "profits", "weights", "capacity", "names", "resources")
_RESULT_TYPES: dict[type | tuple[type, ...], str] = {
    str: "algorithm stopped",
    (str, type(None)): "backend",
    int: "seed iterations evaluations last_improvement jobs measured_bits",
    (int, float): "profit seconds",
    (int, float, type(None)): "upper_bound gap",
    bool: "optimal",
    dict: "settings",
    list: "selected used capacity history",
}


def is_json(text: str) -> bool:
    """Or meant to be. A table's title may also begin with a bracket, but goes on with a word."""
    return bool(re.search(r'\A\s*(?:\{|\[\s*(?:[\[{"\]]|[-\d.]+\s*,))|"profits"\s*:', text[:10_000]))


def parse(text: str) -> dict[str, Any]:
    """A JSON object of a known format version, with every decimal exactly as written."""
    _check_size(text)
    try:
        document = json.loads(text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        advice = "Correct it there." if text.rstrip().endswith("}") else "The file may be cut short."
        raise FileError(f"this is not valid JSON ({error.msg}). {advice}", place) from None
    except FileError:
        raise
    except (ValueError, ArithmeticError):
        raise FileError("a number is out of range.") from None
    if not isinstance(document, dict):
        raise FileError('expected an object such as {"profits": [...], "weights": [...], "capacity": 10}.')
    if (version := document.get("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
        raise FileError(f"format version {quoted(version)} is unknown to this release. Upgrade qcircuit-qts.")
    return document


def problem_draft(document: dict[str, Any]) -> Draft:
    if isinstance(document.get("problem"), dict):  # a saved result
        document = document["problem"]
    for key in ("profits", "weights"):
        if not isinstance(document.get(key), list):
            raise FileError(f'"{key}" is missing, or is not a list.')
    weights, capacity = document["weights"], document.get("capacity")
    unknown = [quoted(key) for key in document if key not in _PROBLEM_KEYS]
    return Draft(
        document["profits"],
        weights if weights and isinstance(weights[0], list) else [weights],
        capacity if capacity is None or isinstance(capacity, list) else [capacity],
        document.get("names"),
        document.get("resources"),
        notes=[f"Keys not used: {listing(unknown)}."] if unknown else [],
    )


def result_from(document: dict[str, Any], problem: Knapsack | None) -> Result:
    values = {part.name: _floats(document.get(part.name)) for part in fields(Result) if part.compare}
    for types, keys in _RESULT_TYPES.items():
        for key in keys.split():
            if key not in document or not isinstance(values[key], types):
                raise FileError(f'this is not a saved result: "{key}" is missing or of the wrong type.')
    return Result(**values, problem=problem)


def problem_text(problem: Knapsack) -> str:
    """Written by hand, since the json module would round long decimals."""
    numbers = exact(problem)
    rows = [f"[{', '.join(row.texts())}]" for row in numbers.weights]
    capacity = [decimal_text(*limit.as_integer_ratio()) for limit in numbers.capacity]
    entries = {
        "format_version": str(FORMAT_VERSION),
        "profits": f"[{', '.join(numbers.profits.texts())}]",
        "weights": rows[0] if len(rows) == 1 else f"[{', '.join(rows)}]",
        "capacity": capacity[0] if len(rows) == 1 else f"[{', '.join(capacity)}]",
    }
    labels = {"names": problem.names, "resources": problem.resources}
    return _object(entries | {key: json.dumps(value) for key, value in labels.items() if value is not None})


def result_text(result: Result) -> str:
    """The keys of `--json`, then every item and the problem itself."""
    entries = {key: json.dumps(value) for key, value in result.to_dict().items()}
    if result.problem is not None:
        chosen, names = set(result.selected), result.problem.names
        entries["items"] = json.dumps(
            [
                {"item": item, "name": names[item] if names else None, "chosen": item in chosen}
                for item in range(result.problem.n_items)
            ]
        )
        entries["problem"] = problem_text(result.problem).strip().replace("\n", "\n  ")
    return _object(entries)


def _object(entries: dict[str, str]) -> str:
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in entries.items()) + "\n}\n"


def _check_size(text: str) -> None:
    if text.count(",") > limits.CELLS:
        raise FileError(f"the file holds more values than the limit of {limits.CELLS:,}.")
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])', text):
        depth += (token.lastindex == 1) - (token.lastindex == 2)
        if depth > limits.JSON_DEPTH:
            raise FileError(f"the JSON is nested deeper than the limit of {limits.JSON_DEPTH}.")


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    seen: dict[str, Any] = {}
    for key, value in pairs:
        if key in seen:
            raise FileError(f"the key {quoted(key)} stands twice. Remove one.")
        seen[key] = value
    return seen


def _floats(value: Any) -> Any:
    if isinstance(value, list):
        return [_floats(entry) for entry in value]
    if isinstance(value, dict):
        return {key: _floats(entry) for key, entry in value.items()}
    return float(value) if isinstance(value, Decimal) else value
