"""Listing, explaining and applying the GES operators, against the checker's change of every member."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations, product
from typing import NamedTuple

import numpy as np

from cpdagkit.spec import PDAG, InvalidOperatorError, OperatorError, Vertex
from cpdagkit.spec.operators import GES_TYPES, Delete, GESExplanation, GESOperator, Insert
from cpdagkit.verification.checker.ges import CHANGES, CLIQUE, PATHS, VALID
from cpdagkit.verification.claims.batch import Batch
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
from cpdagkit.verification.claims.operators.ges import GESBatch, to_ges_operator

_FLAGS = {"clique": CLIQUE, "paths": PATHS, "changes": CHANGES}


class _Candidate(NamedTuple):
    operator: GESOperator
    flags: int
    result: list[int]


@cache
def _operator(p: int, *code: int) -> GESOperator:
    return to_ges_operator(code, named([0] * p).vertices)


def _judged(batch: Batch) -> GESBatch:
    return GESBatch(batch.setting, batch.classes)


def _candidates(case: Case[Batch]) -> list[_Candidate]:
    """In the order of `ges_moves`."""
    batch = case.subject.once(_judged)
    own = slice(batch.starts[case.index], batch.starts[case.index + 1])
    operators = (_operator(batch.p, *code) for code in batch.operators[own].tolist())
    return list(map(_Candidate, operators, batch.flags[own].tolist(), batch.results[own].tolist()))


def _two_candidates(case: Case[Batch]) -> list[_Candidate]:
    """One that is valid and one that is not, if there are such, and from graph to graph at another place."""
    candidates = _candidates(case)
    groups = ([found for found in candidates if found.flags & VALID == valid] for valid in (VALID, 0))
    return [group[case.index % len(group)] for group in groups if group]


def _on(
    choose: Callable[[Case[Batch]], list[_Candidate]], holds: Callable[[Case[Batch], _Candidate], bool]
) -> Callable[[Case[Batch]], bool]:
    return lambda case: all(holds(case, candidate) for candidate in choose(case))


def _lists(case: Case[Batch]) -> bool:
    """Operators are equal whatever the order of their sets, and here that order is promised too."""
    expected = [operator for operator, flags, _ in _candidates(case) if flags & VALID]
    answer = case.ask("ges_moves", case.graph)
    return bool(answer == expected) and [found.set for found in answer] == [found.set for found in expected]


def _is_explained(case: Case[Batch], candidate: _Candidate) -> bool:
    operator, flags, result = candidate
    valid = bool(flags & VALID)
    conditions = {name: bool(flags & _FLAGS[name]) for name in operator.conditions}
    expected = GESExplanation(valid, conditions, named(result) if valid else None)
    return bool(case.ask("ges_explain", case.graph, operator) == expected)


def _gives_result(case: Case[Batch], candidate: _Candidate) -> bool:
    operator, flags, result = candidate
    answer = case.ask("ges_apply", case.graph, operator)
    if flags & VALID:
        return is_graph(answer, result)
    if not isinstance(answer, InvalidOperatorError):
        return False
    # An engine names only the operator. The package's function adds the reason.
    if not case.through_package:
        return answer.witness == operator.vertices
    return _shows_invalid(case.graph, operator, flags, answer.witness)


def _shows_invalid(cpdag: PDAG, operator: GESOperator, flags: int, witness: Sequence[Vertex]) -> bool:
    """For the first condition that fails: a pair that is not adjacent, a path, or just x and y."""
    (x, y), chosen = operator.vertices, set(operator.set)
    na = {v for v in cpdag.neighbours(y) if cpdag.adjacent(v, x)}
    clique = {Insert: na | chosen, Delete: na - chosen}.get(type(operator), chosen)
    if not flags & CLIQUE:
        return len(witness) == len(clique & {*witness}) == 2 and not cpdag.adjacent(*witness)
    if flags & PATHS:
        return tuple(witness) == (x, y)
    if x in cpdag.neighbours(y):
        start, ends, cut = x, chosen - na, (chosen & na) | {y}
    else:
        start, ends, cut = y, {x}, clique if isinstance(operator, Insert) else clique | cpdag.neighbours(x)
    is_path = all(b in cpdag.children(a) | cpdag.neighbours(a) for a, b in pairwise(witness))
    return (
        is_path and len(witness) > 2 and witness[0] == start and witness[-1] in ends and not cut & {*witness}
    )


def _refuses_misuse(case: Case[Batch]) -> bool:
    graph, candidates = case.graph, {candidate.operator for candidate in _candidates(case)}
    for kind, (x, y) in product(GES_TYPES, permutations(graph.vertices, 2)):
        others = [v for v in graph.vertices if v not in (x, y)] if kind(x, y) in candidates else []
        for tried in (kind(x, y), *(kind(x, y, [v]) for v in others)):
            if tried not in candidates and not _is_refused(case, tried):
                return False
    return True


def _is_refused(case: Case[Batch], operator: GESOperator) -> bool:
    error = case.ask("ges_explain", case.graph, operator)
    return type(error) is OperatorError and error.witness == (operator.set or operator.vertices)


_EXPLAINS = "ges_explain gives the validity, each condition and the result of {}."
_APPLIES = "ges_apply gives the result of {}, or if there is none a true reason."
_EVERY, _TWO = "each GES operator that applies", "two GES operators of each CPDAG"

_MOVES = Contract(
    "ges-moves",
    "ges_moves lists the valid GES operators, in order.",
    _lists,
    {"fast": shapes(), "reference": shapes(16)},
)
_MISUSE = Contract(
    "ges-misuse",
    "ges_explain refuses a GES operator that does not apply, and a set with a vertex that does not fit.",
    _refuses_misuse,
    {"fast": shapes(32)},
)
_EXPLAIN = Contract(
    "ges-explain", _EXPLAINS.format(_EVERY), _on(_candidates, _is_explained), {"fast": shapes(2)}
)
_APPLY = Contract("ges-apply", _APPLIES.format(_EVERY), _on(_candidates, _gives_result), {"fast": shapes(8)})

# The reference lists the class again for each call, so the default run has time for only a few.
_SLOW: dict[str, Share | None] = {"reference": shapes(16)}
_REFERENCE = [
    Contract("ges-explain", _EXPLAINS.format(_TWO), _on(_two_candidates, _is_explained), _SLOW),
    Contract("ges-apply", _APPLIES.format(_TWO), _on(_two_candidates, _gives_result), _SLOW),
]
_REFERENCE_IN_FULL = replace(
    _EXPLAIN,
    name="ges-explain-all",
    shares={"reference": shapes()},
    among=lambda batch: np.diff(batch.classes.starts) <= 6,
)

CLAIMS = [
    *claims_on(_MOVES, _EXPLAIN, _APPLY, _MISUSE, *_REFERENCE),
    claim_on(
        "thorough-ges",
        "Both engines meet the GES claims, and in small classes the reference explains every operator.",
        [_MOVES, _EXPLAIN, _APPLY, _MISUSE, *_REFERENCE, _REFERENCE_IN_FULL],
        BOTH_ENGINES,
        shapes(start=4),
        needs_reference=True,
    ),
]
