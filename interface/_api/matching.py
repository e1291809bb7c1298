"""Matching two graphs that come from different programs, and so differ in their names or in their kind."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace

from cpdagkit.spec import PDAG, CycleError, Engine, Finding, GraphError, NoExtensionError, Vertex
from cpdagkit.spec.comparison import require_same_vertices
from cpdagkit.spec.graphs import packed_edges, require_graph, with_packed_edges
from cpdagkit.spec.names import show, show_all
from cpdagkit.support.options import option


def renamed_by_position(other: PDAG, model: PDAG) -> PDAG:
    """`other`, with each vertex named as the one that the model lists in the same place."""
    sizes = [len(require_graph(graph).vertices) for graph in (model, other)]
    if sizes[0] != sizes[1]:
        problem = (
            f"the graphs have {sizes[0]:,} and {sizes[1]:,} vertices, so they cannot be matched by position"
        )
        raise GraphError(f"{problem}: list every vertex, the isolated ones too")
    for place, graph in (("first", model), ("second", other)):
        if (numbers := _numbers(graph.vertices)) != sorted(numbers):
            logging.getLogger("cpdagkit").warning(
                "the %s graph is matched as it lists its vertices, %s, and not by their numbers: "
                "if that is wrong, list them in order before the edges",
                place,
                show_all(graph.vertices),
            )
    return with_packed_edges(model, *packed_edges(other))


def names_differ(graph: PDAG, other: PDAG) -> str | None:
    """Advice, if the graphs seem to name the same vertices in two ways."""
    first, second = graph.vertices, other.vertices
    shared = len(set(first).intersection(second))
    are_counted = bool(_numbers(first) and _numbers(second))
    if len(first) != len(second) or shared == len(first) or (2 * shared >= len(first) and not are_counted):
        return None
    shown = show if set(map(str, first)) != set(map(str, second)) else repr
    lists = [", ".join([*map(shown, names[:3]), *["..."] * (len(names) > 3)]) for names in (first, second)]
    return (
        f"the names differ: the first graph has {lists[0]} and the second has {lists[1]}. "
        f"To match the vertices by position, give {option('by_position', True)}"
    )


def with_advice(difference: Finding | None, graph: PDAG, other: PDAG) -> Finding | None:
    if difference and difference.kind == "different-vertex" and (advice := names_differ(graph, other)):
        return replace(difference, reason=f"{difference.reason}, as {advice}")
    return difference


def comparable(
    engine: Engine, estimate: PDAG, truth: PDAG, *, complete: bool = False, by_position: bool = False
) -> tuple[PDAG, PDAG]:
    """The two graphs as they are to be compared."""
    truth = renamed_by_position(truth, estimate) if by_position else truth
    try:
        require_same_vertices(estimate, truth)
    except GraphError as error:
        if error.witness and (advice := names_differ(estimate, truth)):
            raise GraphError(advice, error.witness) from None
        raise
    if complete:
        return _completed(engine, estimate, "estimate"), _completed(engine, truth, "truth")
    if _has_lines(estimate) and not _has_lines(truth):
        _warn_of_dag(engine, truth, "truth", "estimate")
    if _has_lines(truth) and not _has_lines(estimate):
        _warn_of_dag(engine, estimate, "estimate", "truth")
    return estimate, truth


def _has_lines(graph: PDAG) -> bool:
    return bool(packed_edges(graph)[1])


def _completed(engine: Engine, graph: PDAG, role: str) -> PDAG:
    """PC often returns a graph that stands for no class, and the truth must be completed all the same."""
    try:
        return engine.complete(graph)
    except (CycleError, NoExtensionError) as error:
        cause = (
            "a directed cycle through" if isinstance(error, CycleError) else "no consistent extension: see"
        )
        logging.getLogger("cpdagkit").warning(
            "the %s is compared as it is, and not completed, because it has %s %s",
            role,
            cause,
            show_all(error.witness),
        )
        return graph


def _warn_of_dag(engine: Engine, graph: PDAG, role: str, other_role: str) -> None:
    """Completing changes nothing in a graph with a cycle, or in a DAG that is its own CPDAG."""
    defect = engine.find_defect(graph)
    if defect and defect.kind != "directed-cycle":
        logging.getLogger("cpdagkit").warning(
            "the %s is a DAG and the %s has undirected edges, as a CPDAG does, so arrows that the class "
            "leaves open count as differences. To compare the CPDAGs, give %s",
            role,
            other_role,
            option("complete", True),
        )


def _numbers(vertices: Sequence[Vertex]) -> list[int]:
    """The number in each name, if the names are one stem and the numbers from 0 or from 1."""
    parts = [re.fullmatch(r"(\D*)([0-9]{1,9})", str(vertex)) for vertex in vertices]
    numbers = [int(part[2]) for part in parts if part]
    is_family = len({part and part[1] for part in parts}) == 1 and len(set(numbers)) == len(parts)
    return numbers if is_family and min(numbers) <= 1 and max(numbers) - min(numbers) < len(numbers) else []
