"""Shares of the graphs that keep the CPDAGs, which are few and matter most."""

from cpdagkit.verification.checker.bulk import Mask
from cpdagkit.verification.checker.enumeration import transposed
from cpdagkit.verification.claims.contracts import Share, shapes
from cpdagkit.verification.claims.graphs.whole import Graphs


def cpdags_and_shapes(one_in: int) -> Share:
    """On four vertices every CPDAG and every shape, and on five about one shape in `one_in`."""
    some = shapes(one_in, start=4)

    def choose(s: Graphs) -> Mask:
        return some.choose(s) | (s.is_cpdag & (s.p == 4))

    return Share(4, f"{some.text}, and on four vertices every CPDAG", choose)


def dags_cpdags_and_shapes(one_in: int) -> Share:
    """On five vertices every shape of a DAG or a CPDAG, and about one other shape in `one_in`."""

    def choose(s: Graphs) -> Mask:
        chosen = shapes().choose(s).copy()
        graphs = s.graphs[chosen]
        is_dag = s.extendable[chosen] & (graphs & transposed(graphs) == 0).all(axis=1)
        chosen[chosen] = is_dag | s.is_cpdag[chosen]
        return chosen | shapes(one_in).choose(s)

    return Share(5, f"one labelling of every DAG and CPDAG, and of about one other graph in {one_in}", choose)
