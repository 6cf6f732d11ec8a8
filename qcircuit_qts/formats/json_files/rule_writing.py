"""From rules to the list under "rules"."""

import json
from collections.abc import Sequence

from qcircuit_qts.formats.json_files.items import Spelling
from qcircuit_qts.formats.json_files.numbers import exact_text, exact_texts
from qcircuit_qts.formats.json_files.syntax import lines_text, list_text
from qcircuit_qts.problem.rules import Conflicts, Count, Linear, Minimum, Must, Never, Requires, Rule


def rules_text(rules: Sequence[Rule], items: Spelling, resources: Spelling) -> str:
    entries = (_entries(rule, items, resources).items() for rule in rules)
    return lines_text("{" + ", ".join(f'"{key}": {text}' for key, text in rule) + "}" for rule in entries)


def _entries(rule: Rule, items: Spelling, resources: Spelling) -> dict[str, str]:
    match rule:
        case Must():
            return {"must": list_text(items.texts(rule.items))}
        case Never():
            return {"never": list_text(items.texts(rule.items))}
        case Requires():
            return {"item": items.text(rule.item), "requires": list_text(items.texts(rule.needed))}
        case Conflicts():
            texts = items.texts(rule.pairs.reshape(-1).tolist())
            return {"conflicts": _pairs_text(texts[::2], texts[1::2])}
        case Count():
            among = '"all"' if rule.items is None else list_text(items.texts(rule.items))
            label = {} if rule.label is None else {"label": json.dumps(rule.label)}
            return {"count": among, **_bounds(rule), **label}
        case Minimum():
            return {"minimum": exact_text(rule.amount), "resource": resources.text(rule.resource)}
        case Linear():
            terms = _pairs_text(items.texts(rule.items), exact_texts(rule.coefficients))
            return {"linear": terms, **_bounds(rule), "name": json.dumps(rule.name)}
    raise TypeError(f"{type(rule).__name__} is not one of the kinds of rule that a problem can hold.")


def _pairs_text(first: list[str], second: list[str]) -> str:
    return list_text(f"[{one}, {other}]" for one, other in zip(first, second, strict=True))


def _bounds(rule: Count | Linear) -> dict[str, str]:
    bounds = {"at_least": rule.at_least, "at_most": rule.at_most}
    return {key: exact_text(bound) for key, bound in bounds.items() if bound is not None}
