"""A result, for a person to read."""

import shutil
import sys
from typing import Any

from qcircuit_qts._shared.printable import shortened
from qcircuit_qts.cli.console import percent, print_table, print_text
from qcircuit_qts.explaining.phrases import Phrases, counted
from qcircuit_qts.problem.knapsack import Knapsack
from qcircuit_qts.solving.result import Result

_MOST_ITEMS, _MOST_RULES = 25, 8
_MOST_WEIGHT_COLUMNS = 3


def print_plan(problem: Knapsack, result: Result) -> None:
    """The result, and the rules that bind it."""
    print_result(problem, result)
    if problem.rules:
        from qcircuit_qts.explaining.answers import binding_rules

        print_binding_rules(Phrases(problem, result), *binding_rules(result))


def print_result(problem: Knapsack, result: Result) -> None:
    say = Phrases(problem, result)
    print(f"Chose {len(result.selected):,} of {counted(problem.n_items, 'item')}.")
    if result.selected:
        print()
        _print_items(problem, result.selected, say)
    else:
        print_text(say.why_nothing_is_chosen())
    print()
    print_table(_facts(result, say), text_columns=2)
    if not result.optimal:
        print()
        print_text(say.gap())


def print_binding_rules(say: Phrases, rules: list[dict[str, Any]], in_all: int) -> None:
    print("\nRules that bind:" if rules else "\nNo single rule binds this selection.")
    for rule in rules[:_MOST_RULES]:
        print(f"  {rule['rule']} ({say.rule_cost(rule)})")
    if in_all > _MOST_RULES:
        print(f"  ... and {in_all - _MOST_RULES:,} more.")


def fitted(name: str, taken: int) -> str:
    """On a terminal, a name is cut to the room that the rest of its line leaves. In a pipe it stays whole."""
    return (
        shortened(name, max(shutil.get_terminal_size().columns - taken, 16)) if sys.stdout.isatty() else name
    )


def _facts(result: Result, say: Phrases) -> list[tuple[str, str]]:
    facts = [("Profit", say.profit(result.profit) + (" (proven optimal)" if result.optimal else ""))]
    if result.synergy is not None:
        facts.append(("Synergies", f"the chosen pairs add {say.profit(result.synergy)} of that"))
    if result.gap and result.upper_bound is not None:
        facts.append(
            ("Gap", f"{percent(result.gap)} below the upper bound of {say.profit(result.upper_bound)}")
        )
    facts += [
        ("" if at else "Used", f"{fitted(name, 50)}: {say.use(at)}") for at, name in enumerate(say.resources)
    ]
    backend = f" on {result.backend}" if result.backend else ""
    facts.append(("Method", f"{result.algorithm}{backend}, seed {result.seed}"))
    seconds = f"{result.seconds:.2f} s"
    if "iterations" not in result.settings:
        facts.append(("Time", seconds))
    elif result.iterations:
        effort = f"{result.iterations} iterations in {seconds}"
        facts.append(("Search", f"{effort}, last gain at {result.last_improvement}"))
    else:
        facts.append(("Search", f"ended with its first population, after {seconds}"))
    if result.algorithm == "guided":
        facts.append(("Found by", say.finder()))
    if stop := say.stop():
        facts.append(("Stopped", stop))
    return facts


def _print_items(problem: Knapsack, selected: list[int], say: Phrases) -> None:
    resources = say.resources if len(say.resources) <= _MOST_WEIGHT_COLUMNS else []
    shown = selected[:_MOST_ITEMS]
    rows = [["Item", "Profit", *(fitted(name, 1000) for name in resources)]]
    rows += [[str(item), *(text for _, text in say.item_amounts(item, len(resources)))] for item in shown]
    if problem.names:
        taken = sum(max(map(len, column)) + 2 for column in zip(*rows, strict=True))
        for row, name in zip(rows, ["Name", *map(say.name, shown)], strict=True):
            row.insert(1, fitted(name, taken + 1))
    print_table(rows, text_columns=2 if problem.names else 1)
    if len(selected) > _MOST_ITEMS:
        print(f"... and {len(selected) - _MOST_ITEMS:,} more. --output FILE or --json lists them all.")
