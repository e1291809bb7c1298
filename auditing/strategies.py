"""Hypothesis strategies, which `cpdagkit.testing` offers. Graphs are on the vertices 0 to p − 1.

A graph is drawn as a list of pairs of vertices. Dropping one from the list drops that edge, and any vertex
that only it named, and leaves the rest alone. That is what lets Hypothesis shrink them.
"""

from functools import partial
from itertools import combinations
from typing import Literal

import networkx as nx
from hypothesis import strategies as st

from cpdagkit import reference
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.reference.operators.perfect import judge
from cpdagkit.spec import OPERATOR_TYPES, PDAG, Operator, SettingError
from cpdagkit.spec.findings import edge_limit
from cpdagkit.spec.limits import whole_number

Shape = Literal["sparse", "dense", "chordal"]
Standing = Literal["any", "valid", "perfect"]
_SHAPES = ("sparse", "dense", "chordal")
# Hypothesis limits the choices that one example may make.
_MOST_PAIRS = 400
_MOST_INDEX = 2**16


def dags(
    min_vertices: int = 1, max_vertices: int = 8, *, shape: Shape | None = None
) -> st.SearchStrategy[PDAG]:
    """DAGs under any labelling: sparse ones, dense ones, and ones with no v-structure, which are chordal.

    >>> from hypothesis import find
    >>> find(dags(), lambda dag: dag.edge_count > 0).directed
    ((0, 1),)
    """
    return _checked(min_vertices, max_vertices, shape, "none")


def cpdags(
    min_vertices: int = 1, max_vertices: int = 8, *, shape: Shape | None = None
) -> st.SearchStrategy[PDAG]:
    """The CPDAGs of `dags`. Those of the chordal shape have no arrows.

    >>> from hypothesis import find
    >>> len(find(cpdags(), lambda cpdag: cpdag.directed).vertices)
    3
    """
    return dags(min_vertices, max_vertices, shape=shape).map(reference.complete)


def pdags(
    min_vertices: int = 1, max_vertices: int = 8, *, shape: Shape | None = None, extendable: bool = False
) -> st.SearchStrategy[PDAG]:
    """Graphs with no directed cycle. With `extendable`, only those that have a consistent extension.

    >>> from hypothesis import find
    >>> find(pdags(), lambda graph: graph.undirected).undirected
    ((0, 1),)
    """
    return _checked(min_vertices, max_vertices, shape, "safe" if extendable else "any")


def operators(
    cpdag: PDAG, only: Standing = "any", max_edges: int | None = None
) -> st.SearchStrategy[Operator]:
    """The operators that apply to a CPDAG, or only the valid or the perfect ones.

    >>> from hypothesis import find
    >>> find(operators(PDAG("ab"), "perfect"), lambda operator: True)
    InsertU('a', 'b')
    """
    _require_standing(only)
    reference.members(cpdag)  # Refuses a graph that is not a CPDAG.
    limit, listed = edge_limit(cpdag, max_edges), reference.candidates(cpdag, max_edges)
    kept = [op for op in listed if only == "any" or getattr(judge(cpdag, op, limit), only)]
    if not kept:
        return st.nothing()
    by_type = [[op for op in kept if type(op) is kind] for kind in OPERATOR_TYPES]
    return st.builds(partial(_pick, by_type), st.integers(0, 5), st.integers(0, _MOST_INDEX))


def cpdags_with_operators(
    min_vertices: int = 2, max_vertices: int = 8, *, shape: Shape | None = None, only: Standing = "any"
) -> st.SearchStrategy[tuple[PDAG, Operator]]:
    """Pairs of one of `cpdags` and one of its `operators`.

    >>> from hypothesis import find
    >>> find(cpdags_with_operators(only="perfect"), lambda pair: True)[1]
    InsertU(0, 1)
    """
    _require_standing(only)
    graphs = cpdags(whole_number("min_vertices", min_vertices, 2), max_vertices, shape=shape)
    return graphs.flatmap(lambda cpdag: st.tuples(st.just(cpdag), operators(cpdag, only)))


def _checked(least: int, most: int, shape: str | None, marks: str) -> st.SearchStrategy[PDAG]:
    whole_number("max_vertices", most, whole_number("min_vertices", least))
    if shape is not None and shape not in _SHAPES:
        raise SettingError(f"there is no shape {shape!r}: use {', '.join(_SHAPES)}")
    return _graphs(least, most, shape, marks)


def _require_standing(only: str) -> None:
    if only not in ("any", "valid", "perfect"):
        raise SettingError(f"only must be 'any', 'valid' or 'perfect', not {only!r}")


def _pick(by_type: list[list[Operator]], kind: int, index: int) -> Operator:
    """The first type from `kind` on that has an operator, so a smaller graph keeps the type if it can."""
    listed = next(listed for listed in by_type[kind:] + by_type if listed)
    return listed[index % len(listed)]


@st.composite
def _graphs(draw: st.DrawFn, least: int, most: int, shape: str | None, marks: str) -> PDAG:
    """`marks` says which arrows may become undirected: "none", "any", or those in no v-structure."""
    shape = shape or draw(st.sampled_from(_SHAPES))
    p = draw(st.integers(least, most))
    if p == 0:
        return PDAG()
    names = st.integers(0, p - 1)
    undirected = st.just(False) if marks == "none" else st.booleans()
    fewest = draw(st.integers(0, min(2 * p * p if shape == "dense" else 3 * p // 2, _MOST_PAIRS)))
    items = draw(st.lists(st.tuples(names, names, undirected), min_size=fewest))
    arrows = _acyclic(items)
    if shape == "chordal":
        _marry_parents(arrows)
    # A pair of equal names only brings in a vertex. Those that are never named are left out.
    named = {name for a, b, _ in items for name in (a, b)}
    named.update([name for name in range(p) if name not in named][: max(0, least - len(named))])
    label = {name: place for place, name in enumerate(sorted(named))}
    dag = PDAG(range(len(label)), [(label[a], label[b]) for a, b in arrows])
    lines = {(label[a], label[b]) for (a, b), marked in arrows.items() if marked}
    if marks == "safe":
        lines -= {(tail, z) for x, z, y in reference.v_structures(dag) for tail in (x, y)}
    return edited(dag, undirected=lines)


def _acyclic(items: list[tuple[int, int, bool]]) -> dict[tuple[int, int], bool]:
    """Each new pair as an arrow with its mark, turned round if it would close a cycle."""
    arrows, graph = {}, nx.DiGraph()
    for a, b, marked in items:
        graph.add_nodes_from((a, b))
        if a != b and not graph.has_edge(a, b) and not graph.has_edge(b, a):
            arrow = (b, a) if nx.has_path(graph, b, a) else (a, b)
            graph.add_edge(*arrow)
            arrows[arrow] = marked
    return arrows


def _marry_parents(arrows: dict[tuple[int, int], bool]) -> None:
    """Join the parents of each vertex, from the last to the first. That leaves no v-structure."""
    order = list(nx.topological_sort(nx.DiGraph(list(arrows))))
    for child in reversed(order):
        for a, b in combinations([vertex for vertex in order if (vertex, child) in arrows], 2):
            arrows.setdefault((a, b), arrows[a, child])
