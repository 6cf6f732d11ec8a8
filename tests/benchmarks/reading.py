"""How long reading takes: against a bare `csv.reader`, and as the rows grow tenfold.

Run: python -m tests.benchmarks.reading [--quick]
"""

import csv
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from qcircuit_qts import Knapsack, read, write

ROWS = 100_000
SUFFIXES = (".csv", ".json", ".txt", ".xlsx")


def saved(path, rows):
    profits, weights = np.random.default_rng(1).integers(1, 100_000, (2, rows)) / 100
    names = [f"project {row}" for row in range(rows)]
    table = [("Project", "NPV", "Cost"), *zip(names, profits.tolist(), weights.tolist(), strict=True)]
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(table)
    elif path.suffix == ".xlsx":
        from openpyxl import Workbook

        book = Workbook()
        sheet = book.active
        for row in table:
            sheet.append(row)
        book.save(path)
    else:
        write(Knapsack(profits, weights, 1000, names=names), path)
    return path


def bare(path):
    with path.open(newline="") as file:
        rows = csv.reader(file)
        next(rows)
        return [(name, float(profit), float(weight)) for name, profit, weight in rows]


def ours(path):
    return read(path, capacity=1000)


def seconds(reader, path, repeats):
    """The least processor time of some runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        reader(path)
        times.append(time.process_time() - start)
    return min(times)


def main(with_a_million):
    print("| format | 100,000 rows | times the bare reader | a million rows |\n| --- | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        base = seconds(bare, saved(folder / "bare.csv", ROWS), 5)
        print(f"| bare `csv.reader` with `float` | {base:.2f} s | 1 | |")
        for suffix in SUFFIXES:
            path = folder / f"rows{suffix}"
            small = seconds(ours, saved(path, ROWS), 5)
            large = f"{seconds(ours, saved(path, 10 * ROWS), 1):.1f} s" if with_a_million else ""
            print(f"| {suffix} | {small:.2f} s | {small / base:.1f} | {large} |", flush=True)


if __name__ == "__main__":
    main("--quick" not in sys.argv)
