"""A space, as the arrays that the kernels read."""

import numpy as np

from cpdagkit.fast.operators.perfect import Limits
from cpdagkit.spec.samplers import Space


def limits_of(space: Space) -> Limits:
    size, words = space.vertices, (space.vertices + 63) // 64
    degree = size if space.max_degree is None else min(space.max_degree, size)
    edges = size * size if space.max_edges is None else min(space.max_edges, size * size)
    if space.allowed is None:
        return Limits(edges, degree, np.full(words, -1, np.int64), 0)
    pairs = np.array(list(space.allowed), np.int64).reshape(-1, 2)
    a, b = np.concatenate([pairs, pairs[:, ::-1]]).T
    allowed = np.zeros(size * words, np.int64)
    np.bitwise_or.at(allowed, a * words + (b >> 6), np.int64(1) << (b & 63))
    return Limits(edges, degree, allowed, words)
