"""The local algorithms, compiled with numba. The module satisfies `cpdagkit.spec.Engine`."""

from cpdagkit.fast.classes.api import complete, equivalent, find_defect, find_difference, is_cpdag
from cpdagkit.fast.classes.comparison import compare
from cpdagkit.fast.classes.extensions import count_extensions, extensions, random_extension
from cpdagkit.fast.classes.members import class_size, members, random_member
from cpdagkit.fast.classes.separation import find_open_path, separated
from cpdagkit.fast.graphs.api import extend, orient
from cpdagkit.fast.operators.api import apply, count_moves, count_moves_by_type, explain, moves
from cpdagkit.fast.operators.ges_api import ges_apply, ges_explain, ges_moves

__all__ = [
    "apply",
    "class_size",
    "compare",
    "complete",
    "count_extensions",
    "count_moves",
    "count_moves_by_type",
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
    "is_cpdag",
    "members",
    "moves",
    "orient",
    "random_extension",
    "random_member",
    "separated",
]
