"""The whole-graph functions on every graph, cyclic and unextendable ones included.

What is right comes from listing each graph's consistent extensions, with no algorithm.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

import numpy as np

from cpdagkit.fast.probe import Whole
from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Completed, Integers, Mask, Rows
from cpdagkit.verification.checker.enumeration import classes_on, keys, transposed
from cpdagkit.verification.claims.batch import Subject, over_graphs, owners
from cpdagkit.verification.claims.claim import Claim, Setting, Suite, Tally, total
from cpdagkit.verification.claims.parts import parts, skeletons_of

# For rows of several words: the number of vertices, and the positions of those that have edges.
_PLACINGS = ((128, (63, 64, 0, 127, 1)), (321, (320, 64, 191, 0, 255)), (200, (130, 129, 63, 199, 31)))
_SAMPLED_FROM, _STRIDE = 5, 101


class Graphs(Subject):
    """Every way to mark the edges of some skeletons, with the right answers. Zeros stand for no answer."""

    def __init__(self, setting: Setting, skeletons: Rows) -> None:
        super().__init__(setting, markings(skeletons))
        self._classes = classes = classes_on(skeletons)
        self._skeletons = keys(classes.cpdags | transposed(classes.cpdags))
        self._dags = keys(classes.dags)
        self._dag_class = owners(classes.starts)
        # A consistent extension has the graph's skeleton and v-structures, so it is in this class.
        self._class = _find(bulk.patterns(self.graphs)[0], bulk.patterns(classes.cpdags)[0])
        self.orientation = self._marks_of_extensions(classes.starts)
        self.extendable: Mask = (self.orientation != 0).any(axis=1) | (self.graphs == 0).all(axis=1)
        self.completion = classes.cpdags[self._class] * self.extendable[:, None]
        self.is_cpdag: Mask = self.extendable & bulk.same(self.graphs, self.completion)

    @cached_property
    def fast(self) -> Whole:
        return self.setting.probe.whole(self.graphs)

    @cached_property
    def checker(self) -> Completed:
        return bulk.complete(self.graphs)

    def extensions(self, i: int) -> list[list[int]]:
        """The consistent extensions of graph i, which must have some."""
        members = self._classes.members(self._class[i])
        found: list[list[int]] = members[(members & ~self.graphs[i] == 0).all(axis=1)].tolist()
        return found

    def rivals(self, i: int) -> Rows:
        """The CPDAGs of the other classes on the skeleton of graph i, which must have an extension."""
        others = self._skeletons == self._skeletons[self._class[i]]
        others[self._class[i]] = False
        found: Rows = self._classes.cpdags[others]
        return found

    @implements("consistent-extension")
    def is_extension(self, dags: Rows, chosen: slice = slice(None)) -> Mask:
        """Whether each chosen graph that has a consistent extension has the one given."""
        found = _find(keys(dags), self._dags)
        within = (dags & ~self.graphs[chosen] == 0).all(axis=1)
        in_the_class = (found >= 0) & (self._dag_class[found] == self._class[chosen])
        right: Mask = (in_the_class & within) | ~self.extendable[chosen]
        return right

    def _marks_of_extensions(self, starts: Integers) -> Rows:
        graphs, marks = keys(self.graphs), np.zeros(len(self.graphs), np.int64)
        sizes = np.where(self._class >= 0, np.diff(starts)[self._class], 0)
        trying = np.arange(len(graphs))
        for rank in range(sizes.max()):
            trying = trying[sizes[trying] > rank]
            dags = self._dags[starts[self._class[trying]] + rank]
            has_the_arrows = dags & ~graphs[trying] == 0
            marks[trying] |= dags * has_the_arrows
        p = self.graphs.shape[1]
        shifts, one_row = p * np.arange(p), (1 << p) - 1
        return np.asarray((marks[:, None] >> shifts) & one_row, np.uint16)


def _find(wanted: Integers, among: Integers) -> Integers:
    """The index of each wanted value, or -1."""
    order = np.argsort(among)
    near = order[np.searchsorted(among, wanted, sorter=order) % len(among)]
    return np.where(among[near] == wanted, near, -1)


def markings(skeletons: Rows) -> Rows:
    """Every graph on these skeletons."""
    graphs = skeletons
    for a, b in combinations(range(skeletons.shape[1]), 2):
        forwards = graphs[graphs[:, a] >> b & 1 == 1]
        backwards = forwards.copy()
        forwards[:, b] ^= 1 << a
        backwards[:, a] ^= 1 << b
        graphs = np.concatenate([graphs, forwards, backwards])
    return graphs


def _subjects(setting: Setting, part: str) -> Iterator[Graphs]:
    yield Graphs(setting, skeletons_of(setting.p, part))


def _extension(s: Graphs) -> Tally:
    right = [
        (said.extendable == s.extendable) & s.is_extension(said.extension) for said in (s.fast, s.checker)
    ]
    return over_graphs(s.graphs, ~(right[0] & right[1]))


def _completion(s: Graphs) -> Tally:
    right = bulk.same(s.fast.completion, s.completion) & bulk.same(s.checker.completion, s.completion)
    return over_graphs(s.graphs, ~right)


def _orientation(s: Graphs) -> Tally:
    return over_graphs(s.graphs, ~bulk.same(s.fast.orientation, s.orientation))


def _characterisation(s: Graphs) -> Tally:
    return over_graphs(
        s.graphs, (s.fast.is_cpdag != s.is_cpdag) | (bulk.is_essential(s.graphs) != s.is_cpdag)
    )


def _scattered(s: Graphs) -> Tally:
    p, tallies = s.setting.p, []
    for first, (size, places) in enumerate(_PLACINGS):
        chosen = slice(first, None, _STRIDE) if p >= _SAMPLED_FROM else slice(None)
        said = s.setting.probe.whole(s.graphs[chosen], np.array(places[:p], np.int32), size)
        right = (said.extendable == s.extendable[chosen]) & s.is_extension(said.extension, chosen)
        right &= bulk.same(said.completion, s.completion[chosen])
        right &= bulk.same(said.orientation, s.orientation[chosen])
        right &= said.is_cpdag == s.is_cpdag[chosen]
        note = f"with its vertices at the positions {list(places[:p])} among {size}"
        tallies.append(over_graphs(s.graphs[chosen], ~right, note))
    return total(tallies)


_SCATTERED = Claim(
    "fast-scattered-graphs",
    "Extension, completion, orienting and the CPDAG test are also right among 128 to 321 vertices.",
    _scattered,
    about="code",
    up_to=5,
    sample=(_SAMPLED_FROM, f"one graph in {_STRIDE} for each placing"),
)


def graphs_suite(*more: Claim[Graphs]) -> Suite[Graphs]:
    claims = [
        Claim(name, statement, check, about="both", up_to=5, command=command)
        for name, statement, check, command in (
            (
                "extension",
                "Extension finds a consistent extension whenever there is one.",
                _extension,
                "extend",
            ),
            (
                "pdag-completion",
                "Completion gives the CPDAG of a graph's extensions.",
                _completion,
                "complete",
            ),
            (
                "orientation",
                "Orienting directs the edges on which all extensions agree.",
                _orientation,
                "orient",
            ),
            ("characterisation", "The CPDAG test accepts exactly the CPDAGs.", _characterisation, "check"),
        )
    ]
    scope = "every labelled graph, with or without a cycle or an extension"
    return Suite(
        "graphs", lambda p: scope, parts, _subjects, [*claims, _SCATTERED, *more], judge="listed DAGs"
    )
