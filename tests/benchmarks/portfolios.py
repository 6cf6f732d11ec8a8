"""Generated portfolios with every kind of rule, beside HiGHS and CP-SAT. Needs the `benchmarks` extra.

Run: python -m tests.benchmarks.portfolios [SEED]
"""

import sys

import numpy as np

from qcircuit_qts import Knapsack, rules, solve
from tests.benchmarks import peers

SIZES = [(100, 3), (100, 10), (250, 5), (250, 10), (500, 5), (500, 10), (1000, 3), (1000, 10)]
REGIONS = 8
SECONDS = 5


def portfolio(n_items, n_resources, seed, synergies=None):
    """Each resource has room for 30% of all weight, and 98% of the first must be spent.

    Of the items, 2% are mandatory, a fifth have a prerequisite, and a quarter stand in exclusive threes.
    Each region gets from 1/32 to 1/24 of the number of items.
    """
    rng = np.random.default_rng([seed, n_items, n_resources])
    weights = rng.integers(1, 1001, (n_resources, n_items))
    profits = weights.mean(axis=0).astype(int) + rng.integers(-100, 501, n_items)
    capacity = weights.sum(axis=1) * 3 // 10
    ends = np.cumsum([n_items // 50, n_items // 12 * 3])
    mandatory, exclusive, _ = np.split(rng.permutation(n_items), ends)
    dependents = rng.choice(np.arange(1, n_items), n_items // 5, replace=False).tolist()
    regions = rng.permutation(n_items) % REGIONS
    quota = {"at_least": n_items // 32, "at_most": n_items // 24}
    made = [
        rules.must(mandatory.tolist()),
        *(rules.requires(item, int(rng.integers(item))) for item in dependents),
        *(rules.count(three, at_most=1) for three in exclusive.reshape(-1, 3).tolist()),
        *(rules.count(np.flatnonzero(regions == region).tolist(), **quota) for region in range(REGIONS)),
        rules.minimum(int(capacity[0]) * 98 // 100),
    ]
    return Knapsack(profits, weights, capacity, rules=made, synergies=synergies)


def answers(problem, seconds):
    """Per method, the profit and whether the method calls it optimal."""

    def ours(**options):
        result = solve(problem, backend="numpy", seed=1, time_limit=seconds, **options)
        return result.profit, result.optimal

    return {
        "bare search": ours(prove=False),
        "rotation off": ours(prove=False, delta_theta=0),
        "default run": ours(),
        "HiGHS": peers.highs(problem, seconds),
        "CP-SAT": peers.cp_sat(problem, seconds),
    }


def print_comparison(found):
    """`found` maps each problem's name to its answers. A method may be missing for some problems."""
    methods = list(dict.fromkeys(method for by_method in found.values() for method in by_method))
    print("Shortfall in percent from the best answer of any method; * where a method calls it optimal.\n")
    print_header("problem", "best", *methods)
    shortfalls = {method: [] for method in methods}
    for name, by_method in found.items():
        best = max(profit for profit, _ in by_method.values() if profit is not None)
        cells = dict.fromkeys(methods, "")
        for method, (profit, is_proven) in by_method.items():
            cells[method] = "no answer"
            if profit is not None:
                shortfalls[method].append(100 * (best - profit) / abs(best))
                cells[method] = f"{shortfalls[method][-1]:.3f}" + " *" * is_proven
        print_row(name, f"{best:.0f}", *cells.values())
    print_row("mean of the answers", "", *(f"{np.mean(of):.3f}" if of else "" for of in shortfalls.values()))
    print(flush=True)


def print_header(*titles):
    print_row(*titles)
    print_row("---", *["---:"] * (len(titles) - 1))


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def main(seed=1):
    print(f"### Portfolios with every kind of rule, {SECONDS} s each\n", flush=True)
    problems = {f"{size[0]} items, {size[1]} resources": portfolio(*size, seed) for size in SIZES}
    print_comparison({name: answers(problem, SECONDS) for name, problem in problems.items()})


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
