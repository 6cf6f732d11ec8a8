"""Confidence intervals and rank tests."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from qcircuit_qts._shared.arrays import Floats

SIGNIFICANCE = 0.05


def margin(values: ArrayLike) -> float:
    """Half the width of the 95% confidence interval of the mean (Student's t). NaN for a single value."""
    from scipy.special import stdtrit

    sample = np.asarray(values, np.float64)
    if len(sample) < 2:
        return math.nan
    return float(stdtrit(len(sample) - 1, 1 - SIGNIFICANCE / 2) * sample.std(ddof=1) / math.sqrt(len(sample)))


def percent_saved(before: Floats, after: Floats) -> tuple[float, float]:
    """100 (before − after) / before for the means of paired runs, and its margin by the delta method."""
    if not before.any():
        return math.nan, math.nan
    ratio = after.mean() / before.mean()
    return float(100 * (1 - ratio)), float(100 * margin(after - ratio * before) / before.mean())


def rank_sum_p(first: Sequence[float], second: Sequence[float]) -> float:
    """Mann–Whitney U, two-sided, for independent runs."""
    from scipy.stats import mannwhitneyu

    # Ranked here, since floats could not tell large whole profits apart.
    ranks = {value: rank for rank, value in enumerate(sorted({*first, *second}))}
    if len(ranks) == 1:
        return 1.0
    return float(mannwhitneyu([ranks[x] for x in first], [ranks[x] for x in second]).pvalue)


def signed_rank_p(differences: Floats) -> float:
    """Wilcoxon, two-sided, for runs that are paired by their instance."""
    from scipy.stats import wilcoxon

    differences = differences[differences != 0]
    return float(wilcoxon(differences, method="approx").pvalue) if len(differences) > 1 else 1.0


def holm(p_values: Sequence[float]) -> list[float]:
    """Correct for multiple comparisons by Holm's step-down method."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(np.asarray(p_values)[order] * np.arange(len(order), 0, -1))
    return [min(p, 1.0) for p in adjusted.tolist()]
