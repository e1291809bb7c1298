"""Why the answer is no. Both engines find the witness themselves and take the wording from here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from cpdagkit.spec.errors import (
    CycleError,
    GraphError,
    InvalidOperatorError,
    NoExtensionError,
    NotCPDAGError,
    OperatorError,
    SettingError,
)
from cpdagkit.spec.graphs import PDAG, Vertex
from cpdagkit.spec.limits import whole_number
from cpdagkit.spec.names import show, show_all
from cpdagkit.spec.operators import (
    GES_TYPES,
    OPERATOR_TYPES,
    DeleteD,
    DeleteU,
    InsertD,
    InsertU,
    MakeV,
    Operator,
    RemoveV,
)

_MOST_ARROWS = 5


@dataclass(frozen=True)
class Finding:
    """A reason in words, the vertices that show it, and a short stable name for its kind."""

    kind: str
    reason: str
    witness: tuple[Vertex, ...]


def directed_cycle(cycle: Sequence[Vertex]) -> Finding:
    path = show_all([*cycle, cycle[0]], " -> ")
    return Finding("directed-cycle", f"{path} is a directed cycle", tuple(cycle))


def partially_directed_cycle(cycle: Sequence[Vertex]) -> Finding:
    reason = f"{show_all(cycle)} form a partially directed cycle"
    return Finding("partially-directed-cycle", reason, tuple(cycle))


def chordless_cycle(cycle: Sequence[Vertex]) -> Finding:
    path = show_all([*cycle, cycle[0]], " -- ")
    return Finding("chordless-cycle", f"the cycle {path} has no chord", tuple(cycle))


def flag(w: Vertex, u: Vertex, v: Vertex) -> Finding:
    reason = f"{show(w)} -> {show(u)} -- {show(v)} occurs, and {show(w)} is not adjacent to {show(v)}"
    return Finding("flag", reason, (w, u, v))


def unprotected_arrow(v: Vertex, u: Vertex) -> Finding:
    return Finding("unprotected-arrow", f"the arrow {show(v)} -> {show(u)} is not strongly protected", (v, u))


def different_vertex(vertex: Vertex, in_first: bool) -> Finding:
    return Finding("different-vertex", f"{_only(in_first)} has the vertex {show(vertex)}", (vertex,))


def different_edge(a: Vertex, b: Vertex, in_first: bool) -> Finding:
    return Finding("different-edge", f"{_only(in_first)} joins {show(a)} and {show(b)}", (a, b))


def different_v_structure(x: Vertex, z: Vertex, y: Vertex, in_first: bool) -> Finding:
    reason = f"{_only(in_first)} has the v-structure {show(x)} -> {show(z)} <- {show(y)}"
    return Finding("different-v-structure", reason, (x, z, y))


def _only(in_first: bool) -> str:
    return f"only the {'first' if in_first else 'second'} graph"


def cycle_error(cycle: Sequence[Vertex]) -> CycleError:
    return CycleError(f"{directed_cycle(cycle).reason}: remove or reverse one of its arrows", cycle)


def no_extension_error(blocking: Sequence[Vertex]) -> NoExtensionError:
    return NoExtensionError(
        f"the graph has no consistent extension: every way to direct the edges among {show_all(blocking)} "
        "makes a cycle or a new v-structure",
        blocking,
    )


def not_cpdag_error(defect: Finding) -> NotCPDAGError | CycleError:
    if defect.kind == "directed-cycle":
        return cycle_error(defect.witness)
    return NotCPDAGError(f"the graph is not a CPDAG: {defect.reason}", defect.witness)


def two_choices(graph: PDAG, cpdag: PDAG, keep: str, complete: str) -> str:
    """Advice for one who asks for the DAGs of an extendable graph that is not its own `cpdag`."""
    lines = {*cpdag.undirected, *((b, a) for a, b in cpdag.undirected)}
    lost = [arrow for arrow in graph.directed if arrow in lines]
    shown = ", ".join(show_all(arrow, " -> ") for arrow in lost[:_MOST_ARROWS])
    if len(lost) > _MOST_ARROWS:
        shown += f" and {len(lost) - _MOST_ARROWS:,} more"
    cost = f"the arrow{'s' * (len(lost) > 1)} {shown}" if lost else "no arrow, so both give the same DAGs"
    return f"{keep} for the DAGs that keep its arrows. {complete} for its whole class, which discards {cost}"


def not_a_class_error(
    defect: Finding, graph: PDAG, complete: Callable[[PDAG], PDAG], other: str
) -> GraphError:
    """The refusal of a function on the members of a class. `other` is its twin for any extendable graph."""
    try:
        advice = two_choices(graph, complete(graph), f"Use {other}", "Call complete first")
    except (CycleError, NoExtensionError):
        return not_cpdag_error(defect)
    return NotCPDAGError(f"{not_cpdag_error(defect)}. {advice}", defect.witness)


def invalid_operator_error(operator: Operator) -> InvalidOperatorError:
    return InvalidOperatorError(
        f"{operator} is not valid for this graph, so it has no result", operator.vertices
    )


def edge_limit(cpdag: PDAG, max_edges: int | None) -> int:
    """The n of S(p, n), which must admit the graph. None means no limit."""
    pairs = len(cpdag.vertices) * (len(cpdag.vertices) - 1) // 2
    if max_edges is None:
        return pairs
    if whole_number("the edge limit", max_edges) < cpdag.edge_count:
        raise SettingError(f"the graph has {cpdag.edge_count} edges, more than the edge limit of {max_edges}")
    return min(int(max_edges), pairs)


def require_applicable(graph: PDAG, operator: Operator) -> None:
    """Refuse an operator unless the graph has the edges that it changes, and lacks those it must lack."""
    if type(operator) in GES_TYPES:
        raise OperatorError(f"{operator} is a GES operator: call ges_explain or ges_apply for it")
    if type(operator) not in OPERATOR_TYPES:
        raise OperatorError(f"expected an operator such as InsertU('a', 'b'), not {operator!r}")
    for vertex in operator.vertices:
        graph.position(vertex)
    x, y = operator.vertices[0], operator.vertices[-1]
    z = operator.vertices[1]
    needs: dict[type[Operator], list[tuple[Vertex, str | None, Vertex]]] = {
        InsertU: [(x, None, y)],
        InsertD: [(x, None, y)],
        DeleteU: [(x, "--", y)],
        DeleteD: [(x, "->", y)],
        MakeV: [(x, "--", z), (y, "--", z), (x, None, y)],
        RemoveV: [(x, "->", z), (y, "->", z), (x, None, y)],
    }
    for a, wanted, b in needs[type(operator)]:
        found = mark_between(graph, a, b)
        if found != wanted:
            raise OperatorError(
                f"{operator} does not apply: it needs {edge_text(a, wanted, b)}, "
                f"and the graph has {edge_text(a, found, b)}",
                operator.vertices,
            )


def mark_between(graph: PDAG, a: Vertex, b: Vertex) -> str | None:
    """The state of a pair, as it is written between a and b, or None if they are not adjacent."""
    around = {"->": graph.children(a), "<-": graph.parents(a), "--": graph.neighbours(a)}
    return next((mark for mark, vertices in around.items() if b in vertices), None)


def edge_text(a: Vertex, mark: str | None, b: Vertex) -> str:
    return f"{show(a)} {mark} {show(b)}" if mark else f"no edge between {show(a)} and {show(b)}"
