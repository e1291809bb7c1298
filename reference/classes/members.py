"""The DAGs of one class."""

from collections.abc import Iterator

from cpdagkit.reference.classes.characterisation import find_defect
from cpdagkit.reference.classes.completion import complete
from cpdagkit.reference.graphs.extensions import extensions
from cpdagkit.spec import PDAG
from cpdagkit.spec.findings import not_a_class_error
from cpdagkit.spec.rules import implements


@implements("members")
def members(cpdag: PDAG) -> Iterator[PDAG]:
    """The DAGs of the class, one at a time: the consistent extensions of its CPDAG.

    >>> [dag.directed for dag in members(PDAG(undirected=[("a", "b")]))]
    [(('a', 'b'),), (('b', 'a'),)]
    """
    _require_class(cpdag, "extensions")
    return extensions(cpdag)


@implements("class-size")
def class_size(cpdag: PDAG) -> int:
    """The number of DAGs in the class, counted one by one.

    >>> class_size(PDAG(undirected=[("a", "b"), ("b", "c")]))
    3
    """
    _require_class(cpdag, "count_extensions")
    return sum(1 for _ in extensions(cpdag))


def _require_class(graph: PDAG, other: str) -> None:
    if defect := find_defect(graph):
        raise not_a_class_error(defect, graph, complete, other)
