"""The reference engine as an oracle, in the checker's encoding."""

from functools import lru_cache
from math import comb
from typing import NamedTuple

import numpy as np

from cpdagkit import reference
from cpdagkit.reference.operators.perfect import judge
from cpdagkit.spec import OPERATOR_TYPES, CycleError, DeleteD, InsertD, InsertU, NoExtensionError, Operator
from cpdagkit.verification.checker.bulk import Completed, Integers, Operators, Rows, Verdicts
from cpdagkit.verification.checker.enumeration import to_operator, to_pdag, to_rows
from cpdagkit.verification.checker.operators import APPLIES, PERFECT, PUBLISHED, RV1, RV2, RV3, VALID

Key = tuple[int, ...]

_PUBLISHED = {
    InsertU: reference.published_iu3,
    InsertD: reference.published_id3,
    DeleteD: reference.published_dd2,
}


class Judged(NamedTuple):
    flags: int
    result: Key


class ReferenceOracle:
    """Each operator is also met as the opposite of another, so answers are kept."""

    def __init__(self) -> None:
        self._graph = lru_cache(2**14)(to_pdag)
        self._judged = lru_cache(2**18)(self._judge_one)

    def candidates(self, graphs: Rows) -> tuple[Operators, Integers]:
        listed = [sorted(map(_encoded, reference.candidates(to_pdag(rows)))) for rows in graphs]
        operators = np.array([operator for operators in listed for operator in operators], np.int8)
        return operators.reshape(-1, 4), np.cumsum([0, *map(len, listed)])

    def judge(self, graphs: Rows, operators: Operators, starts: Integers) -> Verdicts:
        found = [
            self._judged(rows, tuple(operator))
            for i, rows in enumerate(map(tuple, graphs.tolist()))
            for operator in operators[starts[i] : starts[i + 1]].tolist()
        ]
        results = np.array([judged.result for judged in found], np.uint16).reshape(-1, graphs.shape[1])
        return Verdicts(np.array([judged.flags for judged in found], np.uint8), results)

    def complete(self, graphs: Rows) -> Completed:
        found = Completed(np.zeros(len(graphs), np.bool_), np.zeros_like(graphs), np.zeros_like(graphs))
        for i, graph in enumerate(map(to_pdag, graphs)):
            try:
                extension, completion = reference.extend(graph), reference.complete(graph)
            except (CycleError, NoExtensionError):
                continue
            found.extendable[i], found.extension[i], found.completion[i] = (
                True,
                to_rows(extension),
                to_rows(completion),
            )
        return found

    def _judge_one(self, rows: Key, code: Key) -> Judged:
        cpdag, operator = self._graph(rows), to_operator(code)
        said = judge(cpdag, operator, comb(len(rows), 2))
        check = _PUBLISHED.get(type(operator))
        published = said.perfect if check is None else said.valid and check(cpdag, operator)
        flags = APPLIES | said.valid * VALID | said.perfect * PERFECT | published * PUBLISHED
        flags |= sum(
            flag for name, flag in (("rv1", RV1), ("rv2", RV2), ("rv3", RV3)) if said.conditions.get(name)
        )
        result = (0,) * len(rows) if said.result is None else tuple(to_rows(said.result).tolist())
        return Judged(flags, result)


def _encoded(operator: Operator) -> Key:
    """(type, x, y, z) for an operator on the vertices 0 to p − 1."""
    x, *middle, y = (int(str(vertex)) for vertex in operator.vertices)
    return OPERATOR_TYPES.index(type(operator)), x, y, *(middle or [-1])
