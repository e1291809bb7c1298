"""pgmpy behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

from pgmpy.base import DAG, PDAG
from pgmpy.base.PDAG import nx
from protocol_loop import Edges, exact_data, from_matrix, independent, serve


def pdag(n: int, arrows: Edges, lines: Edges) -> Any:
    graph = PDAG(directed_ebunch=arrows, undirected_ebunch=lines)
    graph.add_nodes_from(range(n))
    return graph


def dag(n: int, arrows: Edges) -> Any:
    graph = DAG(arrows)
    graph.add_nodes_from(range(n))
    return graph


def complete(n: int, arrows: Edges, lines: Edges) -> Any:
    # Without undirected edges, this is DAG.to_pdag.
    cpdag = pdag(n, arrows, lines).to_cpdag()
    return cpdag.nodes, cpdag.directed_edges, cpdag.undirected_edges


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    member = pdag(n, arrows, lines).to_dag()
    return member.nodes, member.edges, []


def orient(n: int, arrows: Edges, lines: Edges) -> Any:
    closed = pdag(n, arrows, lines).apply_meeks_rules(apply_r4=True)
    return closed.nodes, closed.directed_edges, closed.undirected_edges


def equivalent(n: int, arrows: Edges, other_arrows: Edges) -> Any:
    return dag(n, arrows).is_iequivalent(dag(n, other_arrows))


def separated(n: int, arrows: Edges, x: int, y: int, given: list[int]) -> Any:
    return not dag(n, arrows).is_dconnected(x, y, observed=given)


def compare(n: int, arrows: Edges, other_arrows: Edges) -> Any:
    from pgmpy.metrics import SHD

    return SHD()(true_causal_graph=dag(n, other_arrows), est_causal_graph=dag(n, arrows))


def ges_apply(n: int, arrows: Edges, lines: Edges, kind: str, x: int, y: int, chosen: list[int]) -> Any:
    from pgmpy.causal_discovery import GES

    cpdag = getattr(GES(), kind.lower())(x, y, set(chosen), pdag(n, arrows, lines)).to_cpdag()
    return cpdag.nodes, cpdag.directed_edges, cpdag.undirected_edges


def learn(n: int, independences: Any) -> Any:
    import pandas as pd
    from pgmpy.causal_discovery import PC

    def test(x: str, y: str, given: Any, **_: Any) -> bool:
        return bool(independent(independences, x, y, given))

    # The test does not read the data.
    data = pd.DataFrame({str(v): [0.0, 1.0] for v in range(n)})
    cpdag = PC(ci_test=test, max_cond_vars=n, n_jobs=1, show_progress=False).fit(data).causal_graph_
    return cpdag.nodes, cpdag.directed_edges, cpdag.undirected_edges


def learn_by_ges(n: int, covariance: Any) -> Any:
    import pandas as pd
    from pgmpy.causal_discovery import GES

    data = pd.DataFrame(exact_data(covariance), columns=[f"X{v}" for v in range(n)])
    matrix = GES(scoring_method="bic-g").fit(data).adjacency_matrix_
    return from_matrix(matrix.loc[data.columns, data.columns].to_numpy())


def orient_by_knowledge(n: int, arrows: Edges, lines: Edges, require: Edges, forbid: Edges) -> Any:
    from pgmpy.causal_discovery import ExpertKnowledge

    # These are the last steps of its PC.
    knowledge = ExpertKnowledge(required_edges=require, forbidden_edges=forbid)
    closed = knowledge.apply_expert_knowledge(pdag(n, arrows, lines)).apply_meeks_rules(apply_r4=True)
    return closed.nodes, closed.directed_edges, closed.undirected_edges


if __name__ == "__main__":
    serve(
        "pgmpy",
        [complete, extend, orient, equivalent],
        [separated, compare, ges_apply, learn, learn_by_ges, orient_by_knowledge],
        inputs={equivalent: "dag", separated: "dag", compare: "dag", orient_by_knowledge: "cpdag"},
        omits=["valid"],
        # A cycle in a PDAG is turned down by networkx, on which pgmpy's graphs are built.
        refusals=(ValueError, nx.NetworkXUnfeasible),
    )
