"""The public functions of the chapter on graphs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpdagkit._api.engines import EngineName, get_engine
from cpdagkit._api.knowledge import Arrows, File, Tiers, oriented
from cpdagkit.spec import PDAG

if TYPE_CHECKING:
    from numpy.random import Generator


def extend(graph: PDAG, *, engine: EngineName = "fast") -> PDAG:
    """One consistent extension: a DAG with the graph's skeleton, arrows and v-structures.

    >>> import cpdagkit as ck
    >>> ck.extend(ck.parse("a -> b, b -- c")).directed
    (('a', 'b'), ('b', 'c'))
    """
    return get_engine(engine).extend(graph)


def orient(
    graph: PDAG,
    require: Arrows = (),
    forbid: Arrows = (),
    tiers: Tiers = (),
    *,
    knowledge: File | None = None,
    engine: EngineName = "fast",
) -> PDAG:
    """Direct each edge on which all consistent extensions that meet the background knowledge agree.

    `require` and `forbid` are arrows: pairs, a PDAG, text such as "a->b, c->d", or the `Path` of a file.
    `tiers` are lists of vertices, earliest first, or text such as "a, b < c". No arrow may go back to an
    earlier tier. `knowledge` is the path of a Tetrad knowledge file. If no extension meets it all, the
    `NoExtensionError` has a smallest set of statements that conflict in its `conflict`.

    >>> import cpdagkit as ck
    >>> ck.orient(ck.parse("a -- b, b -- c"), require=[("c", "b")]).directed
    (('b', 'a'), ('c', 'b'))
    >>> ck.orient(ck.parse("a -- b, b -- c"), tiers="a < b, c").directed
    (('a', 'b'), ('b', 'c'))
    """
    return oriented(get_engine(engine), graph, require, forbid, tiers, knowledge)


def extensions(
    graph: PDAG,
    require: Arrows = (),
    forbid: Arrows = (),
    tiers: Tiers = (),
    *,
    knowledge: File | None = None,
    engine: EngineName = "fast",
) -> Iterator[PDAG]:
    """The consistent extensions that meet the knowledge, made one at a time. The rest is as for `orient`.

    >>> import cpdagkit as ck
    >>> sorted(dag.directed for dag in ck.extensions(ck.parse("a -- b, b -- c"), forbid="a -> b"))
    [(('b', 'a'), ('b', 'c')), (('b', 'a'), ('c', 'b'))]
    """
    return get_engine(engine).extensions(_narrowed(engine, graph, require, forbid, tiers, knowledge))


def count_extensions(
    graph: PDAG,
    require: Arrows = (),
    forbid: Arrows = (),
    tiers: Tiers = (),
    *,
    knowledge: File | None = None,
    engine: EngineName = "fast",
) -> int:
    """The exact number of `extensions`. That can be hard to find, and past a budget it raises a `LimitError`.

    >>> import cpdagkit as ck
    >>> ck.count_extensions(ck.parse("a -- b, a -- c, b -- c, c -- d"), require="a -> b")
    4
    """
    return get_engine(engine).count_extensions(_narrowed(engine, graph, require, forbid, tiers, knowledge))


def random_extension(
    graph: PDAG,
    seed: "int | Generator | None" = None,
    *,
    require: Arrows = (),
    forbid: Arrows = (),
    tiers: Tiers = (),
    knowledge: File | None = None,
) -> PDAG:
    """One of the `extensions`, each with exactly the same chance. A seed, or a numpy Generator, fixes it.

    The first draw counts them, as `count_extensions` does. That is kept for the last four graphs, so further
    draws are quick. They are quickest from the answer of `orient`, since knowledge is read at each call.

    >>> import cpdagkit as ck
    >>> ck.random_extension(ck.parse("a -- b, b -- c"), seed=1, require="a -> b").directed
    (('a', 'b'), ('b', 'c'))
    """
    from cpdagkit import fast

    return fast.random_extension(_narrowed("fast", graph, require, forbid, tiers, knowledge), seed)


def _narrowed(
    engine: EngineName, graph: PDAG, require: Arrows, forbid: Arrows, tiers: Tiers, knowledge: File | None
) -> PDAG:
    """A graph whose extensions are those that meet the knowledge."""
    if knowledge is None and all(
        isinstance(given, tuple) and not given for given in (require, forbid, tiers)
    ):
        return graph
    return oriented(get_engine(engine), graph, require, forbid, tiers, knowledge)
