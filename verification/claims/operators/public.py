"""Listing, counting, explaining and applying operators, against the oracle's verdicts."""

from collections import Counter
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from cpdagkit.spec import (
    OPERATOR_TYPES,
    DeleteD,
    Explanation,
    InsertD,
    InsertU,
    InvalidOperatorError,
    Operator,
    OperatorError,
    RemoveV,
    SettingError,
)
from cpdagkit.verification.checker.enumeration import to_operator
from cpdagkit.verification.checker.operators import PERFECT, REMOVE_V, RV1, RV2, RV3, VALID
from cpdagkit.verification.claims.batch import Batch
from cpdagkit.verification.claims.contracts import (
    Case,
    Contract,
    claim_on,
    claims_on,
    is_graph,
    named,
    shapes,
    thorough,
)
from cpdagkit.verification.claims.operators.witnesses import shows_invalid

_INSERTIONS = (InsertU, InsertD)


class _Candidate(NamedTuple):
    operator: Operator
    flags: int
    result: list[int]


@cache
def _operator(p: int, *code: int) -> Operator:
    return to_operator(code, named([0] * p).vertices)


def _all_candidates(batch: Batch) -> list[_Candidate]:
    """In the order of `moves`, where a collider comes between x and y."""
    kind, x, y, z = batch.operators.T
    order = np.lexsort((y, z, x, kind, batch.state))
    operators = (_operator(batch.p, *code) for code in batch.operators[order].tolist())
    return list(map(_Candidate, operators, batch.flags[order].tolist(), batch.results[order].tolist()))


def _candidates(case: Case[Batch]) -> list[_Candidate]:
    batch, i = case.subject, case.index
    return batch.once(_all_candidates)[batch.starts[i] : batch.starts[i + 1]]


def _moves(case: Case[Batch], limit: int | None) -> list[Operator]:
    barred = _INSERTIONS if limit == case.graph.edge_count else ()
    perfect = [operator for operator, flags, _ in _candidates(case) if flags & PERFECT]
    return [operator for operator in perfect if not isinstance(operator, barred)]


def _lists(case: Case[Batch], limit: int | None = None) -> bool:
    return bool(case.ask("moves", case.graph, limit) == _moves(case, limit))


def _counts(case: Case[Batch], limit: int | None = None) -> bool:
    return bool(case.ask("count_moves", case.graph, limit) == len(_moves(case, limit)))


def _counts_by_type(case: Case[Batch], limit: int | None = None) -> bool:
    counts = Counter(map(type, _moves(case, limit)))
    expected = {kind.__name__: counts[kind] for kind in OPERATOR_TYPES}
    return bool(case.ask("count_moves_by_type", case.graph, limit) == expected)


def _explains(case: Case[Batch], limit: int | None = None) -> bool:
    return all(_explains_one(case, candidate, limit) for candidate in _candidates(case))


def _explains_removals(case: Case[Batch]) -> bool:
    removals = (found for found in _candidates(case) if isinstance(found.operator, RemoveV))
    return all(_explains_one(case, removal, None) for removal in removals if not removal.flags & PERFECT)


def _explains_one(case: Case[Batch], candidate: _Candidate, limit: int | None) -> bool:
    expected = _explanation(candidate, has_room=limit != case.graph.edge_count)
    return bool(case.ask("explain", case.graph, candidate.operator, limit) == expected)


def _explanation(candidate: _Candidate, has_room: bool) -> Explanation:
    operator, flags, result = candidate
    valid = bool(flags & VALID)
    keeps_arrows = bool(flags & PERFECT) if valid else None
    held: list[bool | None] = [valid]
    if isinstance(operator, _INSERTIONS):
        held = [has_room, valid, keeps_arrows]
    elif isinstance(operator, DeleteD):
        held = [valid, keeps_arrows]
    elif isinstance(operator, RemoveV):
        held = [bool(flags & flag) for flag in (RV1, RV2, RV3)]
    conditions = dict(zip(operator.conditions, held, strict=True))
    return Explanation(valid, all(held), conditions, named(result) if valid else None)


def _applies(case: Case[Batch]) -> bool:
    return all(_gives_result(case, candidate) for candidate in _candidates(case))


def _gives_result(case: Case[Batch], candidate: _Candidate) -> bool:
    operator, flags, result = candidate
    answer = case.ask("apply", case.graph, operator)
    if flags & VALID:
        return is_graph(answer, result)
    if not isinstance(answer, InvalidOperatorError):
        return False
    # An engine names only the operator. The package's function adds the reason.
    if not case.through_package:
        return answer.witness == operator.vertices
    return shows_invalid(case.graph, operator, answer.witness)


def _keeps_tightest_limit(case: Case[Batch]) -> bool:
    edges = case.graph.edge_count
    return all(holds(case, edges) for holds in (_lists, _counts, _counts_by_type, _explains))


def _keeps_looser_limits(case: Case[Batch]) -> bool:
    edges, pairs = case.graph.edge_count, comb(case.subject.p, 2)
    looser = range(edges + 1, pairs + 2)
    listed = all(holds(case, n) for n in looser for holds in (_lists, _counts, _counts_by_type))
    return listed and _explains(case, edges + 1)


def _refuses_misuse(case: Case[Batch]) -> bool:
    graph, operators = case.graph, [candidate.operator for candidate in _candidates(case)]
    # The opposite of a candidate never applies.
    for opposite in map(Operator.opposite, operators):
        for function in ("explain", "apply"):
            error = case.ask(function, graph, opposite)
            if type(error) is not OperatorError or error.witness != opposite.vertices:
                return False
    too_few = graph.edge_count - 1
    calls = {name: [graph, too_few] for name in ("moves", "count_moves", "count_moves_by_type")}
    calls["explain"] = [graph, operators[0], too_few]
    return all(
        isinstance(case.ask(function, *arguments), SettingError) for function, arguments in calls.items()
    )


_ANSWERS = [
    Contract(
        "moves",
        "moves lists the perfect operators, in order.",
        _lists,
        {"fast": None, "reference": shapes(16)},
        "moves",
    ),
    Contract(
        "count-moves",
        "count_moves is the number of perfect operators.",
        _counts,
        {"fast": shapes(), "reference": shapes(16)},
        "moves",
    ),
    Contract(
        "count-moves-by-type",
        "count_moves_by_type is the number of perfect operators of each type.",
        _counts_by_type,
        {"fast": shapes(), "reference": shapes(16)},
        "moves",
    ),
    Contract(
        "explain",
        "explain gives the validity, each condition and the result of every candidate.",
        _explains,
        {"fast": shapes(), "reference": shapes(16)},
    ),
    Contract(
        "apply",
        "apply gives the result of every valid candidate, and a true reason for refusing the others.",
        _applies,
        {"fast": shapes(), "reference": shapes(16)},
    ),
    Contract(
        "at-limit",
        "moves, both counts and explain are right for a CPDAG at the edge limit.",
        _keeps_tightest_limit,
        {"fast": shapes(), "reference": shapes(32)},
    ),
]
_EXTRAS = [
    # No probe reaches the full completion that decides these, and some faults in it first show at p = 5.
    Contract(
        "remove-v",
        "explain is right about every RemoveV that is not perfect.",
        _explains_removals,
        {"fast": None},
        among=lambda batch: batch.any_operator((batch.kind == REMOVE_V) & ~batch.perfect),
        cases_from=4,
    ),
    Contract(
        "below-limit",
        "moves and both counts are right under each larger edge limit, and explain under the first.",
        _keeps_looser_limits,
        {"fast": shapes(4), "reference": shapes(64, start=4)},
    ),
    Contract(
        "misuse",
        "an operator that does not apply, and an edge limit that the graph exceeds, are refused.",
        _refuses_misuse,
        {"fast": shapes(4), "reference": shapes(32, start=4)},
        among=lambda batch: batch.starts[1:] > batch.starts[:-1],
        cases_from=2,
    ),
]

CLAIMS = [
    *claims_on(*_ANSWERS, *_EXTRAS),
    claim_on(
        "fast-public",
        "The fast engine's moves, count_moves, explain and apply give the reference's answers.",
        _ANSWERS,
        ["fast"],
        command="moves",
        needs_reference=True,
    ),
    thorough("operators", [*_ANSWERS, *_EXTRAS]),
]
