"""The bare search on public problems with conflicts. Needs QTS_INTERACTIONS and the `benchmarks` extra.

Run: python -m tests.benchmarks.conflicts [--every N] [--seeds N]

The peers run on every Nth file. Each tries three models or settings with the whole time for each, and its
best answer counts. Building a model is not counted against it.
Everything runs on one core, one run after another.
"""

import argparse
import csv
import os
import time
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from qcircuit_qts import Knapsack, rules, solve
from tests.benchmarks.peers import highs_on_a_model

SECONDS = {"I": 10, "II": 2}
OURS = {"guided": {}, "guided, rotation off": {"delta_theta": 0}}


@dataclass
class Instance:
    """Read and checked here, with no code of the package."""

    name: str
    record: int
    profits: np.ndarray
    weights: np.ndarray
    capacity: int
    pairs: np.ndarray

    @classmethod
    def read(cls, path, record):
        numbers = np.array(path.read_text().split(), np.int64)
        (count, _, capacity), profits, weights, pairs = np.split(numbers, 3 + numbers[0] * np.arange(3))
        assert len(weights) == count
        return cls(path.stem, record, profits, weights, int(capacity), pairs.reshape(-1, 2) - 1)

    @property
    def family(self):
        return "I" if self.name[0].isdigit() else "II"

    def profit(self, selected):
        """NaN for no selection, or one that is not allowed."""
        if selected is None:
            return np.nan
        chosen = np.isin(np.arange(len(self.profits)), selected)
        is_allowed = self.weights @ chosen <= self.capacity and not chosen[self.pairs].all(axis=1).any()
        return self.profits @ chosen if is_allowed else np.nan

    @cached_property
    def opposes(self):
        opposes = np.zeros((len(self.profits),) * 2, bool)
        opposes[tuple(self.pairs.T)] = True
        return opposes | opposes.T

    @cached_property
    def cliques(self):
        """Greedily made sets of items that all oppose each other. Each conflict lies within one."""
        uncovered, cliques = self.opposes.copy(), []
        for item in range(len(uncovered)):
            while uncovered[item].any():
                clique, candidates, gains = [item], self.opposes[item].copy(), uncovered[item] + 1
                while candidates.any():
                    clique.append(int((gains * candidates).argmax()))
                    candidates &= self.opposes[clique[-1]]
                    gains += uncovered[clique[-1]]
                uncovered[np.ix_(clique, clique)] = False
                cliques.append(clique)
        return cliques

    def groups(self, model):
        return self.cliques if model == "cliques" else self.pairs.tolist()


def guided(instance, seconds, **options):
    """Like the peers, returns the selected items and the seconds taken."""
    conflicts = rules.conflicts(instance.pairs)
    problem = Knapsack(instance.profits, instance.weights, instance.capacity, rules=[conflicts])
    result = solve(problem, backend="numpy", prove=False, time_limit=seconds, **options)
    return result.selected, result.seconds


def highs(instance, seconds, model, **settings):
    if model == "neighbourhoods":  # a row per item: if it is chosen, none of its opponents is
        most_items = (np.sort(instance.weights).cumsum() <= instance.capacity).sum()
        limits = np.minimum(instance.opposes.sum(axis=1), most_items).astype(float)
        rows = csr_array(instance.opposes.astype(float)) + diags_array(limits)
    else:
        groups = instance.groups(model)
        members, starts = np.concatenate(groups), np.cumsum([0, *map(len, groups)])
        rows = csr_array((np.ones(len(members)), members, starts), (len(groups), len(instance.profits)))
        limits = np.ones(len(groups))
    matrix = vstack([csr_array([instance.weights]), rows], format="csr", dtype=float)
    limits, count = np.append(instance.capacity, limits), len(instance.profits)
    started = time.perf_counter()
    values, _ = highs_on_a_model(
        instance.profits, matrix, limits, np.zeros(count), np.ones(count), count, seconds, **settings
    )
    return None if values is None else np.flatnonzero(values > 0.5), time.perf_counter() - started


def cp_sat(instance, seconds, model, **settings):
    from ortools.sat.python import cp_model

    programme = cp_model.CpModel()
    bits = [programme.new_bool_var("") for _ in instance.profits]
    programme.add(cp_model.LinearExpr.weighted_sum(bits, instance.weights.tolist()) <= instance.capacity)
    programme.maximize(cp_model.LinearExpr.weighted_sum(bits, instance.profits.tolist()))
    if model == "neighbourhoods":
        for bit, opposes in zip(bits, np.triu(instance.opposes), strict=True):
            programme.add_bool_and([~bits[other] for other in np.flatnonzero(opposes)]).only_enforce_if(bit)
    else:
        for group in instance.groups(model):
            programme.add_at_most_one([bits[item] for item in group])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    for name, value in settings.items():
        setattr(solver.parameters, name, value)
    if solver.solve(programme) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, solver.wall_time
    return np.flatnonzero([solver.value(bit) for bit in bits]), solver.wall_time


# The defaults are not always best: on set I, CP-SAT gains much by leaving out its LP.
PEERS = {
    "HiGHS": [
        partial(highs, model="pairs"),
        partial(highs, model="cliques"),
        partial(highs, model="neighbourhoods", presolve="off"),
    ],
    "CP-SAT": [
        partial(cp_sat, model="cliques"),
        partial(cp_sat, model="cliques", cp_model_presolve=False, linearization_level=0),
        partial(
            cp_sat, model="neighbourhoods", cp_model_presolve=False, interleave_search=True, use_lns_only=True
        ),
    ],
}


def measure(instance, with_peers, seeds):
    """Per method, a row for each run: the profit, and the seconds taken."""
    seconds, runs = SECONDS[instance.family], {}
    for method, options in OURS.items():
        answers = (guided(instance, seconds, seed=seed, **options) for seed in range(1, seeds + 1))
        runs[method] = [(instance.profit(selected), took) for selected, took in answers]
    for method, setups in PEERS.items() if with_peers else ():
        answers = (setup(instance, seconds) for setup in setups)
        tries = [(instance.profit(selected), took) for selected, took in answers]
        runs[method] = [max(tries, key=lambda run: (np.nan_to_num(run[0], nan=-1), -run[1]))]
    return {method: np.array(rows) for method, rows in runs.items()}


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|")


def print_summary(label, measured, methods):
    for method in methods:
        shortfalls = np.concatenate([100 * (1 - runs[method][:, 0] / one.record) for one, runs in measured])
        seconds = np.concatenate([runs[method][:, 1] for _, runs in measured])
        answered = shortfalls[~np.isnan(shortfalls)]
        figures = (f"{answered.mean():.3f}", f"{answered.max():.2f}") if len(answered) else ("", "")
        reached, unanswered = f"{(answered <= 0).sum()} of {len(seconds)}", len(seconds) - len(answered)
        print_row(label, method, *figures, reached, unanswered or "", f"{seconds.mean():.1f}")


def print_files(measured, methods):
    """Every file that the peers ran on, or on which one of our runs differs from the record."""
    print_row("file", "record", *methods)
    print_row("---", *["---:"] * (len(methods) + 1))
    for instance, runs in measured:
        if len(runs) > len(OURS) or any((rows[:, 0] != instance.record).any() for rows in runs.values()):
            cells = [f"{runs[method][:, 0].mean():g}" if method in runs else "" for method in methods]
            print_row(instance.name, instance.record, *(cell.replace("nan", "none") for cell in cells))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=3)
    parser.add_argument("--seeds", type=int, default=1)
    options = parser.parse_args()
    folder = Path(os.environ["QTS_INTERACTIONS"])
    with (folder / "reference.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith("conflicts/")]
    instances = [Instance.read(folder / row["file"], int(row["profit"])) for row in rows]

    print_row("files", "method", "mean % short", "worst %", "reached", "no answer", "mean s")
    print_row("---", "---", *["---:"] * 5)
    everything, methods = [], [*OURS, *PEERS]
    for family, seconds in SECONDS.items():
        members = enumerate(instance for instance in instances if instance.family == family)
        measured = [(one, measure(one, place % options.every == 0, options.seeds)) for place, one in members]
        print_summary(f"set {family}, {seconds} s, all {len(measured)}", measured, OURS)
        subset = measured[:: options.every]
        print_summary(f"set {family}, {seconds} s, {len(subset)} of them", subset, methods)
        everything += measured
    print(f"\nThe peers ran on one file in {options.every}. These are the profits:\n")
    print_files(everything, methods)


if __name__ == "__main__":
    main()
