"""What the reference engine says about one graph, asked at most once."""

from functools import cached_property
from itertools import islice

from cpdagkit import reference
from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.graphs.extension import find_extension
from cpdagkit.reference.operators.perfect import judge
from cpdagkit.spec import PDAG, Explanation, Operator
from cpdagkit.spec.findings import edge_limit

# Classes are counted by listing them, so the random cases keep to classes that can be listed quickly.
MOST_MEMBERS = 720


class Facts:
    """The mathematics does not depend on labels, so one of these serves every labelling of its graph."""

    def __init__(self, graph: PDAG) -> None:
        self.graph = graph
        self._explained: dict[tuple[Operator, int], Explanation] = {}
        self._related: dict[PDAG, Facts] = {}

    @cached_property
    def extension(self) -> PDAG | None:
        return find_extension(self.graph)

    @cached_property
    def cpdag(self) -> PDAG | None:
        return None if self.extension is None else cpdag_of(self.extension)

    @cached_property
    def is_cyclic(self) -> bool:
        return self.extension is None and find_extension(PDAG(None, self.graph.directed)) is None

    @cached_property
    def is_dag(self) -> bool:
        return not self.graph.undirected and self.extension is not None

    @cached_property
    def is_cpdag(self) -> bool:
        return self.cpdag == self.graph

    @cached_property
    def orientation(self) -> PDAG:
        return reference.orient(self.graph)

    @cached_property
    def members(self) -> list[PDAG] | None:
        """The class of a CPDAG, or None if it is too large to list."""
        listed = list(islice(reference.members(self.graph), MOST_MEMBERS + 1))
        return listed if len(listed) <= MOST_MEMBERS else None

    def explain(self, operator: Operator, max_edges: int | None = None) -> Explanation:
        """Only for a CPDAG."""
        key = operator, edge_limit(self.graph, max_edges)
        if key not in self._explained:
            self._explained[key] = judge(self.graph, *key)
        return self._explained[key]

    def related(self, graph: PDAG) -> "Facts":
        """The facts about another graph, kept for as long as these are."""
        if graph == self.graph:
            return self
        if graph not in self._related:
            self._related[graph] = Facts(graph)
        return self._related[graph]
