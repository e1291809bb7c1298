"""Sparse matrices of whole numbers, which hold chances as multiples of one common unit."""

import numpy as np

from cpdagkit.verification.checker.bulk import Integers, Mask

_WIDTH = 2**31


class Matrix:
    """Entries that are not zero, by row and then column. Values given for the same place are added."""

    def __init__(self, rows: Integers, columns: Integers, values: Integers) -> None:
        keys = rows * _WIDTH + columns + 1  # Column -1 stands for a graph that is no state.
        order = np.argsort(keys, kind="stable")
        keys = keys[order]
        firsts = np.flatnonzero(np.diff(keys, prepend=-1))
        sums = np.add.reduceat(values[order], firsts)
        keys, self.values = keys[firsts][sums != 0], sums[sums != 0]
        self.rows, self.columns = keys // _WIDTH, keys % _WIDTH - 1

    def transposed(self) -> "Matrix":
        return Matrix(self.columns, self.rows, self.values)

    def rows_unlike(self, other: "Matrix") -> Integers:
        """The rows in which the two differ."""
        ours, theirs = (self.rows, self.columns, self.values), (other.rows, other.columns, -other.values)
        return np.unique(Matrix(*map(np.concatenate, zip(ours, theirs, strict=True))).rows)

    def times(self, other: "Matrix") -> "Matrix":
        first, last = (other.rows.searchsorted(self.columns, side) for side in ("left", "right"))
        ours = np.repeat(np.arange(len(first)), last - first)
        theirs = np.arange(len(ours)) + (last - np.cumsum(last - first))[ours]
        return Matrix(self.rows[ours], other.columns[theirs], self.values[ours] * other.values[theirs])

    def reached_from(self, start: int, size: int) -> Mask:
        reached = np.zeros(size + 1, np.bool_)
        reached[start] = True
        while (leaving := reached[self.rows] & ~reached[self.columns]).any():
            reached[self.columns[leaving]] = True
        return reached[:size]
