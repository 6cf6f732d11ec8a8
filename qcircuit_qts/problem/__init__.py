"""The problem: `Knapsack`, its exact numbers, the machine integers that searches see, the paper's cases."""
