"""The local conditions on a GES operator, each with a reason in the user's names.

Each takes a few searches, so it is quick on a large network.
"""

from cpdagkit.reference.graphs.paths import find_partially_directed_path, find_undirected_path
from cpdagkit.reference.graphs.vocabulary import adjacent_to, edited, in_order
from cpdagkit.reference.operators.reasons import Reason, all_of, clique, cut_off, listed
from cpdagkit.spec.graphs import PDAG, Vertex
from cpdagkit.spec.names import show
from cpdagkit.spec.operators import Delete, GESOperator, Insert
from cpdagkit.spec.rules import implements


def na(cpdag: PDAG, x: Vertex, y: Vertex) -> frozenset[Vertex]:
    """NA: the neighbours of y that are adjacent to x."""
    return cpdag.neighbours(y) & adjacent_to(cpdag, x)


@implements("ges-conditions")
def ges_reasons(cpdag: PDAG, operator: GESOperator) -> dict[str, Reason]:
    """A reason for each condition on an operator that applies."""
    x, y = operator.vertices
    chosen, shared = frozenset(operator.set), na(cpdag, x, y)
    in_na = f"the neighbours of {show(y)} that are adjacent to {show(x)}"
    if isinstance(operator, Insert):
        cut, name = shared | chosen, f"{in_na} or in the set"
        path = find_partially_directed_path(cpdag, y, x, avoiding=cut)
        return {
            "clique": clique(cpdag, cut, name),
            "paths": cut_off(cpdag, "partially directed path", (y, x), path, cut, name),
        }
    if isinstance(operator, Delete):
        return {"clique": clique(cpdag, shared - chosen, f"{in_na} and not in the set")}
    turn = _turn_line if x in cpdag.neighbours(y) else _turn_arrow
    paths, changes = turn(cpdag, x, y, chosen)
    return {"clique": clique(cpdag, chosen, "the vertices of the set"), "paths": paths, "changes": changes}


def ges_validity(cpdag: PDAG, operator: GESOperator) -> Reason:
    return all_of(*ges_reasons(cpdag, operator).values())


def _turn_arrow(cpdag: PDAG, x: Vertex, y: Vertex, chosen: frozenset[Vertex]) -> tuple[Reason, Reason]:
    cut, name = chosen | cpdag.neighbours(x), f"the set and the neighbours of {show(x)}"
    path = find_partially_directed_path(edited(cpdag, absent=[(y, x)]), y, x, avoiding=cut)
    return (
        cut_off(cpdag, "longer partially directed path", (y, x), path, cut, name),
        Reason(True, f"every member of the class has {show(y)} -> {show(x)}"),
    )


def _turn_line(cpdag: PDAG, x: Vertex, y: Vertex, chosen: frozenset[Vertex]) -> tuple[Reason, Reason]:
    apart = in_order(cpdag, chosen - na(cpdag, x, y))
    if not apart:
        lacking = f"the set has no vertex that is not adjacent to {show(x)}"
        return Reason(True, lacking), Reason(False, f"{lacking}, so the class would stay the same", (x, y))
    made = f"{show(x)} -> {show(y)} <- {show(apart[0])}"
    changes = Reason(True, f"{made} is a new v-structure")
    cut = (chosen & na(cpdag, x, y)) | {y}
    name = f"{show(y)} and the vertices of the set that are adjacent to {show(x)}"
    for end in apart:
        if path := find_undirected_path(cpdag, x, end, avoiding=cut):
            return cut_off(cpdag, "undirected path", (x, end), path, cut, name), changes
    between = f"from {show(x)} to the rest of the set {listed(cpdag, apart)}"
    return Reason(True, f"every undirected path {between} meets {name} {listed(cpdag, cut)}"), changes
