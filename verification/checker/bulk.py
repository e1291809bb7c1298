"""The checker on arrays of graphs, each a row of p masks. An operator is (type, x, y, z), with z or -1."""

from math import factorial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit.verification.checker import entries, ges
from cpdagkit.verification.checker.entries import Flags, Integers, Mask, Operators
from cpdagkit.verification.checker.graphs import Rows

__all__ = ["Completed", "Flags", "Integers", "Mask", "Operators", "Rows", "Verdicts"]
__all__ += ["acyclic_orientations", "candidates", "complete", "criteria", "is_essential", "judge", "patterns"]
__all__ += ["ges_candidates", "judge_ges", "repeats", "same"]


class Verdicts(NamedTuple):
    """The flags of `operators`, and the result of each operator, which is zeros unless it is valid."""

    flags: Flags
    results: Rows


class Completed(NamedTuple):
    """The graphs are zeros where there is no consistent extension."""

    extendable: Mask
    extension: Rows
    completion: Rows


def candidates(graphs: Rows) -> tuple[Operators, Integers]:
    """Every operator that applies, by type, x, y and z. Graph i has operators[starts[i]:starts[i + 1]]."""
    count, p = graphs.shape
    # A pair that is not adjacent has three insertions, and at most p − 2 colliders.
    operators = np.empty((count * (p + 1) * p * (p - 1) // 2, 4), np.int8)
    starts = np.zeros(count + 1, np.int64)
    entries.list_candidates(_rows(graphs), operators, starts)
    return operators[: starts[-1]], starts


def judge(graphs: Rows, operators: Operators, starts: Integers) -> Verdicts:
    found = Verdicts(
        np.zeros(len(operators), np.uint8), np.zeros((len(operators), graphs.shape[1]), np.uint16)
    )
    entries.judge(_rows(graphs), _plain(operators, np.int8), _plain(starts, np.int64), *found)
    return found


def ges_candidates(graphs: Rows) -> tuple[Operators, Integers]:
    """As `candidates`, for the GES operators, which are (type, x, y, set)."""
    if graphs.shape[1] > ges.MOST_VERTICES:
        raise AssertionError(f"the checker holds GES operators on at most {ges.MOST_VERTICES} vertices")
    starts = np.zeros(len(graphs) + 1, np.int64)
    ges.list_ges_candidates(_rows(graphs), np.empty((0, 4), np.int8), starts)
    operators = np.empty((starts[-1], 4), np.int8)
    ges.list_ges_candidates(_rows(graphs), operators, starts)
    return operators, starts


def judge_ges(
    graphs: Rows, dags: Rows, dag_starts: Integers, operators: Operators, starts: Integers
) -> Verdicts:
    """The flags of the module `ges`. Graph i has the members dags[dag_starts[i]:dag_starts[i + 1]]."""
    p = graphs.shape[1]
    found = Verdicts(np.zeros(len(operators), np.uint8), np.zeros((len(operators), p), np.uint16))
    classes = _rows(graphs), _rows(dags), _plain(dag_starts, np.int64)
    index = np.full((3, p, p, 1 << p), -1, np.int64)
    if not ges.judge_ges(*classes, _plain(operators, np.int8), _plain(starts, np.int64), index, *found):
        raise AssertionError("a member of a class fits a GES operator that is not among the candidates")
    return found


def criteria(graphs: Rows, operators: Operators, starts: Integers) -> Flags:
    """The flags of the module `criteria`."""
    flags = np.zeros(len(operators), np.uint8)
    entries.try_criteria(_rows(graphs), _plain(operators, np.int8), _plain(starts, np.int64), flags)
    return flags


def complete(graphs: Rows) -> Completed:
    extension, completion = np.zeros((2, *graphs.shape), np.uint16)
    found = Completed(np.zeros(len(graphs), np.bool_), extension, completion)
    entries.extend_and_complete(_rows(graphs), *found)
    return found


def is_essential(graphs: Rows) -> Mask:
    """Whether each graph meets the characterisation of CPDAGs."""
    essential = np.zeros(len(graphs), np.bool_)
    entries.characterise(_rows(graphs), essential)
    return essential


def patterns(graphs: Rows) -> Integers:
    """A column of two words for each graph. DAGs have equal columns exactly when they are equivalent."""
    words = np.zeros((2, len(graphs)), np.int64)
    entries.find_patterns(_rows(graphs), words)
    return words


def acyclic_orientations(skeletons: Rows) -> Rows:
    count, p = skeletons.shape
    dags = np.zeros((count * factorial(p), p), np.uint16)
    return dags[: entries.orient_acyclically(_rows(skeletons), dags)].copy()


def same(first: Rows, second: Rows) -> Mask:
    """Whether the graphs are equal, one by one."""
    if first.shape != second.shape:
        raise AssertionError(f"cannot compare graphs of shapes {first.shape} and {second.shape}")
    equal = np.zeros(len(first), np.bool_)
    entries.compare(_rows(first), _rows(second), equal)
    return equal


def repeats(graphs: Rows, groups: Integers) -> Mask:
    """Whether each graph equals an earlier one of its group. The members of a group lie together."""
    repeated = np.zeros(len(graphs), np.bool_)
    entries.find_repeats(_rows(graphs), _plain(groups, np.int64), repeated)
    return repeated


def _rows(graphs: Rows) -> Rows:
    return _plain(graphs, np.uint16)


def _plain(array: NDArray[Any], kind: type[np.integer]) -> NDArray[Any]:
    """numba would compile again for a read-only or strided array."""
    return np.require(array, kind, ["C", "W"])
