"""The errors that bad input raises."""

from collections.abc import Hashable, Iterable


class GraphError(ValueError):
    """Input that cannot be used. `witness` holds the vertices to blame, if any."""

    def __init__(self, message: str, witness: Iterable[Hashable] = ()) -> None:
        super().__init__(message)
        self.witness = tuple(witness)


class CycleError(GraphError):
    """The graph has a directed cycle. The witness lists its vertices in order."""


class NoExtensionError(GraphError):
    """The graph has no consistent extension. The witness is a set of vertices that blocks one.

    If only the knowledge is to blame, `conflict` holds statements that no extension meets together,
    each as (kind, first vertex, second vertex). `smallest` says that no fewer statements conflict.
    """

    conflict: tuple[tuple[str, Hashable, Hashable], ...] = ()
    smallest: bool = True


class NotCPDAGError(GraphError):
    """A CPDAG is needed, and the graph is not one."""


class OperatorError(GraphError):
    """The operator is malformed, or does not apply to the graph."""


class InvalidOperatorError(OperatorError):
    """The operator applies to the graph but is not valid, so it has no result."""


class FormatError(GraphError):
    """A file or text cannot be read as a graph, or a graph cannot be written in a format."""


class LimitError(GraphError):
    """The input is past a documented limit."""


class SettingError(GraphError):
    """An option is out of range, or conflicts with another."""
