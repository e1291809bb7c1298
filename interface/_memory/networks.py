"""networkx graphs, and those of pgmpy, which are built on them."""

from collections.abc import Mapping
from typing import Any

from cpdagkit._formats.builder import FORWARD, UNDIRECTED, Builder
from cpdagkit._formats.source import Source
from cpdagkit._memory.libraries import require_library
from cpdagkit.spec import PDAG, FormatError, Vertex
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.names import show


def from_networkx(graph: Any, *, allow_cycles: bool = False) -> PDAG:
    """The PDAG of a networkx graph. In a directed one, two opposite arcs are one undirected edge.

    So is an arc with the attribute `directed=False` or `dir="none"`. Other attributes are dropped.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "b")]))
    PDAG(vertices=['a', 'b', 'c'], directed=[('a', 'b')], undirected=[('b', 'c')])
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise FormatError(f"expected a graph of networkx or pgmpy, not {type(graph).__name__}")
    source = Source(f"the {type(graph).__name__}", allow_cycles=allow_cycles)
    builder, plain = Builder(source, paired=True), FORWARD if graph.is_directed() else UNDIRECTED
    for vertex in graph.nodes:
        builder.declare(vertex, None)
    for a, b, attributes in graph.edges(data=True):
        builder.join(a, _mark(a, b, attributes, source) or plain, b, None)
    return builder.graph(may_be_empty=True)


def _mark(a: Vertex, b: Vertex, attributes: Mapping[str, object], source: Source) -> str | None:
    """The mark that an arc's attributes give it, as those of pgmpy's ADMG and MAG, or of DOT, do."""
    if not attributes:
        return None
    said = {key: str(value).strip('"').lower() for key, value in attributes.items()}
    if said.get("type") == "bidirected":
        return "<->"
    direction, tail, head = (said.get(key, "") for key in ("dir", "arrowtail", "arrowhead"))
    if (said.get("directed") == "false" or "none" in (direction, head)) and tail in ("", "none"):
        return UNDIRECTED
    is_arrow = (direction, tail, head) == ("both", "none", "normal")
    if not is_arrow and ("marks" in said or direction in ("back", "both") or "dot" in head + tail):
        problem = f"the edge between {show(a)} and {show(b)} has marks of its own, as in a MAG or PAG"
        raise source.error(None, f"{problem}: give a DiGraph of plain arcs", [a, b])
    return None


def to_networkx(graph: PDAG) -> Any:
    """A `networkx.DiGraph` with the same vertices, in which an undirected edge is two opposite arcs.

    >>> list(to_networkx(PDAG(directed=[("a", "b")], undirected=[("b", "c")])).edges)
    [('a', 'b'), ('b', 'c'), ('c', 'b')]
    """
    import networkx as nx

    _refuse_none(graph)
    made = nx.DiGraph()
    made.add_nodes_from(graph.vertices)
    made.add_edges_from([*graph.directed, *graph.undirected, *((b, a) for a, b in graph.undirected)])
    return made


def from_pgmpy(graph: Any) -> PDAG:
    """The PDAG of a pgmpy `DAG`, `PDAG` or Bayesian network. Roles and parameters are dropped.

    >>> from pgmpy.base import DAG  # doctest: +SKIP
    >>> from_pgmpy(DAG([("a", "b")])).directed  # doctest: +SKIP
    (('a', 'b'),)
    """
    return from_networkx(graph)


def to_pgmpy(graph: PDAG) -> Any:
    """A `pgmpy.base.PDAG` with the same vertices and edges.

    >>> to_pgmpy(PDAG(undirected=[("a", "b")])).undirected_edges  # doctest: +SKIP
    {('a', 'b')}
    """
    _refuse_none(graph)
    made = require_library("pgmpy.base", "pgmpy").PDAG(list(graph.directed), list(graph.undirected))
    # pgmpy takes the order of its vertices from a set of edges, so it would change from run to run.
    ordered = to_networkx(graph)
    made.clear()
    made.add_nodes_from(ordered.nodes)
    made.add_edges_from(ordered.edges)
    return made


def _refuse_none(graph: PDAG) -> None:
    if None in require_graph(graph).vertices:
        raise FormatError("networkx has no vertex None: rename it", [None])
