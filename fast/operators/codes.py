"""An operator as one integer. Sorting the integers lists the operators by type and then by position."""

from cpdagkit.fast.runtime import jit

INSERT_U, DELETE_U, INSERT_D, DELETE_D, MAKE_V, REMOVE_V = range(6)
NO_OPERATOR = -1

BITS = 17
_VERTEX = 2**BITS - 1


@jit.inline
def encode(kind: int, x: int, z: int, y: int) -> int:
    """z is the collider, or 0 if there is none."""
    return ((kind << BITS | x) << BITS | z) << BITS | y


@jit.inline
def decode(operator: int) -> tuple[int, int, int, int]:
    kind, x, z = operator >> 3 * BITS, operator >> 2 * BITS, operator >> BITS
    return kind, x & _VERTEX, z & _VERTEX, operator & _VERTEX
