"""The names and numbers of the wire protocol, which protocol.md specifies."""

from collections.abc import Callable
from typing import Any, NamedTuple

from cpdagkit.spec.errors import FormatError
from cpdagkit.spec.json_values import (
    _names,
    edges_from_json,
    ges_operator_from_json,
    graph_from_json,
    operator_from_json,
)

PROTOCOL_VERSION = 1

# Each graph method with its required parameters, and then its optional ones.
METHODS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "complete": (("graph",), ()),
    "extend": (("graph",), ()),
    "orient": (("graph",), ("require", "forbid", "tiers")),
    "check": (("graph",), ()),
    "equivalent": (("graph", "other"), ()),
    "moves": (("graph",), ("max_edges",)),
    "apply": (("graph", "operator"), ("max_edges",)),
    "size": (("graph",), ()),
    "members": (("graph",), ("limit",)),
    "extensions": (("graph",), ("limit",)),
    "count_extensions": (("graph",), ()),
    "compare": (("graph", "other"), ()),
    "separated": (("graph", "x", "y"), ("given",)),
    "ges_moves": (("graph",), ()),
    "ges_apply": (("graph", "operator"), ()),
    "learn": (("vertices", "independences", "covariance"), ()),
}
# Those that `vectors` writes unless it is asked for all.
BASIC_METHODS = tuple(METHODS)[:9]
# `learn` is only asked of other programs.
SERVED_METHODS = tuple(method for method in METHODS if method != "learn")
# An audit sends these only to a program that lists them under "parameters".
OPT_IN_PARAMETERS = ("forbid", "tiers")
# What a program may list under "omits", by the methods that it bears on.
OMITTABLE: dict[str, tuple[str, ...]] = {
    "orient": ("require",),
    "moves": ("max_edges",),
    "apply": ("max_edges", "perfect", "conditions"),
    "members": ("limit",),
    "extensions": ("limit",),
    "compare": ("differences", "adjacencies", "arrows"),
    "separated": ("path",),
    "ges_moves": ("Insert", "Delete", "Turn"),
    "ges_apply": ("Insert", "Delete", "Turn", "conditions", "valid"),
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
    return Strength(0.08, 10_000) if vertices <= 5 else Strength(0.02, 100_000)


def parameter_from_json(method: str, key: str, value: Any) -> Any:
    """The argument that a parameter stands for. A number is checked by the function that takes it."""
    if key == "operator":
        return ges_operator_from_json(value) if method == "ges_apply" else operator_from_json(value)
    return _READERS[key](value) if key in _READERS else value


def _tiers_from_json(value: object) -> list[list[str | int]]:
    if not isinstance(value, list):
        raise FormatError(f'"tiers" must be a list of lists of names, earliest first, not {value!r:.60}')
    return [_names("tiers", tier) for tier in value]


_READERS: dict[str, Callable[[Any], Any]] = {
    "graph": graph_from_json,
    "other": graph_from_json,
    "require": lambda value: edges_from_json("require", value),
    "forbid": lambda value: edges_from_json("forbid", value),
    "tiers": _tiers_from_json,
    "x": lambda value: _names("x", [value])[0],
    "y": lambda value: _names("y", [value])[0],
    "given": lambda value: _names("given", value),
}
