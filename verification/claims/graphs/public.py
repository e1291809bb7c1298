"""`extend` and `orient`, against the listed extensions."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import permutations
from operator import or_

import numpy as np

from cpdagkit.spec import PDAG, Edge, NoExtensionError
from cpdagkit.verification.checker.bulk import Mask
from cpdagkit.verification.checker.enumeration import to_rows
from cpdagkit.verification.claims.contracts import (
    Case,
    Contract,
    Share,
    claim_on,
    claims_on,
    is_graph,
    shapes,
    thorough,
)
from cpdagkit.verification.claims.graphs.whole import Graphs
from cpdagkit.verification.claims.graphs.witnesses import are_vertices, blocks

_STRIDE = 997
STRIDED = Share(5, f"one graph in {_STRIDE}", lambda s: np.arange(len(s.graphs)) % _STRIDE == 0)


def extendable(s: Graphs) -> Mask:
    return s.extendable


def _extends(case: Case[Graphs]) -> bool:
    answer = case.ask("extend", case.graph)
    dag = to_rows(answer).tolist() if isinstance(answer, PDAG) else []
    return dag in case.subject.extensions(case.index) and is_graph(answer, dag)


def _orients(case: Case[Graphs]) -> bool:
    return is_graph(case.ask("orient", case.graph), case.subject.orientation[case.index])


def _requires_one(case: Case[Graphs]) -> bool:
    return _requires(case, ([arrow] for arrow in permutations(case.graph.vertices, 2)))


def _requires_several(case: Case[Graphs]) -> bool:
    forwards = list(case.graph.undirected)
    backwards = [(b, a) for a, b in reversed(forwards)]
    pairs = permutations(forwards + backwards, 2) if case.subject.is_cpdag[case.index] else ()
    return _requires(case, [forwards, backwards, *map(list, pairs)])


def _requires(case: Case[Graphs], lists: Iterable[list[Edge]]) -> bool:
    extensions = case.subject.extensions(case.index)
    return all(_goes_by(case, extensions, required) for required in lists)


def _goes_by(case: Case[Graphs], extensions: Sequence[Sequence[int]], required: list[Edge]) -> bool:
    graph, answer = case.graph, case.ask("orient", case.graph, required)
    for a, b in required:
        extensions = [dag for dag in extensions if dag[graph.position(a)] >> graph.position(b) & 1]
        if not extensions:
            return isinstance(answer, NoExtensionError) and (
                answer.witness == (a, b) if case.engine == "fast" else _obstructs(graph, answer, required)
            )
    return is_graph(answer, [reduce(or_, masks) for masks in zip(*extensions, strict=True)])


def _obstructs(graph: PDAG, error: NoExtensionError, required: list[Edge]) -> bool:
    return are_vertices(graph, error.witness) and blocks(graph, error.witness, required)


EXTEND = Contract(
    "extend",
    "extend gives a consistent extension.",
    _extends,
    {"fast": shapes(), "reference": shapes(32)},
    "extend",
    extendable,
)
ORIENT = Contract(
    "orient",
    "orient directs the edges on which all extensions agree.",
    _orients,
    {"fast": shapes(), "reference": shapes(32)},
    "orient",
    extendable,
)
_REQUIRED = Contract(
    "required",
    "orient goes by the extensions that have one required arrow.",
    _requires_one,
    {"fast": STRIDED, "reference": shapes(200, start=4)},
    "orient",
    extendable,
    cases_from=2,
)
_SEVERAL = Contract(
    "several-required",
    "orient goes by the extensions that have several required arrows, or names what rules them all out.",
    _requires_several,
    {"fast": shapes(8), "reference": shapes(100, start=4)},
    "orient",
    extendable,
)

CLAIMS = [
    *claims_on(EXTEND, ORIENT, _SEVERAL),
    # The fast engine's claim has the name that certificates know it by.
    claim_on(
        "fast-required",
        "With one arrow required, orienting goes by the extensions that have it.",
        [_REQUIRED],
        ["fast"],
        STRIDED,
        extendable,
        command="orient",
        cases_from=2,
    ),
    *claims_on(_REQUIRED)[1:],
    thorough("graphs", [EXTEND, ORIENT, _REQUIRED, _SEVERAL]),
]
