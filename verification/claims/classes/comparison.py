"""`compare`, against the marks of each pair of vertices."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import combinations
from math import comb
from zlib import crc32

from cpdagkit.spec import PDAG, Accuracy, Comparison, Edge
from cpdagkit.verification.checker.enumeration import to_pdag
from cpdagkit.verification.claims.classes.shares import cpdags_and_shapes
from cpdagkit.verification.claims.contracts import BOTH_ENGINES, Case, Contract, claim_on, claims_on, shapes
from cpdagkit.verification.claims.graphs.whole import Graphs

# The state of a pair (a, b) has a bit for the mark a → b, and one for b → a.
_ABSENT, _FORWARDS, _BACKWARDS, _LINE = range(4)


def _partner(graph: PDAG, states: Sequence[int], shift: int) -> PDAG:
    """The graph with these states instead, which lists its vertices from the position `shift` on."""
    p = len(graph.vertices)
    masks = [0] * p
    for (a, b), state in zip(combinations(range(p), 2), states, strict=True):
        a, b = (a - shift) % p, (b - shift) % p
        masks[a] |= (state & 1) << b
        masks[b] |= (state >> 1) << a
    return to_pdag(masks, graph.vertices[shift:] + graph.vertices[:shift])


def _kind(estimated: int, true: int) -> str:
    if _ABSENT in (estimated, true):
        return "missing" if estimated == _ABSENT else "extra"
    if _LINE in (estimated, true):
        return "undirected" if estimated == _LINE else "directed"
    return "reversed"


def _is_accuracy(found: Accuracy, shared: int, estimated: int, true: int) -> bool:
    fractions = [(shared, estimated), (shared, true), (2 * shared, estimated + true)]
    ratios = [part / whole if whole else None for part, whole in fractions]
    return found == Accuracy(shared, estimated, true) and [found.precision, found.recall, found.f1] == ratios


def _is_comparison(
    found: object, estimate: PDAG, truth: PDAG, estimated: Sequence[int], true: Sequence[int]
) -> bool:
    """The states are those of the estimate's pairs, in order."""
    states = list(zip(estimated, true, strict=True))
    pairs = zip(map(frozenset, combinations(estimate.vertices, 2)), states, strict=True)
    kinds = {pair: _kind(e, t) for pair, (e, t) in pairs if e != t}

    def listed(kind: str) -> tuple[Edge, ...]:
        graph = truth if kind in ("missing", "undirected") else estimate
        return tuple(edge for edge in graph.directed + graph.undirected if kinds.get(frozenset(edge)) == kind)

    edges_shared = sum(_ABSENT not in both for both in states)
    arrows_shared = states.count((_FORWARDS, _FORWARDS)) + states.count((_BACKWARDS, _BACKWARDS))
    return (
        isinstance(found, Comparison)
        and found.shd == len(kinds)
        and all(getattr(found, kind) == listed(kind) for kind in Comparison.kinds)
        and _is_accuracy(found.adjacencies, edges_shared, estimate.edge_count, truth.edge_count)
        and _is_accuracy(found.arrows, arrows_shared, len(estimate.directed), len(truth.directed))
    )


@contextmanager
def _without_warnings() -> Iterator[None]:
    """Many of the pairs are a DAG and a graph with undirected edges, which users are warned of."""
    log = logging.getLogger("cpdagkit")

    def is_notice(record: logging.LogRecord) -> bool:
        return record.levelno != logging.WARNING

    log.addFilter(is_notice)
    try:
        yield
    finally:
        log.removeFilter(is_notice)


def _compares(case: Case[Graphs], all_up_to: int = 2) -> bool:
    """A truth is coded by its states, as digits in base 4. Beyond `all_up_to` vertices, a hash picks one."""
    p, masks = case.subject.p, case.subject.graphs[case.index].tolist()
    estimated = [masks[a] >> b & 1 | (masks[b] >> a & 1) << 1 for a, b in combinations(range(p), 2)]
    scrambled = crc32(bytes(masks))
    with _without_warnings():
        for code in range(4 ** comb(p, 2)) if p <= all_up_to else [scrambled >> 8]:
            true = [code >> 2 * i & 3 for i in range(len(estimated))]
            truth = _partner(case.graph, true, (code + scrambled) % p)
            if not _is_comparison(case.ask("compare", case.graph, truth), case.graph, truth, estimated, true):
                return False
    return True


_COMPARE = Contract(
    "compare",
    "compare gives each pair that differs and its kind, the distance, and precision, recall and F1.",
    _compares,
    {"fast": shapes(32), "reference": cpdags_and_shapes(64)},
)

CLAIMS = [
    *claims_on(_COMPARE),
    claim_on(
        "thorough-comparison",
        "Both engines' compare is right on all pairs of graphs up to three vertices, and on some larger.",
        [replace(_COMPARE, name="all-truths", holds=partial(_compares, all_up_to=3))],
        BOTH_ENGINES,
        shapes(4),
        needs_reference=True,
    ),
]
