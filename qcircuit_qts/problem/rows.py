"""Sparse rows of whole numbers, for rules and for synergies. They need no scipy, which is slow to import."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qcircuit_qts._shared.arrays import Ints

SparseArrays = tuple[Ints, Ints, Ints]
SPARSE = "UniTuple(int64[::1], 3)"  # the same in a compiled function's signature


@dataclass(frozen=True, eq=False)
class Sparse:
    """A matrix by rows: row r has `values` at `columns`, both from `starts[r]` to `starts[r + 1]`."""

    starts: Ints
    columns: Ints
    values: Ints

    @classmethod
    def of_lengths(cls, lengths: Any, columns: Any, values: Any) -> "Sparse":
        starts = np.concatenate(([0], np.cumsum(lengths, dtype=np.int64)))
        return cls(starts, np.ascontiguousarray(columns, np.int64), np.ascontiguousarray(values, np.int64))

    @classmethod
    def of_entries(cls, count: int, rows: Ints, columns: Ints, values: Ints) -> "Sparse":
        order = np.sort(rows << 32 | np.arange(len(rows))) & 0xFFFFFFFF  # a stable argsort, but faster
        return cls.of_lengths(np.bincount(rows, minlength=count), columns[order], values[order])

    @classmethod
    def of_dense(cls, matrix: Ints) -> "Sparse":
        present = matrix != 0
        return cls.of_lengths(present.sum(axis=1), present.nonzero()[1], matrix[present])

    @classmethod
    def stacked(cls, parts: Sequence["Sparse"]) -> "Sparse":
        pieces = ((part.lengths, part.columns, part.values) for part in parts)
        return cls.of_lengths(*map(np.concatenate, zip(*pieces, strict=True)))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __matmul__(self, vector: Any) -> Ints:
        return self.sums(self.values * vector[self.columns])

    @property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    @property
    def rows(self) -> Ints:
        """The row of each entry."""
        return np.arange(len(self)).repeat(self.lengths)

    @property
    def arrays(self) -> "SparseArrays":
        """For compiled code."""
        return self.starts, self.columns, self.values

    def sums(self, entries: np.ndarray) -> Ints:
        """Per row, the sum of a whole number per entry. A running sum may wrap around; differences hold."""
        running = np.concatenate(([0], np.cumsum(entries, dtype=np.int64)))
        return np.diff(running[self.starts])

    def transposed(self, n_columns: int) -> "Sparse":
        return Sparse.of_entries(n_columns, self.columns, self.rows, self.values)

    def upper_entries(self) -> "SparseArrays":
        """Of a symmetric matrix, each pair once: its first item, its second, and its value."""
        rows = self.rows
        upper = rows < self.columns
        return rows[upper], self.columns[upper], self.values[upper]

    def only_rows(self, kept: np.ndarray) -> "Sparse":
        """`kept` is true or false per row."""
        entries = kept.repeat(self.lengths)
        return Sparse.of_lengths(self.lengths[kept], self.columns[entries], self.values[entries])

    def only_columns(self, kept: np.ndarray) -> "Sparse":
        """`kept` is true or false per column. The columns that stay are numbered anew."""
        entries, numbers = kept[self.columns], kept.cumsum() - 1
        return Sparse.of_lengths(self.sums(entries), numbers[self.columns[entries]], self.values[entries])


@dataclass(frozen=True, eq=False)
class Rows:
    """The conditions `matrix @ selection ≤ limits`. No item stands twice in a row."""

    matrix: Sparse
    limits: Ints

    @classmethod
    def stacked(cls, parts: Sequence["Rows"]) -> "Rows":
        matrix = Sparse.stacked([part.matrix for part in parts])
        return cls(matrix, np.concatenate([part.limits for part in parts]))

    def __len__(self) -> int:
        return len(self.limits)

    def slack(self, selection: Any) -> Ints:
        """Per row; negative where it is broken."""
        totals: Ints = self.matrix @ selection
        return self.limits - totals

    def only(self, kept: np.ndarray) -> "Rows":
        return Rows(self.matrix.only_rows(kept), self.limits[kept])

    def are_conflicts(self) -> np.ndarray:
        """Per row, whether it says that two items exclude each other."""
        ones = self.matrix.sums(self.matrix.values == 1)
        return np.asarray((self.matrix.lengths == 2) & (ones == 2) & (self.limits == 1))


def distinct_pairs(pairs: Ints, n_items: int) -> Ints:
    """Each pair once, with the lower item first, in rising order. Both have shape (pairs, 2)."""
    first, second = pairs.T
    keys = np.sort(np.minimum(first, second) * n_items + np.maximum(first, second))
    return np.column_stack(np.divmod(keys[np.diff(keys, prepend=-1) > 0], max(n_items, 1)))
