"""Machine operations that numba lacks, each as plain Python with its compiled twin beneath it.

Kernels hold bare pointers, not arrays: those cost no reference counts and one register each. As plain Python
they hold memory views, so a run with NUMBA_DISABLE_JIT=1 checks the bounds.
"""

from collections.abc import Callable, Iterator
from typing import Any, Protocol, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.extending import intrinsic, lower_builtin, models, register_model

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")


class Ints(Protocol):
    def __getitem__(self, index: int, /) -> int: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...


class Floats(Protocol):
    def __getitem__(self, index: int, /) -> float: ...
    def __setitem__(self, index: int, value: float, /) -> None: ...


def _compiled_as(typer: Callable[..., Any]) -> Callable[[F], F]:
    def choose(plain: F) -> F:
        return plain if numba.config.DISABLE_JIT else cast(F, intrinsic(typer))

    return choose


def _bare_type(kind: Any) -> Any:
    if isinstance(kind, types.Array):
        return types.CPointer(kind.dtype)
    if isinstance(kind, types.BaseNamedTuple):
        return types.BaseTuple.from_types([_bare_type(member) for member in kind], kind.instance_class)
    return kind


def _bare_value(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.Array):
        return context.make_array(kind)(context, builder, value).data
    if isinstance(kind, types.BaseNamedTuple):
        members = zip(kind, cgutils.unpack_tuple(builder, value), strict=True)
        return context.make_tuple(
            builder, _bare_type(kind), [_bare_value(context, builder, *m) for m in members]
        )
    return value


def _bare(typing: Any, kind: Any) -> Any:
    return _bare_type(kind)(kind), lambda context, builder, _, args: _bare_value(
        context, builder, kind, *args
    )


@_compiled_as(_bare)
def bare(value: T) -> T:
    """A flat array, or a named tuple of them, as pointers. The caller must keep the arrays alive."""
    if isinstance(value, np.ndarray):
        return cast(T, value.data)
    if isinstance(value, tuple):
        return type(value)(*map(bare, value))
    return value


def _on_words(emit: Callable[..., Any]) -> Callable[..., Any]:
    def typer(typing: Any, a: Any, b: Any) -> Any:
        return types.int64(types.int64, types.int64), lambda context, builder, _, args: emit(builder, *args)

    return typer


def _signed(word: int) -> int:
    return (word + 2**63) % 2**64 - 2**63


def _high_product(builder: Any, a: Any, b: Any) -> Any:
    wide = ir.IntType(128)
    product = builder.mul(builder.zext(a, wide), builder.zext(b, wide))
    return builder.trunc(builder.lshr(product, wide(64)), a.type)


@_compiled_as(_on_words(lambda builder, a, b: builder.add(a, b)))
def wrapping_sum(a: int, b: int) -> int:
    return _signed(a + b)


@_compiled_as(_on_words(lambda builder, a, b: builder.mul(a, b)))
def wrapping_product(a: int, b: int) -> int:
    return _signed(a * b)


@_compiled_as(_on_words(_high_product))
def high_product(a: int, b: int) -> int:
    """The upper 64 bits of the unsigned product."""
    return _signed((a % 2**64) * (b % 2**64) >> 64)


@_compiled_as(_on_words(lambda builder, a, b: builder.shl(a, b)))
def shifted_left(word: int, places: int) -> int:
    return _signed(word << places)


@_compiled_as(_on_words(lambda builder, a, b: builder.lshr(a, b)))
def shifted_right(word: int, places: int) -> int:
    return _signed(word % 2**64 >> places)


def _ones(typing: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, _, args: builder.ctpop(*args)


@_compiled_as(_ones)
def ones(word: int) -> int:
    return (word % 2**64).bit_count()


# A ring is a circular list inside one int32 array. Each node has these three fields.
NEXT, PREVIOUS, VALUE = 0, 1, 2


class _Cursor(types.SimpleIteratorType):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("ring_cursor", types.int64)


class _Ring(types.SimpleIterableType):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("ring", _Cursor())


def _define_layout(kind: type, **more: Any) -> None:
    members = [("links", types.CPointer(types.int32)), ("head", types.int64), *more.items()]
    register_model(kind)(lambda manager, instance: models.StructModel(manager, instance, members))


def _field(builder: Any, links: Any, node: Any, field: int) -> Any:
    return builder.sext(builder.load(builder.gep(links, [builder.add(node, node.type(field))])), node.type)


def _start(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    given = context.make_helper(builder, _Ring(), args[0])
    cursor = context.make_helper(builder, _Cursor())
    cursor.links, cursor.head = given.links, given.head
    cursor.node = cgutils.alloca_once_value(builder, _field(builder, given.links, given.head, NEXT))
    return cursor._getvalue()


def _advance(context: Any, builder: Any, signature: Any, args: Any, result: Any) -> None:
    cursor = context.make_helper(builder, _Cursor(), args[0])
    node = builder.load(cursor.node)
    result.set_valid(builder.icmp_signed("!=", node, cursor.head))
    result.yield_(_field(builder, cursor.links, node, VALUE))
    builder.store(_field(builder, cursor.links, node, NEXT), cursor.node)


_define_layout(_Ring)
_define_layout(_Cursor, node=types.EphemeralPointer(types.int64))
lower_builtin("getiter", _Ring)(_start)
lower_builtin("iternext", _Cursor)(imputils.iternext_impl(imputils.RefType.UNTRACKED)(_advance))


def _ring(typing: Any, links: Any, head: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        made = context.make_helper(builder, _Ring())
        made.links, made.head = args
        return made._getvalue()

    return _Ring()(links, types.int64), emit


@_compiled_as(_ring)
def ring(links: Ints, head: int) -> Iterator[int]:
    """The values in a ring. The loop's body may unlink the current node, but no other node of this ring."""
    node = links[head + NEXT]
    while node != head:
        value, node = links[node + VALUE], links[node + NEXT]
        yield value


class _BitCursor(types.SimpleIteratorType):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("bit_cursor", types.int64)


register_model(_BitCursor)(
    lambda manager, instance: models.StructModel(
        manager, instance, [("left", types.EphemeralPointer(types.int64)), ("base", types.int64)]
    )
)
lower_builtin("getiter", _BitCursor)(lambda context, builder, signature, args: args[0])


def _next_bit(context: Any, builder: Any, signature: Any, args: Any, result: Any) -> None:
    cursor = context.make_helper(builder, _BitCursor(), args[0])
    word = builder.load(cursor.left)
    result.set_valid(builder.icmp_signed("!=", word, word.type(0)))
    result.yield_(builder.add(cursor.base, builder.cttz(word, cgutils.false_bit)))
    builder.store(builder.and_(word, builder.sub(word, word.type(1))), cursor.left)


lower_builtin("iternext", _BitCursor)(imputils.iternext_impl(imputils.RefType.UNTRACKED)(_next_bit))


def _vertices_in(typing: Any, word: Any, k: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        cursor = context.make_helper(builder, _BitCursor())
        cursor.left = cgutils.alloca_once_value(builder, args[0])
        cursor.base = builder.shl(args[1], args[1].type(6))
        return cursor._getvalue()

    return _BitCursor()(types.int64, types.int64), emit


@_compiled_as(_vertices_in)
def vertices_in(word: int, k: int) -> Iterator[int]:
    """The members of word k of a set, in increasing order."""
    word %= 2**64
    while word:
        yield 64 * k + (word & -word).bit_length() - 1
        word &= word - 1
