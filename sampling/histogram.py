"""A weighted histogram that needs no range in advance and never outgrows a fixed size."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

MOST_VALUES = 8192
_ALL_BITS = 53


class Histogram:
    """The total weight of each value, exactly, until there are more than `MOST_VALUES` different ones.

    After that a value keeps only the leading bits of its distance from the least value seen by then.
    This suits a heavy tail, and also a narrow spread far from zero.
    """

    def __init__(self) -> None:
        self.values: Floats = np.empty(0)
        self.weights: Floats = np.empty(0)
        self._origin = 0.0
        self._bits = _ALL_BITS

    def add(self, values: Floats, weights: Floats) -> None:
        values = self._rounded(values)
        places = self.values.searchsorted(values)
        if len(self.values) and (self.values.take(places, mode="clip") == values).all():
            self.weights = self.weights + np.bincount(places, weights, len(self.values))
            return
        self._regroup(np.concatenate([self.values, values]), np.concatenate([self.weights, weights]))
        while len(self.values) > MOST_VALUES:
            if self._bits == _ALL_BITS:
                self._origin, self._bits = float(self.values[0]), 16
            self._bits -= 1
            self._regroup(self._rounded(self.values), self.weights)

    def snapshot(self) -> dict[str, Any]:
        values, weights = self.values.tolist(), self.weights.tolist()
        return {"values": values, "weights": weights, "origin": self._origin, "bits": self._bits}

    def restore(self, snapshot: dict[str, Any]) -> None:
        self.values, self.weights = np.array([snapshot["values"], snapshot["weights"]], np.float64)
        self._origin, self._bits = float(snapshot["origin"]), int(snapshot["bits"])

    def _rounded(self, values: Floats) -> Floats:
        if self._bits == _ALL_BITS:
            return values
        fractions, exponents = np.frexp(values - self._origin)
        rounded: Floats = np.ldexp(np.rint(np.ldexp(fractions, self._bits)), exponents - self._bits)
        return self._origin + rounded

    def _regroup(self, values: Floats, weights: Floats) -> None:
        self.values, groups = np.unique(values, return_inverse=True)
        self.weights = np.bincount(groups, weights).astype(np.float64)
