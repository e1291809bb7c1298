"""The public graph functions, each a call to the engine chosen."""

from cpdagkit._api.classes import (
    class_size,
    compare,
    complete,
    equivalent,
    find_defect,
    find_difference,
    find_open_path,
    is_cpdag,
    members,
    random_member,
    separated,
)
from cpdagkit._api.engines import EngineName, get_engine
from cpdagkit._api.graphs import count_extensions, extend, extensions, orient, random_extension
from cpdagkit._api.operators import apply, count_moves, explain, ges_apply, ges_explain, ges_moves, moves

__all__ = [
    "EngineName",
    "apply",
    "class_size",
    "compare",
    "complete",
    "count_extensions",
    "count_moves",
    "equivalent",
    "explain",
    "extend",
    "extensions",
    "find_defect",
    "find_difference",
    "find_open_path",
    "ges_apply",
    "ges_explain",
    "ges_moves",
    "get_engine",
    "is_cpdag",
    "members",
    "moves",
    "orient",
    "random_extension",
    "random_member",
    "separated",
]
