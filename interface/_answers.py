"""The JSON answer of each graph command, shared by the command line and the server."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from cpdagkit.spec import OPERATOR_TYPES, PDAG, Edge, Engine, LimitError, Operator
from cpdagkit.spec.json_values import graph_to_json, operator_to_json
from cpdagkit.spec.limits import whole_number

Answer: TypeAlias = dict[str, Any]
# `list`, or `iter` for a caller that writes a long answer as it goes, in the order of its keys.
Collect: TypeAlias = Callable[[Iterator[Answer]], Iterable[Answer]]

DEFAULT_MEMBERS = 1000
# The vertices and edges of all the members in an answer that is held in memory.
MAX_HELD = 5_000_000


def complete(engine: Engine, graph: PDAG) -> Answer:
    return graph_to_json(engine.complete(graph))


def extend(engine: Engine, graph: PDAG) -> Answer:
    return graph_to_json(engine.extend(graph))


def orient(engine: Engine, graph: PDAG, require: Iterable[Edge] = ()) -> Answer:
    return graph_to_json(engine.orient(graph, require))


def check(engine: Engine, graph: PDAG) -> Answer:
    defect = engine.find_defect(graph)
    if defect is None:
        return {"cpdag": True, "reason": None, "witness": []}
    return {"cpdag": False, "reason": defect.reason, "witness": list(defect.witness)}


def equivalent(engine: Engine, graph: PDAG, other: PDAG) -> Answer:
    difference = engine.find_difference(graph, other)
    return {"equivalent": difference is None, "reason": None if difference is None else difference.reason}


def count_moves(engine: Engine, graph: PDAG, max_edges: int | None = None) -> Answer:
    by_type = engine.count_moves_by_type(graph, max_edges)
    return {"count": sum(by_type.values()), "by_type": by_type}


def moves(engine: Engine, graph: PDAG, max_edges: int | None = None, collect: Collect = list) -> Answer:
    operators = engine.moves(graph, max_edges)
    return {**tally(operators), "operators": collect(map(operator_to_json, operators))}


def tally(operators: list[Operator]) -> Answer:
    counts = Counter(map(type, operators))
    return {"count": len(operators), "by_type": {kind.__name__: counts[kind] for kind in OPERATOR_TYPES}}


def apply(engine: Engine, graph: PDAG, operator: Operator, max_edges: int | None = None) -> Answer:
    verdict = engine.explain(graph, operator, max_edges)
    return {
        "valid": verdict.valid,
        "perfect": verdict.perfect,
        "conditions": dict(verdict.conditions),
        "result": None if verdict.result is None else graph_to_json(verdict.result),
    }


def size(engine: Engine, graph: PDAG) -> Answer:
    count = engine.class_size(graph)
    return {"size": count, "size_text": json_text(count)}


def members(engine: Engine, graph: PDAG, limit: int | None = None, collect: Collect = list) -> Answer:
    """At most `limit` members. There is always a limit, because a class can be too large ever to list."""
    most = DEFAULT_MEMBERS if limit is None else whole_number("the limit on members", limit)
    dags = engine.members(graph)
    size_of_each = len(graph.vertices) + graph.edge_count
    if collect is list and most * size_of_each > MAX_HELD:
        fitting = MAX_HELD // size_of_each
        if engine.class_size(graph) > fitting:
            raise LimitError(f"one answer can hold {fitting:,} members of this class: ask for a lower limit")
    answer: Answer = {"members": None, "truncated": False}

    def listed() -> Iterator[Answer]:
        for _, dag in zip(range(most), dags, strict=False):
            yield graph_to_json(dag)
        answer["truncated"] = next(dags, None) is not None

    answer["members"] = collect(listed())
    return answer


def json_text(value: object) -> str:
    """JSON on one line, in ASCII, with integers of any length."""
    usual = sys.get_int_max_str_digits()
    # The limit guards the parsing of other people's numbers, so it is lifted only while we write our own.
    sys.set_int_max_str_digits(0)
    try:
        return json.dumps(value, allow_nan=False)
    finally:
        sys.set_int_max_str_digits(usual)
