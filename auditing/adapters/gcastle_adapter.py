"""gCastle behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

import numpy as np
from castle.algorithms import GES, PC
from castle.metrics import MetricsDAG
from protocol_loop import Edges, exact_data, from_matrix, independent, serve, to_matrix


def compare(n: int, arrows: Edges, other_arrows: Edges) -> Any:
    return MetricsDAG(to_matrix(n, arrows, []), to_matrix(n, other_arrows, [])).metrics["shd"]


def learn(n: int, independences: Any) -> Any:
    pc = PC(ci_test=lambda data, x, y, given: (None, None, float(independent(independences, x, y, given))))
    pc.learn(np.zeros((2, n)))
    return from_matrix(np.asarray(pc.causal_matrix))


def learn_by_ges(covariance: Any) -> Any:
    ges = GES()
    ges.learn(exact_data(covariance))
    return from_matrix(np.asarray(ges.causal_matrix))


if __name__ == "__main__":
    # Its distance does not count an undirected edge against an arrow, so it is given only DAGs.
    serve("gcastle", [compare, learn], [learn_by_ges], inputs={compare: "dag"})
