"""What `cpdagkit.reference` and `cpdagkit.fast` both offer."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from cpdagkit.spec.comparison import Comparison
from cpdagkit.spec.findings import Finding
from cpdagkit.spec.graphs import PDAG, Edge, Vertex
from cpdagkit.spec.operators import Explanation, GESExplanation, GESOperator, Operator


class Engine(Protocol):
    """The graph functions. Each refuses bad input with a `GraphError`."""

    def complete(self, graph: PDAG) -> PDAG:
        """The CPDAG of any graph that has an extension."""

    def extend(self, graph: PDAG) -> PDAG:
        """One consistent extension."""

    def orient(
        self,
        graph: PDAG,
        require: Iterable[Edge] = (),
        forbid: Iterable[Edge] = (),
        tiers: Iterable[Iterable[Vertex]] = (),
    ) -> PDAG:
        """Direct each edge on which all consistent extensions that meet the knowledge agree."""

    def extensions(self, graph: PDAG) -> Iterator[PDAG]:
        """The consistent extensions, one at a time. The graph is checked at the call."""

    def count_extensions(self, graph: PDAG) -> int:
        """The number of consistent extensions, or a `LimitError` past the engine's budget."""

    def find_defect(self, graph: PDAG) -> Finding | None:
        """Why the graph is not a CPDAG, or None if it is one."""

    def is_cpdag(self, graph: PDAG) -> bool:
        """Whether the graph is the CPDAG of some class."""

    def find_difference(self, graph: PDAG, other: PDAG) -> Finding | None:
        """Why two extendable graphs stand for different classes, or None if they do not."""

    def equivalent(self, graph: PDAG, other: PDAG) -> bool:
        """Whether two extendable graphs stand for the same class."""

    def compare(self, estimate: PDAG, truth: PDAG) -> Comparison:
        """How two graphs on the same vertices differ. Either may have a cycle, or no extension."""

    def separated(self, graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> bool:
        """Whether the given vertices d-separate x and y in an extendable graph."""

    def find_open_path(
        self, graph: PDAG, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()
    ) -> tuple[Vertex, ...] | None:
        """A shortest path from x to y that is open in every DAG of the class, or None if there is none."""

    def moves(self, cpdag: PDAG, max_edges: int | None = None) -> list[Operator]:
        """The perfect operators, by type and then by the positions of their vertices."""

    def count_moves(self, cpdag: PDAG, max_edges: int | None = None) -> int:
        """M, the number of perfect operators."""

    def count_moves_by_type(self, cpdag: PDAG, max_edges: int | None = None) -> dict[str, int]:
        """The number of perfect operators of each of the six types."""

    def explain(self, cpdag: PDAG, operator: Operator, max_edges: int | None = None) -> Explanation:
        """Each condition on an operator that applies, and its result if it is valid."""

    def apply(self, cpdag: PDAG, operator: Operator) -> PDAG:
        """The result of a valid operator, perfect or not."""

    def ges_moves(self, cpdag: PDAG) -> list[GESOperator]:
        """The valid GES operators, by type, then by the positions of x and y, and then by their sets."""

    def ges_explain(self, cpdag: PDAG, operator: GESOperator) -> GESExplanation:
        """Each condition on a GES operator that applies, and its result if it is valid."""

    def ges_apply(self, cpdag: PDAG, operator: GESOperator) -> PDAG:
        """The result of a valid GES operator."""

    def class_size(self, cpdag: PDAG) -> int:
        """The number of DAGs in the class."""

    def members(self, cpdag: PDAG) -> Iterator[PDAG]:
        """The DAGs of the class, one at a time. The graph is checked at the call."""
