"""The problem: `Knapsack`, its exact numbers, the machine integers that searches see, the paper's cases."""

from qcircuit_qts.problem.knapsack import Knapsack

__all__ = ["Knapsack"]  # pickles of format version 1 look for it here
