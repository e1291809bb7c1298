"""The JSON answers of the chapter on graphs."""

from collections.abc import Iterable

from cpdagkit._answers.values import Answer
from cpdagkit.spec import PDAG, Edge, Engine
from cpdagkit.spec.json_values import graph_to_json


def extend(engine: Engine, graph: PDAG) -> Answer:
    return graph_to_json(engine.extend(graph))


def orient(engine: Engine, graph: PDAG, require: Iterable[Edge] = ()) -> Answer:
    return graph_to_json(engine.orient(graph, require))
