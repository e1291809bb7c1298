"""Some CPDAGs with all their candidate operators, and what each side says about them."""

from collections.abc import Callable
from typing import Any, Self, TypeVar

import numpy as np

from cpdagkit.fast.probe import Examined
from cpdagkit.verification.checker.bulk import Flags, Integers, Mask, Rows
from cpdagkit.verification.checker.enumeration import Classes, edge_counts
from cpdagkit.verification.checker.operators import INSERT_D, INSERT_U, PERFECT, VALID
from cpdagkit.verification.claims.claim import Example, Setting, Tally

T = TypeVar("T")


class Subject:
    """Some graphs to try claims on."""

    def __init__(self, setting: Setting, graphs: Rows) -> None:
        self.setting, self.p, self.graphs = setting, setting.p, graphs
        self._kept: dict[Callable[[Any], Any], Any] = {}

    def once(self, compute: Callable[[Self], T]) -> T:
        """`compute(self)`, kept for the other claims that need it."""
        if compute not in self._kept:
            self._kept[compute] = compute(self)
        kept: T = self._kept[compute]
        return kept

    def forget(self) -> None:
        """What is kept may refer back to the subject, and the cycle collector would let subjects pile up."""
        self._kept.clear()


class Batch(Subject):
    """Graph i has the candidates operators[starts[i]:starts[i + 1]], and `state` maps them back to i.

    `flags` (see `checker.operators`), `results`, `valid` and `perfect` are the oracle's, with no edge limit.
    A check works out two masks, the cases and those that are wrong, and hands them to an `over_` method.
    """

    def __init__(self, setting: Setting, classes: Classes) -> None:
        super().__init__(setting, classes.cpdags)
        self.classes, self.edges = classes, edge_counts(self.graphs)
        self.operators, self.starts = setting.oracle.candidates(self.graphs)
        self.state = owners(self.starts)
        self.kind = np.ascontiguousarray(self.operators[:, 0])
        self.inserts = (self.kind == INSERT_U) | (self.kind == INSERT_D)
        self.flags, self.results = setting.oracle.judge(self.graphs, self.operators, self.starts)
        self.valid, self.perfect = has_flag(self.flags, VALID), has_flag(self.flags, PERFECT)
        self._sizes = graph_sizes(self.graphs)

    @property
    def fast(self) -> Examined:
        """What the code under test says about the candidates."""
        return self.once(_examine)

    def over_operators(self, cases: Mask, wrong: Mask, note: str = "") -> Tally:
        """Tally masks over the candidates. `wrong` counts only among `cases`."""
        failing = np.flatnonzero(cases & wrong)
        if not len(failing):
            return Tally(int(np.count_nonzero(cases)))
        j = failing[self._sizes[self.state[failing]].argmin()]
        example = Example(tuple(self.graphs[self.state[j]].tolist()), tuple(self.operators[j].tolist()), note)
        return Tally(int(np.count_nonzero(cases)), len(failing), example)

    def over_states(self, cases: Mask, wrong: Mask, note: str = "") -> Tally:
        """Tally masks over the CPDAGs. `wrong` counts only among `cases`."""
        return over_graphs(self.graphs[cases], wrong[cases], note)

    def any_operator(self, chosen: Mask) -> Mask:
        """Whether each CPDAG has one of the chosen candidates."""
        found = np.zeros(len(self.graphs), np.bool_)
        found[self.state[chosen]] = True
        return found


def over_graphs(graphs: Rows, wrong: Mask, note: str = "") -> Tally:
    """Tally a mask over graphs, each of which is a case."""
    if not wrong.any():
        return Tally(len(graphs))
    failing = graphs[wrong]
    smallest = failing[graph_sizes(failing).argmin()]
    return Tally(len(graphs), len(failing), Example(tuple(smallest.tolist()), (), note))


def graph_sizes(graphs: Rows) -> Integers:
    """A key that orders graphs by the vertices in use, and then by their edges."""
    tails = (graphs != 0) @ (1 << np.arange(graphs.shape[1]))
    used = np.bitwise_count(tails | np.bitwise_or.reduce(graphs, axis=1))
    sizes: Integers = used.astype(np.int64) * 64 + edge_counts(graphs)
    return sizes


def has_flag(flags: Flags, flag: int) -> Mask:
    found: Mask = flags & flag != 0
    return found


def owners(starts: Integers) -> Integers:
    """For each item, the i such that it lies in starts[i]:starts[i + 1]."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def _examine(batch: Batch) -> Examined:
    return batch.setting.probe.examine(batch.graphs, batch.operators, batch.starts)
