"""networkx graphs, and those of pgmpy, which are built on them."""

from collections.abc import Iterator, Mapping
from typing import Any

from cpdagkit._formats.builder import Builder
from cpdagkit._formats.marks import FORWARD, NO_ARROWS, UNDIRECTED, yed_arrows
from cpdagkit._formats.source import Source
from cpdagkit._memory.libraries import require_library
from cpdagkit.spec import PDAG, FormatError, Vertex
from cpdagkit.spec.graphs import require_graph


def from_networkx(
    graph: Any, *, allow_cycles: bool = False, conflicts: str = "refuse", no_guess: bool = False
) -> PDAG:
    """The PDAG of a networkx graph. In a directed one, two opposite arcs are one undirected edge.

    So is an arc with a mark such as `directed=False`, `dir="none"` or `type="undirected"`. A mark in an
    attribute is honoured or refused, and other attributes are dropped. The options are those of `parse`.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("a", "b"), ("b", "c"), ("c", "b")]))
    PDAG(vertices=['a', 'b', 'c'], directed=[('a', 'b')], undirected=[('b', 'c')])
    """
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise FormatError(f"expected a graph of networkx or pgmpy, not {type(graph).__name__}")
    name, ordered = f"the {type(graph).__name__}", graph.is_directed()
    source = Source(name, allow_cycles=allow_cycles, conflicts=conflicts, no_guess=no_guess)
    builder, plain = Builder(source, paired=True), FORWARD if ordered else UNDIRECTED
    for vertex in graph.nodes:
        builder.declare(vertex, None)
    for a, b, attributes in _edges(graph):
        builder.join_with(a, plain, b, attributes, None, ordered=ordered)
    return builder.graph(may_be_empty=True)


def _edges(graph: Any) -> Iterator[tuple[Vertex, Vertex, Mapping[str, object]]]:
    """Each edge with all that may hold its mark: its attributes, their defaults, and its key."""
    # read_graphml and read_dot leave the defaults here.
    kept = (graph.graph.get(key) for key in ("edge_default", "edge"))
    defaults = next((part for part in kept if isinstance(part, Mapping)), {})
    drawn = (part for _, _, part in graph.edges(data="graphics") if isinstance(part, Mapping))
    by_yed = any(map(yed_arrows, drawn))
    for a, b, *key, own in graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})):
        attributes = {**defaults, **own, "its key": key[0]} if key else {**defaults, **own}
        if by_yed and isinstance(graphics := own.get("graphics"), Mapping):
            attributes["graphics"] = yed_arrows(graphics) or NO_ARROWS
        yield a, b, attributes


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


def from_pgmpy(
    graph: Any, *, allow_cycles: bool = False, conflicts: str = "refuse", no_guess: bool = False
) -> PDAG:
    """The PDAG of a pgmpy `DAG`, `PDAG` or Bayesian network. Roles and parameters are dropped.

    The options are those of `parse`.

    >>> from pgmpy.base import DAG  # doctest: +SKIP
    >>> from_pgmpy(DAG([("a", "b")])).directed  # doctest: +SKIP
    (('a', 'b'),)
    """
    return from_networkx(graph, allow_cycles=allow_cycles, conflicts=conflicts, no_guess=no_guess)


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
