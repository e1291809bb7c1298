"""What the reference engine says about one graph, asked at most once."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain, islice, product, starmap
from math import prod
from struct import Struct
from typing import Any, TypeVar

import networkx as nx

from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.graphs.extension import find_extension
from cpdagkit.reference.graphs.extensions import extensions
from cpdagkit.reference.graphs.vocabulary import in_order
from cpdagkit.reference.operators.perfect import judge
from cpdagkit.spec import PDAG, Edge, Explanation, InsertD, InsertU, Operator
from cpdagkit.spec.findings import edge_limit
from cpdagkit.spec.graphs import with_packed_edges

# Classes are counted by listing them, so the random cases keep to classes that can be listed quickly.
MOST_MEMBERS = 720
_PAIR = Struct("ii")
_T = TypeVar("_T")


class TooLarge(Exception):
    """The answer is too long for the reference to list, so the question is not asked."""


class Facts:
    """The mathematics does not depend on labels, so one of these serves every labelling of its graph."""

    # Whether `extensions` is at hand, and costs nothing.
    is_listed = False

    def __init__(self, graph: PDAG) -> None:
        self.graph = graph
        self._asked: dict[tuple[Hashable, ...], Any] = {}
        self._related: dict[PDAG, Facts] = {}

    @cached_property
    def extension(self) -> PDAG | None:
        return find_extension(self.graph)

    @cached_property
    def is_extendable(self) -> bool:
        return self.extension is not None

    @cached_property
    def cpdag(self) -> PDAG | None:
        return None if self.extension is None else cpdag_of(self.extension)

    @cached_property
    def is_cyclic(self) -> bool:
        """Decides only the order of the cases."""
        return bool(arrows_after_cycles(self.graph.directed))

    @cached_property
    def is_dag(self) -> bool:
        return not self.graph.undirected and self.is_extendable

    @cached_property
    def is_cpdag(self) -> bool:
        return self.cpdag == self.graph

    @cached_property
    def size(self) -> int | None:
        """The number of consistent extensions, or None if there are too many to list."""
        size = prod(map(len, self._choices))
        return size if size <= MOST_MEMBERS else None

    @cached_property
    def extensions(self) -> list[PDAG]:
        """The consistent extensions, which for a CPDAG are its class. Only if they have a `size`."""
        assert self.size is not None
        dags = [PDAG(self.graph.vertices, chain(*arrows)) for arrows in product(*self._choices)]
        return in_listing_order(dags, self.graph.undirected)

    @cached_property
    def _choices(self) -> list[list[Sequence[Edge]]]:
        """An extension has the CPDAG's arrows, and any extension of the graph inside each chain component."""
        assert self.cpdag is not None
        choices: list[list[Sequence[Edge]]] = [[self.cpdag.directed]]
        for component in nx.connected_components(nx.Graph(self.cpdag.undirected)):
            names = in_order(self.graph, component)
            # By position, so that components of one shape are listed once.
            edges = (
                [map(names.index, edge) for edge in kind if component.issuperset(edge)]
                for kind in (self.graph.directed, self.graph.undirected)
            )
            dags = _listed(PDAG(range(len(names)), *edges))
            choices.append([[(names[a], names[b]) for a, b in arrows] for arrows in dags])
        return choices

    def explain(self, operator: Operator, max_edges: int | None = None) -> Explanation:
        """Only for a CPDAG."""
        limit = edge_limit(self.graph, max_edges)
        # The limit matters only to an insertion.
        n = limit if isinstance(operator, InsertU | InsertD) else edge_limit(self.graph, None)
        return self.ask(judge, operator, n)

    def ask(self, function: Callable[..., _T], *arguments: Hashable) -> _T:
        """What the function returns for this graph and these further arguments."""
        key = function, *arguments
        if key not in self._asked:
            self._asked[key] = function(self.graph, *arguments)
        answer: _T = self._asked[key]
        return answer

    def related(self, graph: PDAG) -> "Facts":
        """The facts about another graph, kept for as long as these are."""
        if graph == self.graph:
            return self
        if graph not in self._related:
            self._related[graph] = Facts(graph)
        return self._related[graph]


def with_edges(graph: PDAG, arrows: Iterable[Any], lines: Iterable[Any]) -> PDAG:
    """Edges are pairs of positions, and a line has the lower first. The constructor's checks are left out."""
    pack = _PAIR.pack
    return with_packed_edges(
        graph, b"".join(starmap(pack, sorted(arrows))), b"".join(starmap(pack, sorted(lines)))
    )


def arrows_after_cycles(arrows: Sequence[Edge]) -> Sequence[Edge]:
    """What is left once no arrow starts at a source: nothing, unless there is a directed cycle."""
    while arrows:
        heads = {head for _, head in arrows}
        inner = [arrow for arrow in arrows if arrow[0] in heads]
        if len(inner) == len(arrows):
            break
        arrows = inner
    return arrows


def in_listing_order(dags: Iterable[PDAG], lines: Sequence[Edge]) -> list[PDAG]:
    """As the reference lists them: it decides each line in turn, and forwards first."""
    return sorted(dags, key=lambda dag: [line not in dag.directed for line in lines])


@lru_cache(maxsize=1024)
def _listed(graph: PDAG) -> list[tuple[Any, ...]]:
    return [dag.directed for dag in islice(extensions(graph), MOST_MEMBERS + 1)]
