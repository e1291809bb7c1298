"""The two families of operators, and what an engine says about one operator."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NoReturn, TypeVar

from cpdagkit.spec.errors import OperatorError
from cpdagkit.spec.graphs import PDAG, Vertex
from cpdagkit.spec.names import show
from cpdagkit.spec.rules import implements


@implements("operator")
class Operator:
    """A change to one or two edges. A symmetric operator equals itself with its vertices reversed."""

    __slots__ = ("vertices",)
    vertices: tuple[Vertex, ...]
    arity: ClassVar[int] = 2
    conditions: ClassVar[tuple[str, ...]]
    _form: ClassVar[str]
    _symmetric: ClassVar[bool] = True

    def __init__(self, *vertices: Vertex) -> None:
        name, wanted = type(self).__name__, self.arity
        try:
            distinct = len(set(vertices))
        except TypeError:
            raise OperatorError(f"{name} takes hashable vertices, not {vertices!r}") from None
        if len(vertices) != wanted or distinct != wanted:
            given = ", ".join(map(show, vertices)) or "none"
            raise OperatorError(f"{name} takes {wanted} different vertices, and was given {given}", vertices)
        _set_vertices(self, vertices)

    def opposite(self) -> "Operator":
        """The operator on the same vertices that undoes this one."""
        return OPPOSITES[type(self)](*self.vertices)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Operator):
            return NotImplemented
        return type(self) is type(other) and (
            self.vertices == other.vertices or (self._symmetric and self.vertices == other.vertices[::-1])
        )

    def __hash__(self) -> int:
        backwards = hash(self.vertices[::-1]) if self._symmetric else 0
        return hash((type(self).__name__, hash(self.vertices) + backwards))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self.vertices))})"

    def __str__(self) -> str:
        return f"{type(self).__name__} {self._form.format(*map(show, self.vertices))}"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.vertices

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an operator is immutable")


_set_vertices = vars(Operator)["vertices"].__set__


class InsertU(Operator):
    """InsertU(x, y) adds x − y."""

    __slots__ = ()
    conditions = ("iu1", "iu2", "iu3")
    _form = "{} -- {}"


class DeleteU(Operator):
    """DeleteU(x, y) removes x − y."""

    __slots__ = ()
    conditions = ("du1",)
    _form = "{} -- {}"


class InsertD(Operator):
    """InsertD(x, y) adds x → y."""

    __slots__ = ()
    conditions = ("id1", "id2", "id3")
    _form = "{} -> {}"
    _symmetric = False


class DeleteD(Operator):
    """DeleteD(x, y) removes x → y."""

    __slots__ = ()
    conditions = ("dd1", "dd2")
    _form = "{} -> {}"
    _symmetric = False


class MakeV(Operator):
    """MakeV(x, z, y) turns x − z − y into x → z ← y."""

    __slots__ = ()
    conditions = ("mv1",)
    arity = 3
    _form = "{} -> {} <- {}"


class RemoveV(Operator):
    """RemoveV(x, z, y) turns x → z ← y into x − z − y."""

    __slots__ = ()
    conditions = ("rv1", "rv2", "rv3")
    arity = 3
    _form = "{} -> {} <- {}"


@implements("ges-operator")
class GESOperator(Operator):
    """A change to one arrow of a member of the class. `set` holds neighbours of y, and says which members.

    >>> Insert("x", "y", ["a", "b"]) == Insert("x", "y", {"b", "a"})
    True
    """

    __slots__ = ("set",)
    set: tuple[Vertex, ...]
    _symmetric = False

    def __init__(self, x: Vertex, y: Vertex, set: Iterable[Vertex] = ()) -> None:
        super().__init__(x, y)
        name = type(self).__name__
        problem = f"the set of {name} is a list of vertices, such as ['a'], not {set!r:.60}"
        # A name would otherwise pass as the set of its letters.
        if isinstance(set, str | bytes):
            raise OperatorError(problem)
        try:
            chosen = tuple(dict.fromkeys(set))
        except TypeError:
            raise OperatorError(problem) from None
        for end in (x, y):
            if end in chosen:
                raise OperatorError(f"the set of {name} cannot hold {show(end)}, one of its two ends", [end])
        _set_set(self, chosen)

    def opposite(self) -> NoReturn:
        raise OperatorError(f"{self} has no fixed opposite: the set of what undoes it depends on the graph")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GESOperator):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        arguments = [*self.vertices, list(self.set)] if self.set else self.vertices
        return f"{type(self).__name__}({', '.join(map(repr, arguments))})"

    def __str__(self) -> str:
        x, y = map(show, self.vertices)
        return f"{type(self).__name__} {x} -> {y} {{{', '.join(map(show, self.set))}}}"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*self.vertices, self.set)

    def _identity(self) -> tuple[Any, ...]:
        return type(self).__name__, self.vertices, frozenset(self.set)


_set_set = vars(GESOperator)["set"].__set__


class Insert(GESOperator):
    """Insert(x, y, T) adds x → y, with T and the neighbours of y that are adjacent to x pointing to y."""

    __slots__ = ()
    conditions = ("clique", "paths")


class Delete(GESOperator):
    """Delete(x, y, H) removes x → y or x − y, with y pointing to H."""

    __slots__ = ()
    conditions = ("clique",)


class Turn(GESOperator):
    """Turn(x, y, C) makes x → y out of x ← y or x − y, with C pointing to y."""

    __slots__ = ()
    conditions = ("clique", "paths", "changes")


# Each family of operators, as pairs of types that undo each other.
FAMILIES: dict[str, tuple[tuple[type[Operator], type[Operator]], ...]] = {
    "perfect": ((InsertU, DeleteU), (InsertD, DeleteD), (MakeV, RemoveV)),
    "ges": ((Insert, Delete), (Turn, Turn)),
}
OPPOSITES = {a: b for family in FAMILIES.values() for pair in family for a, b in (pair, pair[::-1])}
OPERATOR_TYPES: tuple[type[Operator], ...] = tuple(kind for pair in FAMILIES["perfect"] for kind in pair)
GES_TYPES: tuple[type[GESOperator], ...] = (Insert, Delete, Turn)

O = TypeVar("O", bound=Operator)  # noqa: E741


def unchecked(kind: type[O], vertices: tuple[Vertex, ...]) -> O:
    """An operator from vertices already known to be right, for listing millions of them."""
    operator = object.__new__(kind)
    _set_vertices(operator, vertices)
    return operator


def unchecked_ges(kind: type[GESOperator], ends: tuple[Vertex, ...], set: tuple[Vertex, ...]) -> GESOperator:
    operator = object.__new__(kind)
    _set_vertices(operator, ends)
    _set_set(operator, set)
    return operator


@dataclass(frozen=True)
class Explanation:
    """An engine's verdict on one operator. A condition on the result is None when there is no result."""

    valid: bool
    perfect: bool
    conditions: Mapping[str, bool | None]
    result: PDAG | None


@dataclass(frozen=True)
class GESExplanation:
    """An engine's verdict on one GES operator, which is valid when all its conditions hold."""

    valid: bool
    conditions: Mapping[str, bool]
    result: PDAG | None
