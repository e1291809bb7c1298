"""Seeded graphs on more vertices than can be enumerated, for faults of the kernels that need them.

The checker says what is right. Each graph is tried as it is, and some also when spread over several words.
"""

import hashlib
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers, Mask, Rows
from cpdagkit.verification.checker.enumeration import Classes, transposed
from cpdagkit.verification.claims.batch import Batch, over_graphs
from cpdagkit.verification.claims.claim import Claim, Setting, Suite, Tally, total
from cpdagkit.verification.claims.operators.engine import crowded_in_places
from cpdagkit.verification.claims.samplers.moves import JUDGE

_MORE_VERTICES = 4
# The number of vertices, and increasing positions among them.
_PLACINGS = (
    (128, (0, 1, 2, 62, 63, 64, 65, 66, 127)),
    (260, (3, 67, 68, 131, 132, 133, 195, 196, 259)),
)
_MOVES_STRIDE, _GRAPHS_STRIDE = 16, 4


def _count(p: int) -> int:
    return 2000 if p >= 5 else 200


def _noise(purpose: str, *shape: int) -> Integers:
    """Bytes that are the same on every machine."""
    stream = hashlib.shake_256(purpose.encode()).digest(int(np.prod(shape)))
    return np.frombuffer(stream, np.uint8).reshape(shape).astype(np.int64)


def _coins(purpose: str, chances: Integers, size: int) -> Mask:
    """A square of coins for each graph, which has its own chance in 256."""
    coins: Mask = _noise(purpose, len(chances), size, size) < chances[:, None, None]
    return coins


def _packed(marks: Mask) -> Rows:
    return np.asarray(marks @ (1 << np.arange(marks.shape[-1])), np.uint16)


def _dags(count: int, size: int) -> Rows:
    """Each vertex takes most of an earlier one's family as its parents, and a few others.

    That gives large chain components with arrows between them, which independent edges seldom do.
    """
    every, parents = np.arange(count), np.zeros((count, size, size), np.bool_)
    inherited = _coins("inherited", 128 + _noise("kinship", count) // 2, size)
    others = _coins("others", _noise("density", count) ** 3 // 2**17, size)
    models = _noise("models", count, size)
    for v in range(1, size):
        model = models[:, v] % v
        family = parents[every, model] | (np.arange(size) == model[:, None])
        parents[:, v, :v] = (family & inherited[:, v] | others[:, v])[:, :v]
    labels = np.argsort(_noise("labels", count, size), axis=1, kind="stable")
    return _packed(parents[every[:, None, None], labels[:, None, :], labels[:, :, None]])


def _subjects(setting: Setting, part: str) -> Iterator[Batch]:
    size = setting.p + _MORE_VERTICES
    dags = _dags(_count(setting.p), size)
    one_member_each = Classes(bulk.complete(dags).completion, dags, np.arange(len(dags) + 1))
    yield Batch(Setting(size, bulk, setting.probe), one_member_each)


def _graphs_near(batch: Batch) -> Rows:
    """The CPDAGs, and with a few of their marks dropped or added, in ways that keep a member or may not."""
    cpdags, dags = batch.graphs, batch.classes.dags
    few = _packed(_coins("few", _noise("changes", len(dags)) // 4, batch.p))
    skeletons = dags | transposed(dags)
    return np.concatenate([cpdags, dags | cpdags & ~few, cpdags | skeletons & few, skeletons & ~(dags & few)])


def _orientations(graphs: Rows, completions: Rows) -> Rows:
    """An undirected edge loses each mark without whose opposite the graph leaves its class."""
    oriented, lines = graphs.copy(), graphs & transposed(graphs)
    for pair in combinations(range(graphs.shape[1]), 2):
        having = np.flatnonzero(lines[:, pair[0]] >> pair[1] & 1)
        for a, b in (pair, pair[::-1]):
            directed = graphs[having]
            directed[:, b] ^= 1 << a
            possible = bulk.same(bulk.complete(directed).completion, completions[having])
            oriented[having[~possible], a] ^= 1 << b
    return oriented


def _whole_graphs(batch: Batch) -> Tally:
    graphs = _graphs_near(batch)
    extendable, _, completion = bulk.complete(graphs)
    orientation = _orientations(graphs * extendable[:, None], completion)
    is_cpdag = bulk.is_essential(graphs)
    tallies = []
    for first, (size, positions) in enumerate([(batch.p, range(batch.p)), *_PLACINGS]):
        some, places = slice(first, None, _GRAPHS_STRIDE if first else 1), list(positions[: batch.p])
        said = batch.setting.probe.whole(graphs[some], np.array(places, np.int32), size)
        has_lines = (said.extension & transposed(said.extension)).any(axis=1)
        reverses_an_arrow = (said.extension & ~graphs[some]).any(axis=1)
        right = bulk.same(bulk.complete(said.extension).completion, completion[some])
        right &= ~has_lines & ~reverses_an_arrow & (said.extendable == extendable[some])
        right &= bulk.same(said.completion, completion[some]) & bulk.same(said.orientation, orientation[some])
        right &= said.is_cpdag == is_cpdag[some]
        note = f"with its vertices at the positions {places} among {size}"
        tallies.append(over_graphs(graphs[some], ~right, note))
    return total(tallies)


def _crowded(batch: Batch) -> Tally:
    numbers = np.arange(len(batch.graphs))
    tallies = [crowded_in_places(batch, numbers >= 0, list(range(batch.p)), batch.p)]
    for first, (size, positions) in enumerate(_PLACINGS):
        some = numbers % _MOVES_STRIDE == first
        tallies.append(crowded_in_places(batch, some, list(positions[: batch.p]), size))
    return total(tallies)


_SAMPLE = (1, f"seeded graphs on p + {_MORE_VERTICES} vertices")
SUITE = Suite(
    "larger",
    lambda p: f"a sample: graphs made from {_count(p):,} seeded DAGs on {p + _MORE_VERTICES} vertices",
    lambda p: ["all"],
    _subjects,
    [
        Claim(name, statement, check, about="code", up_to=5, sample=_SAMPLE)
        for name, statement, check in (
            (
                "fast-larger-graphs",
                "Extension, completion, orienting and the CPDAG test are right on larger graphs.",
                _whole_graphs,
            ),
            ("fast-larger-crowded", "The method for large degrees is right on larger CPDAGs.", _crowded),
        )
    ],
    JUDGE,
)
