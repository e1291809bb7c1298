"""ges behind the audit protocol. It runs wherever that library is installed."""

from types import SimpleNamespace
from typing import Any

import ges
from ges.utils import pdag_to_cpdag, pdag_to_dag
from protocol_loop import Edges, exact_data, from_matrix, serve, to_matrix


def complete(n: int, arrows: Edges, lines: Edges) -> Any:
    # This is pdag_to_dag and then dag_to_cpdag.
    return from_matrix(pdag_to_cpdag(to_matrix(n, arrows, lines)))


def extend(n: int, arrows: Edges, lines: Edges) -> Any:
    return from_matrix(pdag_to_dag(to_matrix(n, arrows, lines)))


def valid_operators(kind: str, x: int, y: int, cpdag: Any) -> Any:
    """Each is a score, a PDAG, x, y and a set."""
    no_score = SimpleNamespace(local_score=lambda vertex, parents: 0)
    return getattr(ges.main, f"score_valid_{kind.lower()}_operators")(x, y, cpdag, no_score)


def ges_moves(n: int, arrows: Edges, lines: Edges) -> Any:
    cpdag = to_matrix(n, arrows, lines)
    pairs = [(x, y) for x in range(n) for y in range(n) if x != y]
    candidates = [("Insert", x, y) for x, y in pairs if not cpdag[x, y] and not cpdag[y, x]]
    candidates += [("Delete", x, y) for x, y in pairs if cpdag[x, y]]
    candidates += [("Turn", x, y) for x, y in pairs if cpdag[y, x]]
    return [(*move, found[-1]) for move in candidates for found in valid_operators(*move, cpdag)]


def ges_apply(n: int, arrows: Edges, lines: Edges, kind: str, x: int, y: int, chosen: list[int]) -> Any:
    operators = valid_operators(kind, x, y, to_matrix(n, arrows, lines))
    changed = [found[1] for found in operators if set(found[-1]) == set(chosen)]
    return from_matrix(pdag_to_cpdag(changed[0])) if changed else None


def learn(covariance: Any) -> Any:
    return from_matrix(ges.fit_bic(exact_data(covariance))[0])


if __name__ == "__main__":
    serve("ges", [complete, extend], [ges_moves, ges_apply, learn])
