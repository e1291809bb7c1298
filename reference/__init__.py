"""The definitions, computed naively, for a reader with the specification open.

It satisfies `cpdagkit.spec.Engine`, as `cpdagkit.fast` does, and also offers the definitions behind that.
Nothing here is cached, and every result is found by modifying, extending and completing.
"""

from cpdagkit.reference.classes.characterisation import find_defect, is_cpdag
from cpdagkit.reference.classes.comparison import compare
from cpdagkit.reference.classes.completion import complete
from cpdagkit.reference.classes.equivalence import equivalent, find_difference
from cpdagkit.reference.classes.listing import classes, consistent_extensions, shared_graph
from cpdagkit.reference.classes.members import class_size, members
from cpdagkit.reference.classes.separation import find_open_path, separated
from cpdagkit.reference.graphs.extension import extend
from cpdagkit.reference.graphs.extensions import count_extensions, extensions
from cpdagkit.reference.graphs.orientation import orient
from cpdagkit.reference.graphs.vocabulary import is_strongly_protected, v_structures
from cpdagkit.reference.operators.application import apply, candidates, modified_graph
from cpdagkit.reference.operators.ges import ges_apply, ges_explain, ges_moves
from cpdagkit.reference.operators.perfect import count_moves, count_moves_by_type, explain, moves
from cpdagkit.reference.operators.published import published_dd2, published_id3, published_iu3
from cpdagkit.reference.samplers import estimate, exact_chain, independent_draws

__all__ = [
    "apply",
    "candidates",
    "class_size",
    "classes",
    "compare",
    "complete",
    "consistent_extensions",
    "count_extensions",
    "count_moves",
    "count_moves_by_type",
    "equivalent",
    "estimate",
    "exact_chain",
    "explain",
    "extend",
    "extensions",
    "find_defect",
    "find_difference",
    "find_open_path",
    "ges_apply",
    "ges_explain",
    "ges_moves",
    "independent_draws",
    "is_cpdag",
    "is_strongly_protected",
    "members",
    "modified_graph",
    "moves",
    "orient",
    "published_dd2",
    "published_id3",
    "published_iu3",
    "separated",
    "shared_graph",
    "v_structures",
]
