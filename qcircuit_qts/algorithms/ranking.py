"""Ranking a population in compiled code.

numpy's sort is slow to call for ten scores, and numba's takes seconds to compile.
"""

import numpy as np

from qcircuit_qts._shared.arrays import Ints, Scores
from qcircuit_qts._shared.compiled import compiled

_WHOLE = np.dtype(np.int64)


def whole_scores(scores: Scores) -> Ints:
    """Whole numbers in the same order as the scores, with the same ties."""
    if scores.dtype != _WHOLE:
        scores = np.sort(scores).searchsorted(scores)
    return scores.astype(_WHOLE, copy=False)


@compiled("boolean(int64[:], int64, int64)")
def _is_ahead(scores: Ints, row: int, other: int) -> bool:
    return bool(scores[row] > scores[other] or (scores[row] == scores[other] and row < other))


@compiled("int64[::1](int64[:])")
def best_first(scores: Ints) -> Ints:
    """The rows from best to worst, with ties in the order of measurement. This is Shell's sort."""
    ranking, gap = np.arange(len(scores)), len(scores)
    while gap > 1:
        gap = gap // 11 * 4 + 1  # shrinks to 1, where the pass is a plain insertion sort
        for start in range(gap, len(scores)):
            row, place = ranking[start], start
            while place >= gap and _is_ahead(scores, row, ranking[place - gap]):
                ranking[place] = ranking[place - gap]
                place -= gap
            ranking[place] = row
    return ranking
