"""Every path of every small DAG, and the given sets that leave it open, from the definition alone.

A given set is a mask of vertices. A family of given sets is a word, in which bit z stands for the set z.
"""

from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker.bulk import Integers, Rows

Path = tuple[int, ...]
Families = NDArray[np.uint32]

# A family of sets of five vertices fills the word.
MOST_VERTICES = 5


@cache
def all_paths(p: int) -> list[Path]:
    """The paths of the complete graph, each from its lesser end. Those with the same ends lie together."""
    return [
        (x, *inner, y)
        for x, y in combinations(range(p), 2)
        for length in range(p - 1)
        for inner in permutations(sorted(set(range(p)) - {x, y}), length)
    ]


@implements("d-separation")
def open_given(dags: Rows) -> Families:
    """For each of `all_paths` and each DAG, the sets without the path's ends that leave it open."""
    count, p = dags.shape
    sets = np.arange(1 << p)
    meeting = ((sets[:, None] & sets != 0) @ (1 << sets)).astype(np.uint32)
    avoiding = ~meeting & np.uint32(2 ** (1 << p) - 1)
    arrow = [[dags[:, a] >> b & 1 == 1 for b in range(p)] for a in range(p)]
    with_descendant = meeting[_descendants(dags)]
    passing = {
        (a, v, b): np.where(arrow[a][v] & arrow[b][v], with_descendant[v], avoiding[1 << v])
        for a, v, b in permutations(range(p), 3)
    }
    found = np.empty((len(all_paths(p)), count), np.uint32)
    for family, path in zip(found, all_paths(p), strict=True):
        family[:] = avoiding[1 << path[0] | 1 << path[-1]]
        for a, b in pairwise(path):
            family *= arrow[a][b] | arrow[b][a]
        for triple in zip(path, path[1:], path[2:], strict=False):
            family &= passing[triple]
    return found


def _descendants(dags: Rows) -> Integers:
    """For each vertex and each DAG, the vertex and all that its arrows lead to."""
    p = dags.shape[1]
    reach: Integers = dags.T | (1 << np.arange(p))[:, None]
    for v in range(p):
        reach = reach | reach[v] * (reach >> v & 1)
    return reach
