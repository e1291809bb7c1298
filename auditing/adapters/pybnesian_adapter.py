"""PyBNesian behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

import pybnesian as pbn
from protocol_loop import Edges, independent, serve


def named(edges: Edges) -> Any:
    return [(str(a), str(b)) for a, b in edges]


def complete(n: int, arrows: Edges) -> Any:
    cpdag = pbn.Dag([str(v) for v in range(n)], named(arrows)).to_pdag()
    return cpdag.nodes(), cpdag.arcs(), cpdag.edges()


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    dag = pbn.PartiallyDirectedGraph([str(v) for v in range(n)], named(arrows), named(lines)).to_dag()
    return dag.nodes(), dag.arcs(), []


def learn(n: int, independences: Any) -> Any:
    class Test(pbn.IndependenceTest):  # type: ignore[misc]
        def num_variables(self) -> int:
            return n

        def variable_names(self) -> Any:
            return [str(v) for v in range(n)]

        def has_variables(self, names: Any) -> bool:
            return True

        def name(self, index: int) -> str:
            return str(index)

        def pvalue(self, x: str, y: str, given: Any) -> float:
            return float(independent(independences, x, y, [given] if isinstance(given, str) else given or []))

    cpdag = pbn.PC().estimate(Test())
    return cpdag.nodes(), cpdag.arcs(), cpdag.edges()


if __name__ == "__main__":
    serve("pybnesian", [complete, extend, learn], inputs={complete: "dag"})
