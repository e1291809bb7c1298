"""The JSON answer of each graph command, shared by the command line and the server."""

from cpdagkit._answers.classes import check, compare, complete, equivalent, members, separated, size
from cpdagkit._answers.graphs import count_extensions, extend, extensions, orient
from cpdagkit._answers.operators import apply, count_moves, ges_apply, ges_moves, moves
from cpdagkit._answers.values import DEFAULT_MEMBERS, Answer, json_text

__all__ = [
    "DEFAULT_MEMBERS",
    "Answer",
    "apply",
    "check",
    "compare",
    "complete",
    "count_extensions",
    "count_moves",
    "equivalent",
    "extend",
    "extensions",
    "ges_apply",
    "ges_moves",
    "json_text",
    "members",
    "moves",
    "orient",
    "separated",
    "size",
]
