"""What one chain has measured so far, in bounded memory."""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np

from cpdagkit.sampling.histogram import Floats, Histogram

MOST_BATCHES = 1024
# Sums of weighted values must stay finite over any run.
LARGEST_VALUE = 1e250
_BLOCK = 4096


class Tally:
    """Batch sums and histograms of weighted measurements.

    Row 0 of `sums` holds each batch's weight, and row i + 1 its weighted total of statistic i. When the
    batches run out, neighbours merge. Their size is even, so a chain of period two cancels within each.

    Measurements are folded in whole blocks, so that rounding does not depend on how they arrive: that is
    what makes a resumed run agree to the last digit.
    """

    def __init__(self, names: Sequence[str]) -> None:
        self.names = tuple(names)
        self.count = 0
        self.batch_size = 2
        self.sums: Floats = np.zeros((len(names) + 1, MOST_BATCHES))
        self.histograms = [Histogram() for _ in names]
        self._block: Floats = np.empty((len(names) + 1, _BLOCK))
        self._waiting = 0

    def add(self, weights: Floats, values: Floats) -> None:
        """Take in measurements: one weight and one row of values for each."""
        done = 0
        while done < len(weights):
            taken = min(len(weights) - done, _BLOCK - self._waiting)
            places = slice(self._waiting, self._waiting + taken)
            self._block[0, places] = weights[done : done + taken]
            self._block[1:, places] = values[done : done + taken].T
            self._waiting += taken
            done += taken
            if self._waiting == _BLOCK:
                self._fold()

    def closed(self) -> "Tally":
        """A copy for reading, with everything folded in and no empty batches."""
        tally = copy.deepcopy(self)
        if tally._waiting:
            tally._fold()
        tally.sums = tally._batches()
        return tally

    def snapshot(self) -> dict[str, Any]:
        return {
            "count": self.count,
            "batch_size": self.batch_size,
            "sums": self._batches().tolist(),
            "histograms": [histogram.snapshot() for histogram in self.histograms],
            "waiting": self._block[:, : self._waiting].tolist(),
        }

    def restore(self, snapshot: dict[str, Any]) -> None:
        self.count, self.batch_size = int(snapshot["count"]), int(snapshot["batch_size"])
        self._batches()[:] = snapshot["sums"]
        for histogram, saved in zip(self.histograms, snapshot["histograms"], strict=True):
            histogram.restore(saved)
        self._waiting = len(snapshot["waiting"][0])
        self._block[:, : self._waiting] = snapshot["waiting"]

    def _batches(self) -> Floats:
        """A view of those that have begun."""
        return self.sums[:, : -(-self.count // self.batch_size)]

    def _fold(self) -> None:
        block, first = self._block[:, : self._waiting], self.count
        self.count += self._waiting
        self._waiting = 0
        while self.count > MOST_BATCHES * self.batch_size:
            merged = self.sums[:, 0::2] + self.sums[:, 1::2]
            self.sums = np.concatenate([merged, np.zeros_like(merged)], axis=1)
            self.batch_size *= 2
        for histogram, values in zip(self.histograms, block[1:], strict=True):
            histogram.add(values, block[0])
        block[1:] *= block[0]
        batch = first // self.batch_size
        starts = np.arange(batch * self.batch_size, self.count, self.batch_size).clip(first) - first
        self.sums[:, batch : batch + len(starts)] += np.add.reduceat(block, starts, axis=1)
