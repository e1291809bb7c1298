"""The names and numbers of the wire protocol, which protocol.md specifies."""

from typing import NamedTuple

PROTOCOL_VERSION = 1

# Each graph method with its required parameters, and then its optional ones.
METHODS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "complete": (("graph",), ()),
    "extend": (("graph",), ()),
    "orient": (("graph",), ("require",)),
    "check": (("graph",), ()),
    "equivalent": (("graph", "other"), ()),
    "moves": (("graph",), ("max_edges",)),
    "apply": (("graph", "operator"), ("max_edges",)),
    "size": (("graph",), ()),
    "members": (("graph",), ("limit",)),
}

PARSE_ERROR = -32700
INVALID_REQUEST = -32600
METHOD_NOT_FOUND = -32601
REFUSED = -32602
INTERNAL_ERROR = -32603


class Strength(NamedTuple):
    """For `learn`: the least size of a non-zero partial correlation, and enough rows of data to see it."""

    correlation: float
    rows: int


def strength(vertices: int) -> Strength:
    return Strength(0.05, 10_000) if vertices <= 5 else Strength(0.02, 100_000)
