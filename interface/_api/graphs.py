"""The public functions of the chapter on graphs."""

from collections.abc import Iterable

from cpdagkit._api.engines import EngineName, get_engine
from cpdagkit.spec import PDAG, Edge


def extend(graph: PDAG, *, engine: EngineName = "fast") -> PDAG:
    """One consistent extension: a DAG with the graph's skeleton, arrows and v-structures.

    >>> import cpdagkit as ck
    >>> ck.extend(ck.parse("a -> b, b -- c")).directed
    (('a', 'b'), ('b', 'c'))
    """
    return get_engine(engine).extend(graph)


def orient(graph: PDAG, require: Iterable[Edge] = (), *, engine: EngineName = "fast") -> PDAG:
    """Direct each edge on which all consistent extensions that have the required arrows agree.

    >>> import cpdagkit as ck
    >>> ck.orient(ck.parse("a -- b, b -- c"), require=[("c", "b")]).directed
    (('b', 'a'), ('c', 'b'))
    """
    return get_engine(engine).orient(graph, require)
