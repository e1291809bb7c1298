"""`separated` and `find_open_path`, against the listed paths of every DAG in the class."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple
from zlib import crc32

import numpy as np

from cpdagkit.spec import GraphError, Vertex
from cpdagkit.verification.checker.bulk import Mask
from cpdagkit.verification.checker.enumeration import keys
from cpdagkit.verification.claims.classes.paths import Path, all_paths, open_given
from cpdagkit.verification.claims.classes.shares import cpdags_and_shapes, dags_cpdags_and_shapes
from cpdagkit.verification.claims.contracts import BOTH_ENGINES, Case, Contract, claim_on, claims_on, shapes
from cpdagkit.verification.claims.graphs.public import extendable
from cpdagkit.verification.claims.graphs.whole import Graphs
from cpdagkit.verification.claims.graphs.witnesses import shows_no_extension
from cpdagkit.verification.claims.parts import all_classes


class _Question(NamedTuple):
    """As positions, with x < y and the given set as a mask."""

    x: int
    y: int
    given: int


class _OpenPaths:
    """For each class and each path, the given sets that leave it open in some DAG, and in all."""

    def __init__(self, p: int) -> None:
        classes = all_classes(p)
        families, firsts = open_given(classes.dags).T, classes.starts[:-1]
        self.place = {key: place for place, key in enumerate(keys(classes.cpdags).tolist())}
        self.in_some = np.bitwise_or.reduceat(families, firsts)
        self.in_all = np.bitwise_and.reduceat(families, firsts)


@cache
def _open_paths(p: int) -> _OpenPaths:
    return _OpenPaths(p)


@cache
def _all_questions(p: int) -> list[_Question]:
    pairs = combinations(range(p), 2)
    return [_Question(x, y, z) for x, y in pairs for z in range(1 << p) if not z & (1 << x | 1 << y)]


@cache
def _paths_between(p: int, x: int, y: int) -> list[tuple[int, Path]]:
    return [(i, path) for i, path in enumerate(all_paths(p)) if (path[0], path[-1]) == (x, y)]


def _questions(case: Case[Graphs], thorough: bool) -> list[_Question]:
    """To spare time, a graph that is not a CPDAG may get only two. They change from graph to graph."""
    s, every = case.subject, _all_questions(case.subject.p)
    has_time = thorough and case.engine == "fast" and (s.p <= 4 or not case.graph.undirected)
    if s.p <= 3 or s.is_cpdag[case.index] or has_time:
        return every
    first = crc32(bytes(s.graphs[case.index].tolist()))
    return [every[(first + step) % len(every)] for step in (0, len(every) // 2 + 1)]


def _asked(
    case: Case[Graphs], function: str, thorough: bool = False
) -> Iterator[tuple[object, bool, list[tuple[Vertex, ...]]]]:
    """Each answer, whether the two are separated, and the right witnesses. Half are asked from y to x."""
    s, name, table = case.subject, case.graph.vertices, _open_paths(case.subject.p)
    place = table.place[int(keys(s.completion[[case.index]])[0])]
    in_some, in_all = table.in_some[place].tolist(), table.in_all[place].tolist()
    turn = int(s.graphs[case.index].sum())
    for count, (x, y, given) in enumerate(_questions(case, thorough)):
        way = -1 if (count + turn) % 2 else 1
        opened = [(i, path) for i, path in _paths_between(s.p, x, y) if in_some[i] >> given & 1]
        shortest = min((len(path) for _, path in opened), default=0)
        right = [path for i, path in opened if len(path) == shortest and in_all[i] >> given & 1]
        ends, known = [name[x], name[y]][::way], [name[v] for v in range(s.p) if given >> v & 1]
        answer = case.ask(function, case.graph, *ends, known)
        yield answer, not opened, [tuple(name[v] for v in path[::way]) for path in right]


def _separates(case: Case[Graphs]) -> bool:
    return all(answer is separated for answer, separated, _ in _asked(case, "separated"))


def _finds_path(case: Case[Graphs], thorough: bool = False) -> bool:
    answers = _asked(case, "find_open_path", thorough)
    return all(path is None if separated else path in right for path, separated, right in answers)


def _refuses(case: Case[Graphs]) -> bool:
    graph, function = case.graph, ("separated", "find_open_path")[case.index % 2]
    x, y = graph.vertices[0], graph.vertices[-1]
    if not case.subject.extendable[case.index]:
        return shows_no_extension(graph, case.ask(function, graph, x, y, []), smallest=False)
    blamed: list[tuple[Vertex, tuple[object, ...]]] = [(x, (x, x, [])), (x, (x, y, [x])), (y, (x, y, [y]))]
    blamed += [("?", question) for question in [("?", y, []), (x, "?", []), (x, y, ["?"])]]
    errors = ((vertex, case.ask(function, graph, *question)) for vertex, question in blamed)
    return all(isinstance(error, GraphError) and error.witness == (vertex,) for vertex, error in errors)


def _has_a_pair(s: Graphs) -> Mask:
    return extendable(s) & (s.p >= 2)


def _cpdags_and_unextendable(s: Graphs) -> Mask:
    return (s.is_cpdag | ~s.extendable) & (s.p >= 2)


_SEPARATED = Contract(
    "separated",
    "separated is true exactly when no path is open in the DAGs of the class.",
    _separates,
    {"fast": shapes(32), "reference": cpdags_and_shapes(64)},
    among=_has_a_pair,
    cases_from=2,
)
_FIND_OPEN_PATH = Contract(
    "find-open-path",
    "find_open_path gives a shortest open path that is open in every DAG of the class, if there is one.",
    _finds_path,
    {"fast": shapes(16), "reference": cpdags_and_shapes(64)},
    among=_has_a_pair,
    cases_from=2,
)
_BAD_QUESTION = Contract(
    "bad-question",
    "d-separation is refused in a graph with no extension, and for an unknown, equal or given x or y.",
    _refuses,
    {"fast": shapes(64), "reference": shapes(200, start=4)},
    among=_cpdags_and_unextendable,
    cases_from=2,
)

CLAIMS = [
    *claims_on(_SEPARATED, _FIND_OPEN_PATH, _BAD_QUESTION),
    claim_on(
        "thorough-separation",
        "Both engines' find_open_path is right on more graphs and questions, and refuses bad ones.",
        [
            replace(_FIND_OPEN_PATH, name="all-paths", holds=partial(_finds_path, thorough=True)),
            _BAD_QUESTION,
        ],
        BOTH_ENGINES,
        dags_cpdags_and_shapes(8),
        lambda s: np.full(len(s.graphs), s.p >= 2),
        needs_reference=True,
        cases_from=2,
    ),
]
