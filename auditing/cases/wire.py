"""Parameters and answers as JSON, under the names that a case gives to the vertices of its question."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from cpdagkit.auditing.cases.catalogue import Labels
from cpdagkit.spec import OPERATOR_TYPES, PDAG, Operator, Vertex
from cpdagkit.spec.json_values import ges_operator_to_json, graph_to_json, operator_to_json
from cpdagkit.spec.operators import GES_TYPES, GESOperator

# The keys, of a request or of a graph or an operator in it, under which everything is a name.
_NAMED = ("vertices", "directed", "undirected", "set", "require", "forbid", "tiers", "x", "y", "given")


class Wire(NamedTuple):
    """Writes parts of an answer, in the order in which the request lists its vertices."""

    params: Mapping[str, Any]
    names: Mapping[Vertex, Any]

    @property
    def order(self) -> list[Any]:
        return list(self.params.get("graph", self.params)["vertices"])

    def pdag(self, graph: PDAG) -> PDAG:
        names = self.names
        edges = ([(names[a], names[b]) for a, b in kind] for kind in (graph.directed, graph.undirected))
        return PDAG(self.order, *edges)

    def graph(self, graph: PDAG) -> dict[str, Any]:
        return graph_to_json(self.pdag(graph))

    def operators(self, operators: Iterable[Operator]) -> list[Operator]:
        """As an engine lists them."""
        names, place = self.names, {name: i for i, name in enumerate(self.order)}

        def rank(operator: Operator) -> tuple[int, list[int], int]:
            as_number = sum(2 ** place[v] for v in getattr(operator, "set", ()))
            kind = (*OPERATOR_TYPES, *GES_TYPES).index(type(operator))
            return kind, [place[v] for v in operator.vertices], as_number

        def named(operator: Operator) -> Operator:
            vertices = [names[v] for v in operator.vertices]
            if isinstance(operator, GESOperator):
                chosen = sorted((names[v] for v in operator.set), key=place.__getitem__)
                return type(operator)(vertices[0], vertices[1], chosen)
            forwards, backwards = type(operator)(*vertices), type(operator)(*reversed(vertices))
            return min(forwards, backwards, key=rank) if forwards == backwards else forwards

        return sorted(map(named, operators), key=rank)


def operator_list(operators: Sequence[Operator], types: Iterable[type[Operator]]) -> dict[str, Any]:
    counts = Counter(map(type, operators))
    by_type = {kind.__name__: counts[kind] for kind in types}
    return {"count": len(operators), "by_type": by_type, "operators": list(map(_operator_json, operators))}


def renamed(key: str, value: Any, names: Mapping[Any, Any] | Sequence[Any]) -> Any:
    """A parameter, as JSON, under other names. Not for those of `learn`."""
    if isinstance(value, dict):
        return {inner: renamed(inner, part, names) for inner, part in value.items()}
    if key not in _NAMED:
        return value
    return [renamed(key, item, names) for item in value] if isinstance(value, list) else names[value]


def relabelled(key: str, argument: Any, labels: Labels) -> Any:
    """The argument as a parameter, with vertex i of 0 to p − 1 called labels[i], and lists in order."""
    return _RELABEL[key](argument, labels) if key in _RELABEL else argument


def relabelled_graph(graph: PDAG, labels: Labels) -> dict[str, Any]:
    arrows, lines = graph.directed, graph.undirected
    return {
        "vertices": sorted(labels),
        "directed": _arrows(arrows, labels) if arrows else [],
        "undirected": sorted([_set(line, labels) for line in lines]) if lines else [],
    }


def _arrows(edges: Iterable[Any], labels: Labels) -> list[list[int]]:
    return sorted([[labels[a], labels[b]] for a, b in edges])


def _set(vertices: Iterable[Any], labels: Labels) -> list[int]:
    return sorted([labels[v] for v in vertices])


def _operator_json(operator: Operator) -> dict[str, Any]:
    return ges_operator_to_json(operator) if isinstance(operator, GESOperator) else operator_to_json(operator)


def _operator(operator: Operator, labels: Labels) -> dict[str, Any]:
    value: dict[str, Any] = renamed("operator", _operator_json(operator), labels)
    return {**value, "set": sorted(value["set"])} if "set" in value else value


def _independences(independences: Iterable[Any], labels: Labels) -> list[list[Any]]:
    """In an order that gives nothing away about the graph: by pair, and then smallest set first."""
    listed = [(_set((x, y), labels), len(given), _set(given, labels)) for x, y, given in independences]
    return [[*pair, given] for pair, _, given in sorted(listed)]


def _covariance(rows: Sequence[Sequence[float]], labels: Labels) -> list[list[float]]:
    order = sorted(range(len(labels)), key=labels.__getitem__)
    return [[rows[i][j] for j in order] for i in order]


_RELABEL: dict[str, Callable[[Any, Labels], Any]] = {
    "other": lambda facts, labels: relabelled_graph(facts.graph, labels),
    "require": _arrows,
    "forbid": _arrows,
    "tiers": lambda tiers, labels: [_set(tier, labels) for tier in tiers],
    "operator": _operator,
    "x": lambda vertex, labels: labels[vertex],
    "y": lambda vertex, labels: labels[vertex],
    "given": _set,
    "independences": _independences,
    "covariance": _covariance,
}
