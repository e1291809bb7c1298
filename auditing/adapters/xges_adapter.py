"""xges behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

from protocol_loop import Edges, exact_data, from_matrix, serve
from xges import XGES
from xges.edge_queue_set import EdgeModificationsMap
from xges.operators import Delete, Insert
from xges.pdag import PDAG


def pdag(n: int, arrows: Edges, lines: Edges) -> Any:
    graph = PDAG(n)
    for a, b in arrows:
        graph.add_directed_edge(a, b)
    for a, b in lines:
        graph.add_undirected_edge(a, b)
    return graph


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    return from_matrix(pdag(n, arrows, lines).get_dag_extension().to_adjacency_matrix())


def ges_apply(n: int, arrows: Edges, lines: Edges, kind: str, x: int, y: int, chosen: list[int]) -> Any:
    graph = pdag(n, arrows, lines)
    if kind == "Insert":
        graph.apply_insert(Insert(x, y, set(chosen), 0, None), EdgeModificationsMap())
    else:
        # It names the vertices that stay parents of y, which are the others.
        kept = graph.get_neighbors_adjacent(y, x) - set(chosen)
        graph.apply_delete(Delete(x, y, kept, 0, None, (x, y) in arrows), EdgeModificationsMap())
    return from_matrix(graph.to_adjacency_matrix())


def learn(covariance: Any) -> Any:
    cpdag = XGES().fit(exact_data(covariance), use_fast_numba=False, verbose=0)
    return from_matrix(cpdag.to_adjacency_matrix())


if __name__ == "__main__":
    serve("xges", [extend, ges_apply, learn], omits=["Turn", "valid"], refusals=(RuntimeError,))
