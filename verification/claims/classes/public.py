"""Completion, the CPDAG test and equivalence, and how every function refuses a graph."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from cpdagkit.spec import PDAG, DeleteD, DeleteU
from cpdagkit.verification.checker.bulk import Mask
from cpdagkit.verification.claims.classes.witnesses import is_defect, is_difference, shows_no_cpdag
from cpdagkit.verification.claims.contracts import (
    BOTH_ENGINES,
    Case,
    Contract,
    claim_on,
    claims_on,
    is_graph,
    named,
    shapes,
    thorough,
)
from cpdagkit.verification.claims.graphs.public import EXTEND, ORIENT, STRIDED, extendable
from cpdagkit.verification.claims.graphs.whole import Graphs
from cpdagkit.verification.claims.graphs.witnesses import shows_no_extension


def _not_cpdags(s: Graphs) -> Mask:
    return ~s.is_cpdag


def _completes(case: Case[Graphs]) -> bool:
    return is_graph(case.ask("complete", case.graph), case.subject.completion[case.index])


def _tests(case: Case[Graphs]) -> bool:
    return case.ask("is_cpdag", case.graph) is bool(case.subject.is_cpdag[case.index])


def _finds_defect(case: Case[Graphs]) -> bool:
    found = case.ask("find_defect", case.graph)
    return found is None if case.subject.is_cpdag[case.index] else is_defect(case.graph, found)


def _partners(case: Case[Graphs]) -> Iterator[tuple[PDAG, bool]]:
    """Graphs to compare this one with, and whether each is equivalent to it."""
    s, i, graph = case.subject, case.index, case.graph
    rivals, member = s.rivals(i), named(s.extensions(i)[0])
    thinned = (PDAG(graph.vertices, set(member.directed) - {arrow}) for arrow in member.directed)
    if not s.is_cpdag[i]:
        yield named(s.completion[i]), True
        yield named(rivals[i % len(rivals)]) if len(rivals) else next(thinned), False
        return
    yield graph, True
    yield PDAG(graph.vertices[::-1], member.directed), True
    yield PDAG([*graph.vertices, "another"], graph.directed, graph.undirected), False
    yield from ((other, False) for other in (*map(named, rivals), *thinned))


def _pairs(case: Case[Graphs]) -> Iterator[tuple[PDAG, PDAG, bool]]:
    """To spare time, the reference gets a graph that is neither a DAG nor a CPDAG once on each side."""
    in_full = case.engine == "fast" or case.subject.is_cpdag[case.index] or not case.graph.undirected
    for other, same in _partners(case):
        both_ways = [(case.graph, other, same), (other, case.graph, same)]
        yield from both_ways if in_full else [both_ways[same]]


def _compares(case: Case[Graphs]) -> bool:
    return all(case.ask("equivalent", first, second) is same for first, second, same in _pairs(case))


def _finds_difference(case: Case[Graphs]) -> bool:
    for first, second, same in _pairs(case):
        found = case.ask("find_difference", first, second)
        if not (found is None if same else is_difference(first, second, found)):
            return False
    return True


def _refuses_unextendable(case: Case[Graphs]) -> bool:
    graph, empty = case.graph, named([0] * len(case.graph.vertices))
    pair = [graph, empty] if case.index % 2 else [empty, graph]
    calls = {function: [graph] for function in ("extend", "complete", "orient")}
    calls |= {"equivalent": pair, "find_difference": pair[::-1]}
    return _refuses(case, calls, partial(shows_no_extension, graph, smallest=case.engine == "fast"))


def _refuses_non_cpdag(case: Case[Graphs]) -> bool:
    graph = case.graph
    operator = DeleteD(*graph.directed[0]) if graph.directed else DeleteU(*graph.undirected[0])
    calls: dict[str, list[object]] = {"explain": [graph, operator], "apply": [graph, operator]}
    calls |= {
        name: [graph] for name in ("moves", "count_moves", "count_moves_by_type", "class_size", "members")
    }
    if case.engine == "fast":
        calls["random_member"] = [graph]
    return _refuses(case, calls, partial(shows_no_cpdag, graph))


def _refuses(
    case: Case[Graphs], calls: Mapping[str, Sequence[object]], is_true: Callable[[object], bool]
) -> bool:
    """The functions mostly refuse alike, and one look at each witness is enough."""
    accepted = set()
    for function, arguments in calls.items():
        error = case.ask(function, *arguments)
        gist = type(error), getattr(error, "witness", None)
        if gist not in accepted and not is_true(error):
            return False
        accepted.add(gist)
    return True


_COMPLETE = Contract(
    "complete",
    "complete gives the CPDAG of a graph's extensions.",
    _completes,
    {"fast": shapes(), "reference": shapes(32)},
    "complete",
    extendable,
)
_IS_CPDAG = Contract(
    "is-cpdag",
    "is_cpdag accepts exactly the CPDAGs.",
    _tests,
    {"fast": shapes(), "reference": shapes(32)},
    "check",
)
_FIND_DEFECT = Contract(
    "find-defect",
    "find_defect names a defect that is there, in every graph but a CPDAG.",
    _finds_defect,
    {"fast": shapes(4), "reference": shapes(32)},
    "check",
)
_EQUIVALENT = Contract(
    "equivalent",
    "equivalent matches a graph with its CPDAG, and not with a class nearby.",
    _compares,
    {"fast": shapes(16), "reference": shapes(64)},
    among=extendable,
)
_FIND_DIFFERENCE = Contract(
    "find-difference",
    "find_difference names a true difference from a class nearby, and none from the graph's CPDAG.",
    _finds_difference,
    {"fast": shapes(16), "reference": shapes(64)},
    among=extendable,
)
_NO_EXTENSION = Contract(
    "no-extension",
    "each function that needs an extension refuses a graph with none, and names a cycle or a blocking set.",
    _refuses_unextendable,
    {"fast": STRIDED, "reference": shapes(64)},
    "extend",
    lambda s: ~s.extendable,
    cases_from=3,
)
_NOT_CPDAG = Contract(
    "not-cpdag",
    "each function that needs a CPDAG refuses any other graph, and names a defect.",
    _refuses_non_cpdag,
    {"fast": shapes(32), "reference": shapes(200, start=4)},
    "moves",
    _not_cpdags,
    cases_from=2,
)
_CONTRACTS = [_COMPLETE, _IS_CPDAG, _FIND_DEFECT, _EQUIVALENT, _FIND_DIFFERENCE, _NO_EXTENSION, _NOT_CPDAG]

CLAIMS = [
    *claims_on(*_CONTRACTS),
    claim_on(
        "fast-witnesses",
        "The defect or the cycle that the fast engine names is there.",
        [_FIND_DEFECT, _NO_EXTENSION],
        ["fast"],
        STRIDED,
        _not_cpdags,
        command="check",
        cases_from=2,
    ),
    claim_on(
        "public-graphs",
        "Both engines' extend, complete, orient and is_cpdag agree with the listed extensions.",
        [EXTEND, ORIENT, _COMPLETE, _IS_CPDAG, _NO_EXTENSION],
        BOTH_ENGINES,
        shapes(),
        command="orient",
        needs_reference=True,
    ),
    thorough("classes", _CONTRACTS),
]
