"""The list under "synergies": two items and a value for each pair."""

from typing import Any

from qcircuit_qts.formats.json_files.items import Spelling, check_rows, positions
from qcircuit_qts.formats.json_files.numbers import Unquoter, exact_texts
from qcircuit_qts.formats.json_files.syntax import lines_text
from qcircuit_qts.problem.labels import Labels
from qcircuit_qts.problem.scaled import scale
from qcircuit_qts.problem.synergies import Synergies


def synergies_from(given: Any, items: Labels, unquoter: Unquoter) -> Any:
    """In a form that `Knapsack` takes."""
    if _is_matrix(given, items.count):
        return unquoter.lists({f"synergies[{item}]": row for item, row in enumerate(given)})
    check_rows(given, 3, '["CRM", "ERP", 40]', "synergies")
    place = "synergies[{}]".format
    first, second = (positions([row[side] for row in given], items, place) for side in (0, 1))
    (values,) = unquoter.lists({"synergies": [row[2] for row in given]})
    return Synergies(first, second, scale(values, "synergies"))


def synergies_text(pairs: Synergies, items: Spelling) -> str:
    first, second = items.texts(pairs.first.tolist()), items.texts(pairs.second.tolist())
    return lines_text(map("[{}, {}, {}]".format, first, second, exact_texts(pairs.values)))


def _is_matrix(given: Any, n_items: int) -> bool:
    """Three rows of three are three pairs."""
    if not isinstance(given, list) or len(given) != n_items or n_items in (0, 3):
        return False
    return all(isinstance(row, list) and len(row) == n_items for row in given)
