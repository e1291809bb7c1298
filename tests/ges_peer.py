"""The operators that the `ges` package finds valid, as ours."""

import numpy as np
import pytest

from cpdagkit import Delete, Insert, Turn


class NoScore:
    """The package scores as it lists, and this makes that free."""

    def local_score(self, vertex, parents):
        return 0.0


def matrix_of(cpdag):
    matrix = np.zeros((len(cpdag.vertices),) * 2)
    for a, b in [*cpdag.directed, *cpdag.undirected, *(edge[::-1] for edge in cpdag.undirected)]:
        matrix[cpdag.position(a), cpdag.position(b)] = 1
    return matrix


def listed_by_ges(cpdag):
    """Each operator, with the matrix that the package would go on to complete."""
    peer, matrix, names = pytest.importorskip("ges.main"), matrix_of(cpdag), cpdag.vertices
    found = {}
    for x, y in np.ndindex(matrix.shape):
        for kind, applies, listing in [
            (Insert, x != y and not matrix[x, y] and not matrix[y, x], peer.score_valid_insert_operators),
            (Delete, matrix[x, y], peer.score_valid_delete_operators),
            (Turn, matrix[y, x], peer.score_valid_turn_operators),
        ]:
            for _, modified, _, _, chosen in listing(x, y, matrix, NoScore()) if applies else ():
                found[kind(names[x], names[y], [names[v] for v in chosen])] = modified
    return found
