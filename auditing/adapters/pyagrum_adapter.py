"""pyAgrum behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

import pyagrum as gum
from protocol_loop import Edges, serve


def build(kind: Any, n: int, arrows: Edges, lines: Edges) -> Any:
    graph = kind()
    graph.addNodes(n)
    for a, b in arrows:
        graph.addArc(a, b)
    for a, b in lines:
        graph.addEdge(a, b)
    return graph


def complete(n: int, arrows: Edges, lines: Edges) -> Any:
    network = gum.BayesNet()
    for i in range(n):
        network.add(f"X{i}", 2)
    for a, b in arrows:
        network.addArc(a, b)
    cpdag = gum.EssentialGraph(network)
    return cpdag.nodes(), cpdag.arcs(), cpdag.edges()


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    dag = gum.MeekRules().propagateToDAG(build(gum.MixedGraph, n, arrows, lines))
    return dag.nodes(), dag.arcs(), []


def orient(n: int, arrows: Edges, lines: Edges) -> Any:
    closed = gum.MeekRules().propagate(build(gum.MixedGraph, n, arrows, lines))
    return closed.nodes(), closed.arcs(), closed.edges()


def separated(n: int, arrows: Edges, x: int, y: int, given: list[int]) -> Any:
    return build(gum.DAG, n, arrows, []).dSeparation({x}, {y}, set(given))


def compare(n: int, arrows: Edges, lines: Edges, other_arrows: Edges, other_lines: Edges) -> Any:
    metrics = gum.StructuralMetrics()
    metrics.compare(build(gum.PDAG, n, other_arrows, other_lines), build(gum.PDAG, n, arrows, lines))
    return metrics.shd()


if __name__ == "__main__":
    serve(
        "pyAgrum",
        [complete, extend, orient],
        [separated, compare],
        # gum.PDAG forbids the partially directed cycles that an extendable graph may have. So what goes
        # through it, as propagateToDAG does, is given only CPDAGs.
        inputs={complete: "dag", extend: "cpdag", separated: "dag", compare: "cpdag"},
        refusals=(gum.InvalidDirectedCycle, gum.InvalidPartiallyDirectedCycle),
    )
