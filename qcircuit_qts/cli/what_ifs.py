"""An explanation, for a person to read."""

from typing import Any

from qcircuit_qts.cli.console import print_text
from qcircuit_qts.cli.summary import fitted, print_binding_rules, print_result
from qcircuit_qts.explaining.explanation import Explanation
from qcircuit_qts.explaining.phrases import Phrases, close_calls
from qcircuit_qts.problem.knapsack import Knapsack

_MOST_ITEMS, _MOST_NAMES = 20, 6


def print_explanation(problem: Knapsack, found: Explanation) -> None:
    say = Phrases(problem, found.result)
    print_result(problem, found.result)
    if problem.rules:
        print_binding_rules(say, found.rules, len(found.rules) + found.rules_not_listed)
    if found.items:
        _print_items(found.items, say)
    if found.alternatives:
        print("\nThe next best plans:")
    for other in found.alternatives:
        print(f"  {say.profit(other['profit'])} ({say.signed(other['profit'])}, {_status(other)})")
        _print_change(other, say)
    for resource, curve in enumerate(found.curves):
        print(f"\nAnother limit for {say.resources[resource]}:")
        for sentence in say.curve_findings(resource, curve):
            print_text(sentence, "  ")


def _print_items(items: list[dict[str, Any]], say: Phrases) -> None:
    impossible = [item for item in items if item["proven"] and item["profit_if_flipped"] is None]
    answered = close_calls(items) + impossible
    print("\nIf one choice were reversed, the closest calls first:")
    last_change = None
    for item in answered[:_MOST_ITEMS]:
        action = f"{'Without' if item['chosen'] else 'With'} {fitted(say.name(item['item']), 45)}"
        if item["profit_if_flipped"] is None:
            print(f"  {action}: impossible")
            print_text("; ".join(item["blocked_by"]), "      ")
            continue
        line = f"  {action}: {say.signed(item['profit_if_flipped'])} ({_status(item)})"
        change = item["added"], item["removed"]
        print(f"{line}, by the same swap" if change == last_change else line)
        if change != last_change:
            _print_change(item, say, item["item"])
        last_change = change
    if len(answered) > _MOST_ITEMS:
        print(
            f"  ... and {len(answered) - _MOST_ITEMS:,} more. --output report.html or --json lists them all."
        )
    if (examined := sum(item["examined"] for item in items)) < len(items):
        share = f"{examined:,} of {len(items):,}"
        print_text(f"Examined {share} items, those most in doubt. The report and --json say which.", "  ")


def _print_change(record: dict[str, Any], say: Phrases, apart_from: int | None = None) -> None:
    for word, key in (("in: ", "added"), ("out:", "removed")):
        if items := [item for item in record[key] if item != apart_from]:
            print("      " + fitted(f"{word} {say.names(items, _MOST_NAMES)}", 7))


def _status(record: dict[str, Any]) -> str:
    return "proven" if record["proven"] else "best found"
