"""Why each condition on an operator holds or fails, with a witness in the user's names.

The verdicts come from the graph and the result, whichever engine made it. Each reason takes a few searches,
so it is quick on a large network.
"""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from itertools import pairwise

from cpdagkit.reference.classes.completion import complete
from cpdagkit.reference.graphs.paths import find_partially_directed_path, find_undirected_path
from cpdagkit.reference.graphs.vocabulary import (
    common_children,
    common_neighbours,
    in_order,
    non_adjacent_pairs,
    omega,
)
from cpdagkit.reference.operators.application import changed_pairs, modified_graph
from cpdagkit.spec import (
    PDAG,
    DeleteD,
    DeleteU,
    Edge,
    InsertD,
    InsertU,
    MakeV,
    NoExtensionError,
    Operator,
    RemoveV,
    Vertex,
)
from cpdagkit.spec.names import show, show_all
from cpdagkit.spec.rules import implements

_LONGEST_PATH_SHOWN = 12


@dataclass(frozen=True)
class Reason:
    """`holds` is None for a condition on a result that does not exist."""

    holds: bool | None
    text: str
    witness: tuple[Vertex, ...] = ()


def reasons(cpdag: PDAG, operator: Operator, max_edges: int | None, result: PDAG | None) -> dict[str, Reason]:
    """A reason for each condition, and for the validity of a RemoveV, which is not among its conditions."""
    x, y = operator.vertices[0], operator.vertices[-1]
    valid = validity(cpdag, operator)
    children = in_order(cpdag, common_children(cpdag, x, y))
    no_child = f"{show(x)} and {show(y)} have no common child"
    match operator:
        case InsertU():
            kept = _kept(result, [(end, u) for u in children for end in (x, y)], no_child)
            return {"iu1": _room(cpdag, max_edges), "iu2": valid, "iu3": kept}
        case DeleteU():
            return {"du1": valid}
        case InsertD():
            kept = _kept(result, [(y, u) for u in children], no_child)
            return {"id1": _room(cpdag, max_edges), "id2": valid, "id3": kept}
        case DeleteD():
            others = in_order(cpdag, cpdag.parents(y) - cpdag.parents(x) - {x})
            no_other = f"{show(y)} has no parent besides {show(x)} and the parents of {show(x)}"
            return {"dd1": valid, "dd2": _kept(result, [(v, y) for v in others], no_other)}
        case MakeV():
            return {"mv1": valid}
    return {
        "validity": valid,
        "rv1": _same_parents(cpdag, x, y),
        "rv2": _other_parents(cpdag, *operator.vertices),
        "rv3": _separated(cpdag, x, y),
    }


@implements("validity-conditions")
def validity(cpdag: PDAG, operator: Operator) -> Reason:
    """Chickering's conditions. RemoveV has none, so it is held to the definition."""
    x, y = operator.vertices[0], operator.vertices[-1]
    match operator:
        case InsertU():
            return all_of(_same_parents(cpdag, x, y), _separated(cpdag, x, y))
        case DeleteU():
            name = f"the common neighbours of {show(x)} and {show(y)}"
            return clique(cpdag, common_neighbours(cpdag, x, y), name)
        case InsertD():
            name = f"the parents of {show(x)} that are neighbours of {show(y)}"
            return all_of(
                _different_parents(cpdag, x, y),
                clique(cpdag, omega(cpdag, x, y), name),
                _no_way_back(cpdag, x, y),
            )
        case DeleteD():
            return clique(cpdag, cpdag.neighbours(y), f"the neighbours of {show(y)}")
        case MakeV():
            return _separated(cpdag, x, y)
    assert isinstance(operator, RemoveV)
    return _stays_undirected(cpdag, operator)


def all_of(*parts: Reason) -> Reason:
    """Every part if all hold, and otherwise those that fail."""
    failed = [part for part in parts if not part.holds]
    shown = failed or parts
    return Reason(not failed, "; ".join(part.text for part in shown), shown[0].witness)


def _room(cpdag: PDAG, max_edges: int | None) -> Reason:
    if max_edges is None:
        return Reason(True, "there is no edge limit")
    return Reason(
        cpdag.edge_count < max_edges,
        f"the limit on edges is {max_edges:,}, and the graph has {cpdag.edge_count:,}",
    )


def _same_parents(cpdag: PDAG, x: Vertex, y: Vertex) -> Reason:
    for one, other in [(x, y), (y, x)]:
        for w in in_order(cpdag, cpdag.parents(one) - cpdag.parents(other)):
            return Reason(
                False, f"{show(w)} is a parent of {show(one)} but not of {show(other)}", (w, one, other)
            )
    return Reason(True, f"{show(x)} and {show(y)} have the same parents {listed(cpdag, cpdag.parents(x))}")


def _different_parents(cpdag: PDAG, x: Vertex, y: Vertex) -> Reason:
    same = _same_parents(cpdag, x, y)
    if same.holds:
        return Reason(False, f"{same.text}, so the arrow would not stay directed", (x, y))
    return Reason(True, same.text)


def _other_parents(cpdag: PDAG, x: Vertex, z: Vertex, y: Vertex) -> Reason:
    wanted, found = cpdag.parents(x) | common_neighbours(cpdag, x, y), cpdag.parents(z) - {x, y}
    of_x, of_both = f"a parent of {show(x)}", f"a common neighbour of {show(x)} and {show(y)}"
    for w in in_order(cpdag, found - wanted):
        return Reason(False, f"{show(w)} is a parent of {show(z)}, but neither {of_x} nor {of_both}", (w,))
    for w in in_order(cpdag, wanted - found):
        role = of_x if w in cpdag.parents(x) else of_both
        return Reason(False, f"{show(w)} is {role}, but not a parent of {show(z)}", (w,))
    return Reason(
        True,
        f"the other parents of {show(z)} {listed(cpdag, found)} are exactly the parents of {show(x)} "
        f"and the common neighbours of {show(x)} and {show(y)}",
    )


def clique(cpdag: PDAG, vertices: Set[Vertex], name: str) -> Reason:
    for a, b in non_adjacent_pairs(cpdag, vertices):
        return Reason(False, f"{show(a)} and {show(b)} are among {name}, and are not adjacent", (a, b))
    return Reason(True, f"{name} {listed(cpdag, vertices)} form a clique")


def _separated(cpdag: PDAG, x: Vertex, y: Vertex) -> Reason:
    cut = common_neighbours(cpdag, x, y)
    path = find_undirected_path(cpdag, x, y, avoiding=cut)
    return cut_off(cpdag, "undirected path", (x, y), path, cut, "their common neighbours")


def _no_way_back(cpdag: PDAG, x: Vertex, y: Vertex) -> Reason:
    cut = omega(cpdag, x, y)
    path = find_partially_directed_path(cpdag, y, x, avoiding=cut)
    name = f"the parents of {show(x)} that are neighbours of {show(y)}"
    return cut_off(cpdag, "partially directed path", (y, x), path, cut, name)


def cut_off(
    cpdag: PDAG, kind: str, ends: Edge, path: Sequence[Vertex] | None, cut: Set[Vertex], name: str
) -> Reason:
    between, through = f"from {show(ends[0])} to {show(ends[1])}", f"{name} {listed(cpdag, cut)}"
    if path is not None:
        text = f"the {kind} {_path(cpdag, path)} leads {between}"
        return Reason(False, f"{text} and avoids {through}", tuple(path))
    return Reason(True, f"every {kind} {between} meets {through}" if cut else f"no {kind} leads {between}")


def _kept(result: PDAG | None, arrows: Sequence[Edge], if_none: str) -> Reason:
    if result is None:
        return Reason(None, "there is no result to look at")
    for a, b in arrows:
        if b not in result.children(a):
            return Reason(
                False, f"{show(a)} -> {show(b)} becomes {_path(result, [a, b])} in the result", (a, b)
            )
    shown = ", ".join(_path(result, arrow) for arrow in arrows)
    return Reason(True, f"the result keeps {shown}" if arrows else if_none)


def _stays_undirected(cpdag: PDAG, operator: RemoveV) -> Reason:
    try:
        completed = complete(modified_graph(cpdag, operator))
    except NoExtensionError as error:
        text = "every way to direct the modified graph makes a cycle or a new v-structure"
        return Reason(False, f"{text} among {show_all(error.witness)}", error.witness)
    for a, b in changed_pairs(operator):
        if b not in completed.neighbours(a):
            text = f"the CPDAG of the modified graph has {_path(completed, [a, b])}"
            return Reason(False, f"{text}, not {show(a)} -- {show(b)}", (a, b))
    return Reason(True, f"the CPDAG of the modified graph has {_path(completed, operator.vertices)}")


def listed(graph: PDAG, vertices: Iterable[Vertex]) -> str:
    return f"({show_all(in_order(graph, vertices)) or 'none'})"


def _path(graph: PDAG, path: Sequence[Vertex]) -> str:
    if len(path) > _LONGEST_PATH_SHOWN:
        half = _LONGEST_PATH_SHOWN // 2
        return f"{_path(graph, path[:half])} ({len(path) - 2 * half:,} more) {_path(graph, path[-half:])}"
    text = show(path[0])
    for a, b in pairwise(path):
        text += f" {'->' if b in graph.children(a) else '<-' if b in graph.parents(a) else '--'} {show(b)}"
    return text
