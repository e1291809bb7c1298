"""graphical_models behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

from graphical_models import DAG, PDAG
from graphical_models.classes.dags.dag import CycleError
from protocol_loop import Edges, serve


def complete(n: int, arrows: Edges, lines: Edges) -> Any:
    cpdag = DAG(nodes=set(range(n)), arcs=set(arrows)).cpdag()
    return cpdag.nodes, cpdag.arcs, cpdag.edges


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    dag = PDAG(nodes=set(range(n)), arcs=set(arrows), edges=set(lines)).to_dag()
    return dag.nodes, dag.arcs, []


def orient(n: int, arrows: Edges, lines: Edges) -> Any:
    graph = PDAG(nodes=set(range(n)), arcs=set(arrows), edges=set(lines))
    graph.to_complete_pdag()
    return graph.nodes, graph.arcs, graph.edges


def equivalent(n: int, arrows: Edges, lines: Edges, other_arrows: Edges, other_lines: Edges) -> Any:
    first = DAG(nodes=set(range(n)), arcs=set(arrows))
    return first.markov_equivalent(DAG(nodes=set(range(n)), arcs=set(other_arrows)))


def size(n: int, arrows: Edges, lines: Edges) -> Any:
    return PDAG(nodes=set(range(n)), arcs=set(arrows), edges=set(lines)).mec_size()


def members(n: int, arrows: Edges, lines: Edges) -> Any:
    return PDAG(nodes=set(range(n)), arcs=set(arrows), edges=set(lines)).all_dags()


def separated(n: int, arrows: Edges, x: int, y: int, given: list[int]) -> Any:
    return DAG(nodes=set(range(n)), arcs=set(arrows)).dsep({x}, {y}, set(given))


def compare(n: int, arrows: Edges, lines: Edges, other_arrows: Edges, other_lines: Edges) -> Any:
    estimate = PDAG(nodes=set(range(n)), arcs=set(arrows), edges=set(lines))
    return estimate.shd(PDAG(nodes=set(range(n)), arcs=set(other_arrows), edges=set(other_lines)))


if __name__ == "__main__":
    serve(
        "graphical_models",
        [complete, extend, orient, equivalent, size, members],
        [separated, compare],
        # to_dag is documented for CPDAGs.
        inputs={complete: "dag", extend: "cpdag", equivalent: "dag", separated: "dag"},
        refusals=(CycleError,),
    )
