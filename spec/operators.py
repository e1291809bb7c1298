"""The six operator types, and what an engine says about one operator."""

from collections.abc import Mapping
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


# Each family of operators, as pairs of types that undo each other.
FAMILIES: dict[str, tuple[tuple[type[Operator], type[Operator]], ...]] = {
    "perfect": ((InsertU, DeleteU), (InsertD, DeleteD), (MakeV, RemoveV)),
}
OPPOSITES = {a: b for family in FAMILIES.values() for pair in family for a, b in (pair, pair[::-1])}
OPERATOR_TYPES: tuple[type[Operator], ...] = tuple(kind for pair in FAMILIES["perfect"] for kind in pair)

O = TypeVar("O", bound=Operator)  # noqa: E741


def unchecked(kind: type[O], vertices: tuple[Vertex, ...]) -> O:
    """An operator from vertices already known to be right, for listing millions of them."""
    operator = object.__new__(kind)
    _set_vertices(operator, vertices)
    return operator


@dataclass(frozen=True)
class Explanation:
    """An engine's verdict on one operator. A condition on the result is None when there is no result."""

    valid: bool
    perfect: bool
    conditions: Mapping[str, bool | None]
    result: PDAG | None
