"""The names and numbers of the wire protocol, which protocol.md specifies."""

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
