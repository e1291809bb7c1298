"""The public graph functions, each a call to the engine chosen."""

import logging
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, TypeAlias

from cpdagkit._matching import names_differ, renamed_by_position, with_advice
from cpdagkit.spec import (
    PDAG,
    Edge,
    Engine,
    Explanation,
    Finding,
    InvalidOperatorError,
    Operator,
    SettingError,
)

if TYPE_CHECKING:
    from numpy.random import Generator

EngineName: TypeAlias = Literal["fast", "reference"]


def get_engine(name: str) -> Engine:
    """The engine of that name, imported on first use."""
    if name == "fast":
        from cpdagkit import fast

        return fast
    if name == "reference":
        from cpdagkit import reference

        return reference
    raise SettingError(f"there is no engine {name!r}: use 'fast' or 'reference'")


def complete(graph: PDAG, *, engine: EngineName = "fast") -> PDAG:
    """The CPDAG of any graph that has an extension: an arrow stays where every DAG of the class has it.

    >>> import cpdagkit as ck
    >>> ck.complete(ck.parse("a -> b, b -> c")).undirected
    (('a', 'b'), ('b', 'c'))
    """
    return get_engine(engine).complete(graph)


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


def is_cpdag(graph: PDAG, *, engine: EngineName = "fast") -> bool:
    """Whether the graph is the CPDAG of some class. `find_defect` says why not.

    >>> import cpdagkit as ck
    >>> ck.is_cpdag(ck.parse("a -> b")), ck.is_cpdag(ck.parse("a -> b, c -> b"))
    (False, True)
    """
    return get_engine(engine).is_cpdag(graph)


def find_defect(graph: PDAG, *, engine: EngineName = "fast") -> Finding | None:
    """Why the graph is not a CPDAG, or None if it is one.

    >>> import cpdagkit as ck
    >>> ck.find_defect(ck.parse("a -> b")).reason
    'the arrow a -> b is not strongly protected'
    """
    return get_engine(engine).find_defect(graph)


def equivalent(graph: PDAG, other: PDAG, *, by_position: bool = False, engine: EngineName = "fast") -> bool:
    """Whether two extendable graphs have the same vertices, skeleton and v-structures.

    `by_position` matches the vertices in the order that the graphs list them, whatever their names.

    >>> import cpdagkit as ck
    >>> ck.equivalent(ck.parse("a -> b, b -> c"), ck.parse("c -> b, b -> a"))
    True
    """
    other = renamed_by_position(other, graph) if by_position else other
    are_equivalent = get_engine(engine).equivalent(graph, other)
    if not are_equivalent and (advice := names_differ(graph, other)):
        logging.getLogger("cpdagkit").warning("the graphs are not equivalent, as %s", advice)
    return are_equivalent


def find_difference(
    graph: PDAG, other: PDAG, *, by_position: bool = False, engine: EngineName = "fast"
) -> Finding | None:
    """Why two extendable graphs stand for different classes, or None if they do not.

    >>> import cpdagkit as ck
    >>> ck.find_difference(ck.parse("a -> b, b -> c"), ck.parse("a -> b, c -> b")).reason
    'only the second graph has the v-structure a -> b <- c'
    """
    other = renamed_by_position(other, graph) if by_position else other
    return with_advice(get_engine(engine).find_difference(graph, other), graph, other)


def moves(cpdag: PDAG, max_edges: int | None = None, *, engine: EngineName = "fast") -> list[Operator]:
    """The perfect operators among CPDAGs of at most `max_edges` edges, by type and then by position.

    >>> import cpdagkit as ck
    >>> ck.moves(ck.parse("a -- b, b -- c"), max_edges=2)
    [DeleteU('a', 'b'), DeleteU('b', 'c'), MakeV('a', 'b', 'c')]
    """
    return get_engine(engine).moves(cpdag, max_edges)


def count_moves(cpdag: PDAG, max_edges: int | None = None, *, engine: EngineName = "fast") -> int:
    """M, the number of perfect operators.

    >>> import cpdagkit as ck
    >>> ck.count_moves(ck.parse("a -- b, b -- c"))
    4
    """
    return get_engine(engine).count_moves(cpdag, max_edges)


def explain(
    cpdag: PDAG, operator: Operator, max_edges: int | None = None, *, engine: EngineName = "fast"
) -> Explanation:
    """Whether an operator is valid and perfect, each of its conditions, and its result if it has one.

    >>> import cpdagkit as ck
    >>> verdict = ck.explain(ck.parse("a -> b, c -> b"), ck.DeleteD("a", "b"))
    >>> verdict.valid, verdict.perfect, dict(verdict.conditions)
    (True, False, {'dd1': True, 'dd2': False})
    """
    return get_engine(engine).explain(cpdag, operator, max_edges)


def apply(cpdag: PDAG, operator: Operator, *, engine: EngineName = "fast") -> PDAG:
    """The result of a valid operator, perfect or not. `InvalidOperatorError` says why there is none.

    >>> import cpdagkit as ck
    >>> ck.apply(ck.parse("a -- b, b -- c"), ck.MakeV("a", "b", "c")).directed
    (('a', 'b'), ('c', 'b'))
    """
    try:
        return get_engine(engine).apply(cpdag, operator)
    except InvalidOperatorError as error:
        from cpdagkit.reference.operators.reasons import validity

        why = validity(cpdag, operator)
        raise InvalidOperatorError(f"{error}: {why.text}", why.witness) from None


def class_size(cpdag: PDAG, *, engine: EngineName = "fast") -> int:
    """The exact number of DAGs in the class.

    >>> import cpdagkit as ck
    >>> ck.class_size(ck.parse("a -- b, b -- c"))
    3
    """
    return get_engine(engine).class_size(cpdag)


def members(cpdag: PDAG, *, engine: EngineName = "fast") -> Iterator[PDAG]:
    """The DAGs of the class, made one at a time.

    >>> import cpdagkit as ck
    >>> sorted(dag.directed for dag in ck.members(ck.parse("a -- b")))
    [(('a', 'b'),), (('b', 'a'),)]
    """
    return get_engine(engine).members(cpdag)


def random_member(cpdag: PDAG, seed: "int | Generator | None" = None) -> PDAG:
    """One DAG of the class, each with exactly the same chance. A seed, or a numpy Generator, fixes the draw.

    The preparation is kept for the last four graphs, so further draws from one graph object are quick.

    >>> import cpdagkit as ck
    >>> path = ck.parse("a -- b, b -- c")
    >>> ck.random_member(path, seed=1) in set(ck.members(path))
    True
    """
    from cpdagkit import fast

    return fast.random_member(cpdag, seed)
