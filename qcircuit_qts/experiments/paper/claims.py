"""Verdicts on the paper's claims, computed from the runs."""

from dataclasses import dataclass
from statistics import mean

import numpy as np

from qcircuit_qts._shared.printable import listing
from qcircuit_qts.experiments.paper import design
from qcircuit_qts.experiments.paper.design import Cell, Findings
from qcircuit_qts.experiments.paper.table import overall_poi, plus_minus, table2
from qcircuit_qts.experiments.statistics import SIGNIFICANCE, holm, signed_rank_p
from qcircuit_qts.solving.methods import METHODS

Pairs = list[tuple[Cell, Cell]]
_POI_TOLERANCE = 5  # percentage points either side of the paper's figure
_ABOUT_AS_WELL = 0.8
_UNTESTED = "not tested", "The runs that it needs were not part of this command."


@dataclass(frozen=True)
class Verdict:
    claim: str
    outcome: str
    evidence: str


def verdicts(findings: Findings) -> list[Verdict]:
    return [
        Verdict(
            "Claim 1: AE-QTS stops improving about 29% sooner than QTS, and ends at least as high",
            *_sooner(findings),
        ),
        Verdict(
            "Claim 2: QTS and AE-QTS end above the other five, and AE-QTS above QTS at 2000 items",
            *_higher(findings),
        ),
        Verdict(
            "Claim 3: AE-QTS at N = 10 does about as well as QTS at N = 50", *_smaller_population(findings)
        ),
        Verdict("Claim 4: AE-QTS is less sensitive to the step than QTS and QEA", *_less_sensitive(findings)),
        Verdict("Control: AE-QTS is more than QTS with a step 137/60 as long", *_control(findings)),
    ]


def _sooner(findings: Findings) -> tuple[str, str]:
    rows = table2(findings)
    if not rows:
        return _UNTESTED
    poi, half_width = overall_poi(rows)
    pairs = [
        (ae_qts, qts) for qts, ae_qts, _ in (design.table_row(row["case"], row["items"]) for row in rows)
    ]
    above, below = _significant(findings, pairs)
    published = mean(row["paper_poi"] for row in rows)
    outcome = _outcome([abs(poi - published) <= _POI_TOLERANCE, not below])
    return outcome if half_width < published else "undecided", (
        f"The mean PoI is {plus_minus(poi, half_width)}% against the paper's {published:.1f}%; within "
        f"{_POI_TOLERANCE} points counts as agreement. AE-QTS ends higher in {len(above)} of {len(pairs)} "
        f"cells and lower in {len(below)}.{_against(below)}"
    )


def _higher(findings: Findings) -> tuple[str, str]:
    places = [
        place for panels in design.PANELS.values() for place in panels if findings.has(design.panel(*place))
    ]
    if not places:
        return _UNTESTED
    panels = [design.panel(*place) for place in places]
    others = [(ours, other) for *rest, qts, ae_qts in panels for ours in (qts, ae_qts) for other in rest]
    large = [(ae_qts, qts) for *_, qts, ae_qts in panels if qts.items == design.LARGE]
    above, below = _significant(findings, others + large)
    evidence = (
        f"They end higher in {len(set(above) & set(others))} of {len(others)} comparisons. "
        f"At 2000 items AE-QTS ends above QTS in {len(set(above) & set(large))} of {len(large)} cases."
    )
    if level := [pair for pair in others + large if pair not in above + below]:
        evidence += f" No clear difference: {_describe(level, 'and')}."
    if not above and not below:
        return "undecided", "No difference is significant with so few runs."
    return _outcome([pair in above for pair in others + large]), evidence + _against(below)


def _smaller_population(findings: Findings) -> tuple[str, str]:
    if not findings.has(design.FIGURE_7A):
        return _UNTESTED
    qts_10, ae_qts_10, qts_50, _ = (findings.values(cell).mean() for cell in design.FIGURE_7A)
    return _outcome([ae_qts_10 >= min(qts_50, qts_10 + _ABOUT_AS_WELL * (qts_50 - qts_10))]), (
        f"AE-QTS at N = 10 ends at {ae_qts_10:.1f}. QTS ends at {qts_10:.1f} at N = 10 and {qts_50:.1f} at "
        f"N = 50. About as well means {_ABOUT_AS_WELL:.0%} of the way from the one to the other, or better."
    )


def _less_sensitive(findings: Findings) -> tuple[str, str]:
    if not findings.has(design.FIGURE_7B):
        return _UNTESTED
    means = {line: [findings.values(cell).mean() for cell in design.sweep(*line)] for line in design.SWEEPS}
    spread = {line: float(np.ptp(profits)) for line, profits in means.items()}
    # The smallest steps have not converged by the last iteration, so look at the longer ones alone too.
    upward = {line: np.ptp(profits[design.STEPS.index(design.STEP) :]) for line, profits in means.items()}
    rivals = [line for line in spread if line[0] != "ae-qts"]
    figures = [
        f"{spread['ae-qts', size]:.0f} against {spread[rival, size]:.0f} "
        f"for {METHODS[rival].label} at N = {size}"
        for rival, size in rivals
    ]
    steadier = sum(upward["ae-qts", size] < upward[rival, size] for rival, size in rivals)
    return _outcome([spread["ae-qts", size] < spread[rival, size] for rival, size in rivals]), (
        f"Over steps from {design.STEPS[0]} to {design.STEPS[-1]} pi, AE-QTS's mean final profit spans "
        f"{'; '.join(figures)}. From {design.STEP} pi up, its span is the smaller in {steadier} of these "
        f"{len(rivals)}."
    )


def _control(findings: Findings) -> tuple[str, str]:
    rows = table2(findings)
    if not rows:
        return _UNTESTED
    pairs = [
        (ae_qts, longer)
        for _, ae_qts, longer in (design.table_row(row["case"], row["items"]) for row in rows)
    ]
    above, below = _significant(findings, pairs)
    longer, ae_qts = (mean(row[name] for row in rows) for name in ("long_qts", "ae_qts"))
    return _outcome([pair in above for pair in pairs]) if above or below else "undecided", (
        f"With the longer step QTS stops improving at iteration {longer:.0f} on average, and AE-QTS at "
        f"{ae_qts:.0f}. AE-QTS ends higher in {len(above)} of {len(pairs)} cells and lower in {len(below)}."
    )


def _significant(findings: Findings, pairs: Pairs) -> tuple[Pairs, Pairs]:
    """The pairs whose first cell ends significantly above the second, and those where it ends below."""
    differences = {(a, b): findings.values(a) - findings.values(b) for a, b in pairs}
    corrected = holm([signed_rank_p(differences[pair]) for pair in pairs])
    clear = [pair for pair, p in zip(pairs, corrected, strict=True) if p < SIGNIFICANCE]
    above = [pair for pair in clear if differences[pair].mean() > 0]
    return above, [pair for pair in clear if pair not in above]


def _outcome(parts: list[bool]) -> str:
    return "holds" if all(parts) else "holds in part" if any(parts) else "does not hold"


def _against(below: Pairs) -> str:
    return f" Against the claim: {_describe(below, 'below')}." if below else ""


def _describe(pairs: Pairs, relation: str) -> str:
    return listing(
        [
            f"{METHODS[a.algorithm].label} {relation} {METHODS[b.algorithm].label} on {a.case}/{a.items}"
            for a, b in pairs
        ]
    )
