"""The JSON answers of the chapter on classes."""

from collections.abc import Iterable

from cpdagkit._answers.values import DEFAULT_MEMBERS, MAX_HELD, Answer, Collect, json_text, listing
from cpdagkit.spec import PDAG, Engine, LimitError, Vertex
from cpdagkit.spec.comparison import Accuracy, Comparison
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


def compare(engine: Engine, graph: PDAG, other: PDAG) -> Answer:
    """`graph` is the estimate, and `other` the truth."""
    return comparison_to_json(engine.compare(graph, other))


def comparison_to_json(found: Comparison) -> Answer:
    return {
        "shd": found.shd,
        "differences": {kind: list(map(list, pairs)) for kind, pairs in found.differences.items()},
        "adjacencies": _accuracy_to_json(found.adjacencies),
        "arrows": _accuracy_to_json(found.arrows),
    }


def _accuracy_to_json(found: Accuracy) -> Answer:
    return {key: getattr(found, key) for key in ("shared", "estimated", "true", "precision", "recall", "f1")}


def separated(engine: Engine, graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> Answer:
    path = engine.find_open_path(graph, x, y, given)
    return {"separated": path is None, "path": None if path is None else list(path)}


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
    return listing("members", dags, most, collect)
