"""The sets of CPDAGs that a chain walks on, and the statistics that it records."""

from dataclasses import dataclass

from cpdagkit.spec.rules import implements

STATISTICS = ("edges", "v_structures", "directed_fraction", "chain_components", "largest_chain_component")


@implements("space")
@dataclass(frozen=True)
class Space:
    """The CPDAGs on vertices 0 to `vertices` − 1 whose skeletons keep within the given limits.

    `allowed` holds the pairs that may be adjacent, each with its smaller vertex first. None is no limit.
    """

    vertices: int
    max_edges: int | None = None
    max_degree: int | None = None
    allowed: frozenset[tuple[int, int]] | None = None

    @property
    def most_edges(self) -> int:
        """A bound on the edges of any state. It is 0 exactly when the empty graph is the only state."""
        p = self.vertices
        bounds = [
            p * (p - 1) // 2,
            self.max_edges,
            None if self.max_degree is None else p * self.max_degree // 2,
            None if self.allowed is None else len(self.allowed),
        ]
        return min(bound for bound in bounds if bound is not None)
