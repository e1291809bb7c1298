"""The JSON answers of the chapter on graphs."""

from collections.abc import Iterable
from itertools import islice

from cpdagkit._answers.values import DEFAULT_MEMBERS, MAX_HELD, Answer, Collect, json_text, listing
from cpdagkit.spec import PDAG, Edge, Engine, LimitError, Vertex
from cpdagkit.spec.json_values import graph_to_json
from cpdagkit.spec.limits import whole_number


def extend(engine: Engine, graph: PDAG) -> Answer:
    return graph_to_json(engine.extend(graph))


def orient(
    engine: Engine,
    graph: PDAG,
    require: Iterable[Edge] = (),
    forbid: Iterable[Edge] = (),
    tiers: Iterable[Iterable[Vertex]] = (),
) -> Answer:
    return graph_to_json(engine.orient(graph, require, forbid, tiers))


def count_extensions(engine: Engine, graph: PDAG) -> Answer:
    count = engine.count_extensions(graph)
    return {"count": count, "count_text": json_text(count)}


def extensions(engine: Engine, graph: PDAG, limit: int | None = None, collect: Collect = list) -> Answer:
    """At most `limit` extensions. There is always a limit, because there can be too many ever to list."""
    most = DEFAULT_MEMBERS if limit is None else whole_number("the limit on extensions", limit)
    dags = engine.extensions(graph)
    fitting = MAX_HELD // max(1, len(graph.vertices) + graph.edge_count)
    # Listing finds out whether they fit even where counting is past its budget.
    if collect is list and most > fitting and list(islice(engine.extensions(graph), fitting, fitting + 1)):
        raise LimitError(f"one answer can hold {fitting:,} extensions of this graph: ask for a lower limit")
    return listing("extensions", dags, most, collect)
