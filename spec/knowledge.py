"""Background knowledge: its statements, and how an engine refuses those that conflict."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Literal, NamedTuple, TypeAlias

from cpdagkit.spec.errors import GraphError, NoExtensionError
from cpdagkit.spec.graphs import PDAG, Edge, Vertex, as_edges, require_graph
from cpdagkit.spec.names import show
from cpdagkit.spec.rules import implements

Kind: TypeAlias = Literal["require", "forbid", "tiers"]
# Each arrow that a kept extension must have, with the kind of the first statement that says so.
Demands: TypeAlias = dict[Edge, Kind]

_MOST_SHOWN = 12


class Statement(NamedTuple):
    """That first → second is required, or is forbidden, or that `first` is in an earlier tier."""

    kind: Kind
    first: Vertex
    second: Vertex

    def __str__(self) -> str:
        a, b = show(self.first), show(self.second)
        if self.kind == "tiers":
            return f"{a} is in an earlier tier than {b}"
        return f"{a} -> {b} is {'required' if self.kind == 'require' else 'forbidden'}"


@implements("knowledge")
def demands_of(
    graph: PDAG, require: Iterable[Edge], forbid: Iterable[Edge], tiers: Iterable[Iterable[Vertex]]
) -> Demands:
    """What the knowledge asks of this graph. To forbid one direction of an edge is to demand the other."""
    require_graph(graph)
    demands: Demands = dict.fromkeys(as_edges(require), "require")
    for a, b in as_edges(forbid):
        if graph.adjacent(a, b):
            demands.setdefault((b, a), "forbid")
    tier = tier_numbers(graph, tiers)
    for a, b in graph.directed + graph.undirected if tier else ():
        if a in tier and b in tier and tier[a] != tier[b]:
            demands.setdefault((a, b) if tier[a] < tier[b] else (b, a), "tiers")
    return demands


def tier_numbers(graph: PDAG, tiers: Iterable[Iterable[Vertex]]) -> dict[Vertex, int]:
    """The tier of each vertex that has one, counted from 1."""
    if isinstance(tiers, str | Set | Mapping) or not isinstance(tiers, Iterable):
        raise GraphError(f"tiers must be a list of lists of vertices, earliest first, not {tiers!r:.60}")
    numbers: dict[Vertex, int] = {}
    for number, tier in enumerate(tiers, start=1):
        if isinstance(tier, str) or not isinstance(tier, Iterable):
            raise GraphError(f"each tier must be a list of vertices, not {tier!r:.60}")
        for vertex in tier:
            graph.position(vertex)
            if numbers.setdefault(vertex, number) != number:
                problem = f"{show(vertex)} is in two tiers, {numbers[vertex]} and {number}"
                raise GraphError(f"{problem}: keep it in one", [vertex])
    return numbers


def require_adjacent(graph: PDAG, arrows: Iterable[Edge]) -> None:
    """No extension has an arrow between vertices that the graph does not join."""
    for a, b in arrows:
        if not graph.adjacent(a, b):
            problem = f"the graph does not join {show(a)} and {show(b)}"
            error = NoExtensionError(
                f"{problem}: they are not adjacent, so that arrow cannot be required", [a, b]
            )
            error.conflict = (Statement("require", a, b),)
            raise error


def statements_behind(demands: Demands, arrows: Iterable[Edge]) -> list[Statement]:
    """The statements that demand these arrows, in the order in which they were given."""
    chosen = set(arrows)
    return [
        Statement(kind, b, a) if kind == "forbid" else Statement(kind, a, b)
        for (a, b), kind in demands.items()
        if (a, b) in chosen
    ]


def conflict_error(
    conflict: Sequence[Statement],
    witness: Iterable[Vertex],
    smallest: bool = True,
    wording: Mapping[Statement, str] | None = None,
) -> NoExtensionError:
    """`wording` has the user's own words for statements that came from a file."""
    only_required = all(statement.kind == "require" for statement in conflict)
    problem = "has all the required arrows" if only_required else "meets the knowledge"
    shown = [(wording or {}).get(statement, str(statement)) for statement in conflict[:_MOST_SHOWN]]
    if len(conflict) > _MOST_SHOWN:
        shown.append(f"and {len(conflict) - _MOST_SHOWN:,} more")
    if len(conflict) == 1:
        verdict = "The graph rules out this statement"
    elif smallest:
        verdict = f"These {len(conflict):,} statements conflict, and no fewer do"
    else:
        verdict = (
            f"These {len(conflict):,} statements conflict and none is spare, but a smaller set may exist"
        )
    error = NoExtensionError(f"no consistent extension {problem}. {verdict}: {'; '.join(shown)}", witness)
    error.conflict, error.smallest = tuple(conflict), smallest
    return error
