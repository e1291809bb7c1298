"""Background knowledge and the functions on all the extensions of a graph, against the listed extensions."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain, combinations, permutations, product
from operator import and_, or_
from typing import Any, NamedTuple

import numpy as np

from cpdagkit.spec import PDAG, Edge, NoExtensionError, Vertex
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Mask, Rows
from cpdagkit.verification.checker.enumeration import transposed
from cpdagkit.verification.claims.contracts import (
    BOTH_ENGINES,
    Case,
    Contract,
    Share,
    claim_on,
    claims_on,
    is_graph,
    named,
    shapes,
)
from cpdagkit.verification.claims.graphs.public import extendable
from cpdagkit.verification.claims.graphs.whole import Graphs
from cpdagkit.verification.claims.graphs.witnesses import are_vertices, shows_no_extension
from cpdagkit.verification.claims.uniformity import draws_uniformly

Statement = tuple[str, Vertex, Vertex]

# On five vertices: the most undirected edges for which every script of a draw is run, and for which every
# way to require them is tried.
_MOST_DRAWN = 6
_MOST_DECIDED = 4


class _Knowledge(NamedTuple):
    require: list[Edge]
    forbid: list[Edge]
    tiers: list[list[Vertex]]

    def statements(self) -> list[Statement]:
        earlier = (pair for tiers in combinations(self.tiers, 2) for pair in product(*tiers))
        kinds: dict[str, Iterable[Edge]] = {"require": self.require, "forbid": self.forbid, "tiers": earlier}
        return [(kind, a, b) for kind, pairs in kinds.items() for a, b in pairs]


def _undecided(s: Graphs) -> Mask:
    """Oriented graphs that have an undirected edge."""
    oriented = s.extendable & bulk.same(s.graphs, s.orientation)
    return _narrowed(s, oriented, lambda graphs: (graphs & transposed(graphs) != 0).any(axis=1))


def _arrowed(s: Graphs) -> Mask:
    return _narrowed(s, s.once(_undecided), _has_an_arrow_inside_a_part)


def _narrowed(s: Graphs, chosen: Mask, test: Callable[[Rows], Any]) -> Mask:
    """Few of the graphs are chosen, so only those are tested."""
    passed = chosen.copy()
    if chosen.any():
        passed[chosen] = test(s.graphs[chosen])
    return passed


def _has_an_arrow_inside_a_part(graphs: Rows) -> Any:
    lines = graphs & transposed(graphs)
    part = lines.copy()
    for via, a in product(range(graphs.shape[1]), repeat=2):
        part[:, a] |= part[:, via] * (part[:, a] >> via & 1)
    return (graphs & ~lines & part != 0).any(axis=1)


def _lines(graphs: Rows) -> Any:
    return np.unpackbits((graphs & transposed(graphs)).astype(np.uint8), axis=1).sum(axis=1) // 2


def _basic(s: Graphs) -> Mask:
    """The graphs that do not come down to a smaller problem: CPDAGs, and those with an arrow in a part."""
    chosen: Mask = s.once(_arrowed) | s.is_cpdag
    return chosen


def _sample(one_in: int) -> Share:
    def choose(s: Graphs) -> Mask:
        return shapes(one_in).choose(s) & s.once(_basic)

    some = f"one labelling of about one in {one_in} of the CPDAGs and graphs with an arrow inside a part"
    return Share(5, some, choose)


def _dags(case: Case[Graphs]) -> list[PDAG]:
    return list(map(named, case.subject.extensions(case.index)))


def _lists(case: Case[Graphs]) -> bool:
    return _is_listing(case.ask("extensions", case.graph), _dags(case))


def _is_listing(answer: object, dags: list[PDAG]) -> bool:
    return isinstance(answer, list) and (answer == dags or Counter(answer) == Counter(dags))


def _counts(case: Case[Graphs]) -> bool:
    answer = case.ask("count_extensions", case.graph)
    return type(answer) is int and answer == len(case.subject.extensions(case.index))


def _drawable(among: Callable[[Graphs], Mask]) -> Callable[[Graphs], Mask]:
    return lambda s: _narrowed(s, among(s), lambda graphs: _lines(graphs) <= _MOST_DRAWN)


def _refuses(case: Case[Graphs]) -> bool:
    functions = ["extensions", "count_extensions", *["random_extension"] * (case.engine == "fast")]
    return all(
        shows_no_extension(case.graph, case.ask(name, case.graph), smallest=False) for name in functions
    )


def _arbitrary_knowledge(case: Case[Graphs]) -> Iterator[_Knowledge]:
    """By turns, arrows along undirected edges, and tiers with one arrow anywhere. The graph fixes them."""
    graph, chance = case.graph, random.Random(bytes(case.subject.graphs[case.index].tolist())).random
    pairs = list(permutations(graph.vertices, 2))
    while True:
        arrows = [(a, b) if chance() < 1 / 2 else (b, a) for a, b in graph.undirected]
        lots = [int(5 * chance()) for _ in arrows]
        require = [arrow for arrow, lot in zip(arrows, lots, strict=True) if lot < 2]
        forbid = [arrow for arrow, lot in zip(arrows, lots, strict=True) if lot > 2]
        yield _Knowledge(require, forbid + [pair for pair in pairs if not graph.adjacent(*pair)], [])
        tier = {vertex: int(4 * chance()) for vertex in graph.vertices}
        tiers = [[vertex for vertex in tier if tier[vertex] == number] for number in range(3)]
        anywhere = [pairs[int(len(pairs) * chance())]]
        yield _Knowledge(anywhere, [], tiers) if chance() < 1 / 4 else _Knowledge([], anywhere, tiers)


def _goes_by_some(case: Case[Graphs]) -> bool:
    trials = zip(
        range(4 if case.subject.is_cpdag[case.index] else 2), _arbitrary_knowledge(case), strict=False
    )
    return all(_goes_by(case, knowledge) for _, knowledge in trials)


def _goes_by_more(case: Case[Graphs]) -> bool:
    lines = case.graph.undirected
    trials = [knowledge for _, knowledge in zip(range(4), _arbitrary_knowledge(case), strict=False)]
    if not all(_goes_by(case, knowledge, every_function=case.through_package) for knowledge in trials):
        return False
    if case.engine != "fast" or (case.subject.p > 4 and len(lines) > _MOST_DECIDED):
        return True
    ways = product(*([[], [(a, b)], [(b, a)]] for a, b in lines))
    return all(_goes_by(case, _Knowledge(list(chain(*way)), [], [])) for way in ways)


def _goes_by(case: Case[Graphs], knowledge: _Knowledge, every_function: bool = False) -> bool:
    graph, dags = case.graph, case.subject.extensions(case.index)
    meeting = {statement: _meeting(graph, dags, statement) for statement in knowledge.statements()}
    kept = [dag for i, dag in enumerate(dags) if all(mask >> i & 1 for mask in meeting.values())]
    answer = case.ask("orient", graph, *knowledge)
    if not kept:
        return _names_a_smallest_conflict(graph, answer, meeting)
    if not is_graph(answer, [reduce(or_, masks) for masks in zip(*kept, strict=True)]):
        return False
    return not every_function or (
        case.ask("count_extensions", graph, *knowledge) == len(kept)
        and _is_listing(case.ask("extensions", graph, *knowledge), list(map(named, kept)))
    )


def _meeting(graph: PDAG, dags: Sequence[Sequence[int]], statement: Statement) -> int:
    """The DAGs that meet the statement, as a mask."""
    kind, a, b = statement
    tail, head = map(graph.position, (b, a) if kind == "tiers" else (a, b))
    return sum(1 << i for i, dag in enumerate(dags) if bool(dag[tail] >> head & 1) == (kind == "require"))


def _names_a_smallest_conflict(graph: PDAG, error: object, meeting: dict[Statement, int]) -> bool:
    if (
        not isinstance(error, NoExtensionError)
        or not error.smallest
        or not are_vertices(graph, error.witness)
    ):
        return False
    if not error.conflict or not meeting.keys() >= set(error.conflict):
        return False
    fewer = combinations(meeting.values(), len(error.conflict) - 1)
    conflicts = not reduce(and_, map(meeting.__getitem__, error.conflict))
    return conflicts and all(reduce(and_, masks, -1) for masks in fewer)


_KNOWLEDGE = Contract(
    "knowledge",
    "orient goes by the extensions that meet some arbitrary knowledge, or names a smallest conflict.",
    _goes_by_some,
    {"fast": shapes(32), "reference": shapes(200, start=4)},
    "orient",
    lambda s: s.once(_basic) & s.once(_undecided),
    cases_from=2,
)
_EXTENSIONS = Contract(
    "extensions",
    "extensions lists each consistent extension once.",
    _lists,
    {"fast": _sample(32), "reference": _sample(200)},
    "extensions",
    extendable,
)
_COUNT = Contract(
    "count-extensions",
    "count_extensions is the number of consistent extensions.",
    _counts,
    {"fast": _sample(8), "reference": _sample(200)},
    "extensions",
    extendable,
)
_RANDOM = Contract(
    "random-extension",
    "random_extension gives each consistent extension exactly the same chance, and a seed fixes the draw.",
    lambda case: draws_uniformly(case, "random_extension", _dags(case)),
    {"fast": _sample(100)},
    among=_drawable(_basic),
)
_MORE_KNOWLEDGE = Contract("more-knowledge", "", _goes_by_more, dict.fromkeys(BOTH_ENGINES), among=_undecided)
_REFUSALS = Contract(
    "no-extensions", "", _refuses, dict.fromkeys(BOTH_ENGINES), among=lambda s: ~s.extendable
)


def _for(engine: str, contract: Contract[Graphs], among: Callable[[Graphs], Mask]) -> Contract[Graphs]:
    return replace(contract, shares={engine: contract.shares[engine]}, among=among)


CLAIMS = [
    *claims_on(
        _KNOWLEDGE,
        *(_for("fast", contract, extendable) for contract in (_EXTENSIONS, _COUNT)),
        *(_for("reference", contract, _basic) for contract in (_EXTENSIONS, _COUNT)),
        _RANDOM,
    ),
    claim_on(
        "thorough-extensions",
        "The fast engine lists and counts the extensions of more graphs.",
        [_EXTENSIONS, _COUNT],
        ["fast"],
        Share(
            5,
            "one labelling of every oriented graph with an arrow inside a part",
            lambda s: shapes().choose(s) & s.once(_arrowed),
        ),
        extendable,
        needs_reference=True,
    ),
    claim_on(
        "thorough-knowledge",
        "Both engines go by more knowledge, give the extensions of any graph, and refuse one with none.",
        [_EXTENSIONS, _COUNT, replace(_RANDOM, among=_drawable(extendable)), _MORE_KNOWLEDGE, _REFUSALS],
        BOTH_ENGINES,
        shapes(100, start=4),
        needs_reference=True,
    ),
]
