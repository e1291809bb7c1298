"""How an estimated graph differs from the true one."""

from dataclasses import dataclass
from typing import ClassVar

from cpdagkit.spec.errors import GraphError
from cpdagkit.spec.findings import different_vertex
from cpdagkit.spec.graphs import PDAG, Edge, require_graph


@dataclass(frozen=True)
class Accuracy:
    """How many adjacencies, or arrows, both graphs have, and how many each has. A ratio of 0 to 0 is None.

    >>> found = Accuracy(shared=1, estimated=1, true=4)
    >>> found.precision, found.recall, found.f1
    (1.0, 0.25, 0.4)
    """

    shared: int
    estimated: int
    true: int

    @property
    def precision(self) -> float | None:
        return _ratio(self.shared, self.estimated)

    @property
    def recall(self) -> float | None:
        return _ratio(self.shared, self.true)

    @property
    def f1(self) -> float | None:
        return _ratio(2 * self.shared, self.estimated + self.true)


@dataclass(frozen=True)
class Comparison:
    """Each pair whose edge differs, under one of five kinds, and the accuracy of the estimate.

    - `missing`: the truth's edges between vertices that the estimate does not join.
    - `extra`: the estimate's edges between vertices that the truth does not join.
    - `reversed`: the estimate's arrows that point the other way in the truth.
    - `undirected`: the truth's arrows that the estimate leaves undirected.
    - `directed`: the estimate's arrows that the truth leaves undirected.
    """

    kinds: ClassVar[tuple[str, ...]] = ("missing", "extra", "reversed", "undirected", "directed")

    missing: tuple[Edge, ...]
    extra: tuple[Edge, ...]
    reversed: tuple[Edge, ...]
    undirected: tuple[Edge, ...]
    directed: tuple[Edge, ...]
    adjacencies: Accuracy
    arrows: Accuracy

    @property
    def differences(self) -> dict[str, tuple[Edge, ...]]:
        """The pairs of each kind."""
        return {kind: getattr(self, kind) for kind in self.kinds}

    @property
    def shd(self) -> int:
        """The structural Hamming distance: the number of pairs whose edge differs."""
        return sum(map(len, self.differences.values()))


def require_same_vertices(estimate: PDAG, truth: PDAG) -> None:
    """A vertex that one graph lacks may be isolated there or misspelt, and the distance depends on which."""
    first, second = require_graph(estimate).vertices, require_graph(truth).vertices
    if first == second:
        return
    for own, others, in_first in [(first, set(second), True), (second, set(first), False)]:
        for vertex in own:
            if vertex not in others:
                problem = different_vertex(vertex, in_first).reason
                raise GraphError(f"{problem}: list every vertex in both, the isolated ones too", [vertex])


def _ratio(part: int, whole: int) -> float | None:
    return part / whole if whole else None
