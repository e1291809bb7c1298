"""causal-learn behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

from causallearn.graph.Dag import Dag
from causallearn.graph.Edge import Edge
from causallearn.graph.Endpoint import Endpoint
from causallearn.graph.GeneralGraph import GeneralGraph
from causallearn.graph.GraphNode import GraphNode
from causallearn.utils.DAG2CPDAG import dag2cpdag
from causallearn.utils.MECCheck import mec_check
from causallearn.utils.PDAG2DAG import pdag2dag
from protocol_loop import Edges, exact_data, sample_size, serve


def build(kind: Any, n: int, arrows: Edges, lines: Edges) -> Any:
    nodes = [GraphNode(f"X{i}") for i in range(n)]
    graph = kind(nodes)
    for a, b in arrows:
        graph.add_directed_edge(nodes[a], nodes[b])
    for a, b in lines:
        graph.add_edge(Edge(nodes[a], nodes[b], Endpoint.TAIL, Endpoint.TAIL))
    return graph


def parts(graph: Any) -> Any:
    # graph[a, b] is the mark at a: -1 for a tail and 1 for an arrowhead.
    marks, nodes = graph.graph, range(graph.get_num_nodes())
    arrows = [(a, b) for a in nodes for b in nodes if marks[b, a] == 1]
    return nodes, arrows, [(a, b) for b in nodes for a in range(b) if marks[a, b] == marks[b, a] == -1]


def complete(n: int, arrows: Edges, lines: Edges) -> Any:
    return parts(dag2cpdag(build(Dag, n, arrows, lines)))


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    return parts(pdag2dag(build(GeneralGraph, n, arrows, lines)))


def equivalent(n: int, arrows: Edges, lines: Edges, other_arrows: Edges, other_lines: Edges) -> Any:
    return mec_check(build(Dag, n, arrows, lines), build(Dag, n, other_arrows, other_lines))


def separated(n: int, arrows: Edges, lines: Edges, x: int, y: int, given: list[int]) -> Any:
    dag = build(Dag, n, arrows, lines)
    nodes = dag.get_nodes()
    return dag.is_dseparated_from(nodes[x], nodes[y], [nodes[v] for v in given])


def compare(n: int, arrows: Edges, lines: Edges, other_arrows: Edges, other_lines: Edges) -> Any:
    from causallearn.graph.SHD import SHD

    truth = build(GeneralGraph, n, other_arrows, other_lines)
    return SHD(truth, build(GeneralGraph, n, arrows, lines)).get_shd()


def ges_apply(n: int, arrows: Edges, lines: Edges, kind: str, x: int, y: int, chosen: list[int]) -> Any:
    from causallearn.utils import GESUtils as ges

    # These are the steps of its GES.
    graph = build(GeneralGraph, n, arrows, lines)
    neighbours, adjacent, _, onward = ges.precompute_graph_info(graph, n)
    shared = neighbours[y] & adjacent[x]
    if kind == "Insert":
        clique = shared | set(chosen)
        valid = ges.check_clique_fast(graph, clique) and ges.insert_vc2_fast(y, x, clique, onward)
    else:
        valid = ges.check_clique_fast(graph, shared - set(chosen))
    change = ges.insert if kind == "Insert" else ges.delete
    return parts(dag2cpdag(pdag2dag(change(graph, x, y, chosen)))) if valid else None


def learn(covariance: Any) -> Any:
    from causallearn.search.ConstraintBased.PC import pc

    return parts(pc(exact_data(covariance), show_progress=False).G)


def learn_by_ges(covariance: Any) -> Any:
    import numpy as np
    from causallearn.search.ScoreBased.GES import ges

    return parts(ges(cov=np.array(covariance), n=sample_size(covariance))["G"])


def orient_by_knowledge(n: int, arrows: Edges, lines: Edges, require: Edges, forbid: Edges) -> Any:
    from causallearn.graph.GraphClass import CausalGraph
    from causallearn.utils.PCUtils import BackgroundKnowledge, BackgroundKnowledgeOrientUtils, Meek

    # These are the steps that its PC takes with knowledge.
    graph = CausalGraph(n)
    graph.G = build(GeneralGraph, n, arrows, lines)
    nodes, knowledge = graph.G.get_nodes(), BackgroundKnowledge.BackgroundKnowledge()
    for a, b in require:
        knowledge.add_required_by_node(nodes[a], nodes[b])
    for a, b in forbid:
        knowledge.add_forbidden_by_node(nodes[a], nodes[b])
    BackgroundKnowledgeOrientUtils.orient_by_background_knowledge(graph, knowledge)
    return parts(Meek.meek(graph, knowledge).G)


if __name__ == "__main__":
    serve(
        "causal-learn",
        [complete, extend, equivalent],
        [separated, compare, ges_apply, learn, learn_by_ges, orient_by_knowledge],
        # Its `meek` is a step of PC, and does not claim to orient any PDAG.
        inputs={complete: "dag", equivalent: "dag", separated: "dag", orient_by_knowledge: "cpdag"},
        omits=["Turn"],
    )
