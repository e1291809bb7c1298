"""bnlearn-port behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

import pandas as pd
import pybnlearn as bn
from protocol_loop import Edges, exact_data, from_matrix, serve


def network(n: int, arrows: Edges, lines: Edges) -> Any:
    arcs = arrows + lines + [(b, a) for a, b in lines]
    return bn.BayesianNetwork([str(v) for v in range(n)], arcs)


def complete(n: int, arrows: Edges) -> Any:
    return from_matrix(bn.cpdag(network(n, arrows, [])).amat())


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    return from_matrix(bn.cextend(network(n, arrows, lines)).amat())


def check(n: int, arrows: Edges, lines: Edges) -> Any:
    return bn.valid_cpdag(network(n, arrows, lines))


def separated(n: int, arrows: Edges, lines: Edges, x: int, y: int, given: list[int]) -> Any:
    return bn.dsep(network(n, arrows, lines), str(x), str(y), [str(v) for v in given])


def compare(n: int, arrows: Edges, lines: Edges, other_arrows: Edges, other_lines: Edges) -> Any:
    return bn.shd(network(n, arrows, lines), network(n, other_arrows, other_lines), use_cpdag=False)


def members(n: int, arrows: Edges, lines: Edges) -> Any:
    return [dag.arcs for dag in bn.cextend_all(network(n, arrows, lines))]


def learn(n: int, covariance: Any) -> Any:
    data = pd.DataFrame(exact_data(covariance), columns=[str(v) for v in range(n)])
    return from_matrix(bn.pc_stable(data).amat())


if __name__ == "__main__":
    # cextend_all tries every order of the vertices, and is documented for small graphs.
    serve(
        "bnlearn-port",
        [complete, extend, check, separated, compare, learn],
        [members],
        inputs={complete: "dag"},
    )
