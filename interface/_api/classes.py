"""The public functions of the chapter on classes."""

import logging
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from cpdagkit._api.engines import EngineName, get_engine
from cpdagkit._api.matching import comparable, names_differ, renamed_by_position, with_advice
from cpdagkit.spec import PDAG, Finding, Vertex
from cpdagkit.spec.comparison import Comparison

if TYPE_CHECKING:
    from numpy.random import Generator


def complete(graph: PDAG, *, engine: EngineName = "fast") -> PDAG:
    """The CPDAG of any graph that has an extension: an arrow stays where every DAG of the class has it.

    >>> import cpdagkit as ck
    >>> ck.complete(ck.parse("a -> b, b -> c")).undirected
    (('a', 'b'), ('b', 'c'))
    """
    return get_engine(engine).complete(graph)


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


def compare(
    estimate: PDAG,
    truth: PDAG,
    *,
    complete: bool = False,
    by_position: bool = False,
    engine: EngineName = "fast",
) -> Comparison:
    """How an estimate differs from the truth: `shd`, the differing pairs by kind, precision, recall and F1.

    The graphs need the same vertices, and may have cycles or no extension. `complete` first replaces each
    that has one by its CPDAG. Without it, a DAG against a graph with undirected edges logs a warning.

    >>> import cpdagkit as ck
    >>> found = ck.compare(ck.parse("b -> a, b -> c"), ck.parse("a -> b, b -> c"))
    >>> found.shd, found.reversed, found.arrows.precision
    (1, (('b', 'a'),), 0.5)
    """
    chosen = get_engine(engine)
    return chosen.compare(*comparable(chosen, estimate, truth, complete=complete, by_position=by_position))


def separated(
    graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = (), *, engine: EngineName = "fast"
) -> bool:
    """Whether the given vertices d-separate x and y, in a DAG or any graph that has an extension.

    >>> import cpdagkit as ck
    >>> collider = ck.parse("a -> b, c -> b")
    >>> ck.separated(collider, "a", "c"), ck.separated(collider, "a", "c", given=["b"])
    (True, False)
    """
    return get_engine(engine).separated(graph, x, y, given)


def find_open_path(
    graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = (), *, engine: EngineName = "fast"
) -> tuple[Vertex, ...] | None:
    """Why x and y are not d-separated, or None if they are: a shortest path, open in every DAG of the class.

    >>> import cpdagkit as ck
    >>> ck.find_open_path(ck.parse("a -> b, c -> b, b -> d"), "a", "c", given=["d"])
    ('a', 'b', 'c')
    """
    return get_engine(engine).find_open_path(graph, x, y, given)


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
