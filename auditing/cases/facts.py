"""What the reference engine says about one graph, asked at most once."""

from collections.abc import Callable, Hashable
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

from cpdagkit import reference
from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.graphs.extension import find_extension
from cpdagkit.reference.graphs.extensions import extensions
from cpdagkit.reference.operators.perfect import judge
from cpdagkit.spec import PDAG, Explanation, Operator
from cpdagkit.spec.findings import edge_limit

# Classes are counted by listing them, so the random cases keep to classes that can be listed quickly.
MOST_MEMBERS = 720
_T = TypeVar("_T")


class TooLarge(Exception):
    """The answer is too long for the reference to list, so the question is not asked."""


class Facts:
    """The mathematics does not depend on labels, so one of these serves every labelling of its graph."""

    def __init__(self, graph: PDAG) -> None:
        self.graph = graph
        self._asked: dict[tuple[Hashable, ...], Any] = {}
        self._related: dict[PDAG, Facts] = {}

    @cached_property
    def extension(self) -> PDAG | None:
        return find_extension(self.graph)

    @cached_property
    def cpdag(self) -> PDAG | None:
        return None if self.extension is None else cpdag_of(self.extension)

    @cached_property
    def is_cyclic(self) -> bool:
        """Decides only the order of the cases. Arrows from a source are taken away until none is left."""
        arrows, before = list(self.graph.directed), None
        while len(arrows) != before:
            before, heads = len(arrows), {head for _, head in arrows}
            arrows = [arrow for arrow in arrows if arrow[0] in heads]
        return bool(arrows)

    @cached_property
    def is_dag(self) -> bool:
        return not self.graph.undirected and self.extension is not None

    @cached_property
    def is_cpdag(self) -> bool:
        return self.cpdag == self.graph

    @cached_property
    def orientation(self) -> PDAG:
        return self.ask(reference.orient, (), (), ())

    @cached_property
    def extensions(self) -> list[PDAG] | None:
        """The consistent extensions, which for a CPDAG are its class, or None if there are too many."""
        listed = list(islice(extensions(self.graph), MOST_MEMBERS + 1))
        return listed if len(listed) <= MOST_MEMBERS else None

    def explain(self, operator: Operator, max_edges: int | None = None) -> Explanation:
        """Only for a CPDAG."""
        return self.ask(judge, operator, edge_limit(self.graph, max_edges))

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
