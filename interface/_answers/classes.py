"""The JSON answers of the chapter on classes."""

from collections.abc import Iterator

from cpdagkit._answers.values import DEFAULT_MEMBERS, MAX_HELD, Answer, Collect, json_text
from cpdagkit.spec import PDAG, Engine, LimitError
from cpdagkit.spec.json_values import graph_to_json
from cpdagkit.spec.limits import whole_number


def complete(engine: Engine, graph: PDAG) -> Answer:
    return graph_to_json(engine.complete(graph))


def check(engine: Engine, graph: PDAG) -> Answer:
    defect = engine.find_defect(graph)
    if defect is None:
        return {"cpdag": True, "reason": None, "witness": []}
    return {"cpdag": False, "reason": defect.reason, "witness": list(defect.witness)}


def equivalent(engine: Engine, graph: PDAG, other: PDAG) -> Answer:
    difference = engine.find_difference(graph, other)
    return {"equivalent": difference is None, "reason": None if difference is None else difference.reason}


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
