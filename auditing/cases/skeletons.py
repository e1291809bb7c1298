"""The classes on one small skeleton. Its few DAGs settle the facts about all of its many graphs."""

from collections import defaultdict
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

from cpdagkit.auditing.cases.facts import Facts, in_listing_order
from cpdagkit.reference.classes.completion import cpdag_of
from cpdagkit.reference.graphs.vocabulary import v_structures
from cpdagkit.spec import PDAG, Edge


class _Class(NamedTuple):
    cpdag: PDAG
    in_v_structures: frozenset[Edge]
    members: list[tuple[frozenset[Edge], PDAG]]


class Skeleton:
    """On the vertices 0 to p − 1."""

    def __init__(self, p: int, pairs: list[tuple[int, int]]) -> None:
        self.p, self.pairs = p, pairs
        self._facts: dict[PDAG, Facts] = {}

    @cached_property
    def classes(self) -> list[_Class]:
        """Each DAG follows some order of the vertices. The reference says which class it is in."""
        orders = permutations(range(self.p))
        every = {frozenset((a, b) if at[a] < at[b] else (b, a) for a, b in self.pairs) for at in orders}
        by_v_structures = defaultdict(list)
        for arrows in every:
            dag = PDAG(range(self.p), arrows)
            by_v_structures[tuple(v_structures(dag))].append(dag)
        return [
            _Class(
                cpdag_of(dags[0]),
                frozenset((tail, z) for x, z, y in triples for tail in (x, y)),
                [(frozenset(dag.directed), dag) for dag in in_listing_order(dags, self.pairs)],
            )
            for triples, dags in by_v_structures.items()
        ]

    def facts(self, graph: PDAG) -> Facts:
        """For a graph that the facts about several others lead to."""
        if graph not in self._facts:
            self._facts[graph] = OnSkeleton(graph, self)
        return self._facts[graph]


class OnSkeleton(Facts):
    """A consistent extension has all the arrows of the graph, and the graph has all its v-structures."""

    is_listed = True

    def __init__(self, graph: PDAG, skeleton: Skeleton) -> None:
        super().__init__(graph)
        self._skeleton = skeleton
        self.cpdag, self.extensions = None, []
        arrows = frozenset(graph.directed)
        for cpdag, in_v_structures, members in skeleton.classes:
            if in_v_structures <= arrows and (dags := [dag for has, dag in members if arrows <= has]):
                self.cpdag, self.extensions = cpdag, dags
                break
        self.is_extendable, self.size = bool(self.extensions), len(self.extensions)

    def related(self, graph: PDAG) -> Facts:
        if graph == self.graph:
            return self
        if graph is self.cpdag:
            return self._skeleton.facts(graph)
        pairs = [tuple(sorted(map(graph.position, edge))) for edge in graph.directed + graph.undirected]
        return (
            self._skeleton.facts(graph) if sorted(pairs) == self._skeleton.pairs else super().related(graph)
        )
