"""The parts of an oriented graph: the largest sets of vertices that undirected paths connect.

Extensions direct each part independently. The edges inside one make a chordal graph with no v-structure.
"""

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec.graphs import PDAG, packed_edges


def inner_arrows(oriented: PDAG) -> NDArray[np.intc]:
    """The arrows that have both ends in one part, as a row of two positions each. A CPDAG has none."""
    arrows, lines = (np.frombuffer(packed, np.intc).reshape(-1, 2) for packed in packed_edges(oriented))
    if not len(arrows) or not len(lines):
        return arrows[:0]
    part = _least_connected(len(oriented.vertices), lines)
    inner: NDArray[np.intc] = arrows[part[arrows[:, 0]] == part[arrows[:, 1]]]
    return inner


def _least_connected(size: int, lines: NDArray[np.intc]) -> NDArray[np.intc]:
    """For each vertex, the least that it is connected to. Each round hangs groups on lesser ones nearby."""
    least = np.arange(size, dtype=np.intc)
    while len(lines):
        np.minimum.at(least, lines.max(axis=1), lines.min(axis=1))
        while (least != (further := least[least])).any():
            least = further
        lines = least[lines]
        lines = lines[lines[:, 0] != lines[:, 1]]
    return least
