"""What `fast` does with a whole graph beyond the bare answer: required arrows, and its reasons for a no."""

from graphlib import CycleError as UnsortableError
from graphlib import TopologicalSorter
from itertools import combinations, permutations

import numpy as np

from cpdagkit import reference
from cpdagkit.spec import PDAG, CycleError, Finding, NoExtensionError
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers
from cpdagkit.verification.checker.enumeration import to_pdag
from cpdagkit.verification.claims.batch import over_graphs
from cpdagkit.verification.claims.claim import Claim, Tally
from cpdagkit.verification.claims.graphs.whole import Graphs, keys
from cpdagkit.verification.claims.oracles import beside

_SAMPLED_FROM, _STRIDE = 5, 997


def _sample(s: Graphs) -> Integers:
    return np.arange(0, len(s.graphs), _STRIDE if s.setting.p >= _SAMPLED_FROM else 1)


def _required(s: Graphs) -> Tally:
    chosen = np.intersect1d(_sample(s), np.flatnonzero(s.extendable))
    known, engine = keys(s.graphs), beside(s.setting.probe, ".")
    wrong = np.zeros(len(chosen), np.bool_)
    for k, rows in enumerate(s.graphs[chosen]):
        graph = to_pdag(rows)
        for a, b in permutations(range(len(rows)), 2):
            try:
                found = engine.orient(graph, [(a, b)])
            except NoExtensionError:
                found = None
            wrong[k] |= found != (_with_arrow(s, known, rows, a, b) if rows[a] >> b & 1 else None)
    return over_graphs(s.graphs[chosen], wrong, "it is oriented wrongly when one arrow is required")


def _with_arrow(s: Graphs, known: Integers, rows: bulk.Rows, a: int, b: int) -> PDAG | None:
    """The extensions that have a → b are those of the graph with a → b, unless that adds a v-structure."""
    both = np.stack([rows, rows])
    both[1, b] &= 0xFFFF ^ 1 << a
    index, words = (known == keys(both)[1]).argmax(), bulk.patterns(both)
    return (
        to_pdag(s.orientation[index]) if s.extendable[index] and (words[:, 0] == words[:, 1]).all() else None
    )


def _witnesses(s: Graphs) -> Tally:
    chosen, engine = np.intersect1d(_sample(s), np.flatnonzero(~s.is_cpdag)), beside(s.setting.probe, ".")
    wrong = np.zeros(len(chosen), np.bool_)
    for k, index in enumerate(chosen):
        graph = to_pdag(s.graphs[index])
        defect = engine.find_defect(graph)
        wrong[k] = defect is None or not _occurs(graph, defect)
        try:
            engine.extend(graph)
        except CycleError as error:
            wrong[k] |= not _occurs(graph, Finding("directed-cycle", "", error.witness))
        except NoExtensionError:
            wrong[k] |= _is_cyclic(graph)
    return over_graphs(s.graphs[chosen], wrong, "the reason given is not true of it")


def _occurs(graph: PDAG, defect: Finding) -> bool:
    witness = defect.witness
    if len(set(witness)) < len(witness):
        return False
    if defect.kind == "unprotected-arrow":
        return witness in graph.directed and not reference.is_strongly_protected(graph, *witness)
    around = list(zip(witness, (*witness[1:], witness[0]), strict=True))
    arrows, lines = [edge in graph.directed for edge in around], [b in graph.neighbours(a) for a, b in around]
    edges = sum(graph.adjacent(a, b) for a, b in combinations(witness, 2))
    return {
        "directed-cycle": all(arrows),
        "partially-directed-cycle": any(arrows) and sum(arrows) + sum(lines) == len(around),
        "chordless-cycle": all(lines) and edges == len(witness) > 3,
        "flag": len(witness) == 3 and arrows[0] and lines[1] and edges == 2,
    }[defect.kind]


def _is_cyclic(graph: PDAG) -> bool:
    try:
        TopologicalSorter({v: graph.parents(v) for v in graph.vertices}).prepare()
    except UnsortableError:
        return True
    return False


CLAIMS: list[Claim[Graphs]] = [
    Claim(
        name,
        statement,
        check,
        about="code",
        cases_from=2,
        up_to=5,
        sample=(_SAMPLED_FROM, f"one graph in {_STRIDE}"),
        command=command,
    )
    for name, statement, check, command in (
        (
            "fast-required",
            "With one arrow required, orienting goes by the extensions that have it.",
            _required,
            "orient",
        ),
        (
            "fast-witnesses",
            "The defect or the cycle that the fast engine names is there.",
            _witnesses,
            "check",
        ),
    )
]
