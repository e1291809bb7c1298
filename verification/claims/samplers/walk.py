"""One space, its perfect operators, and the compiled samplers on it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import comb
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker.bulk import Integers
from cpdagkit.verification.claims.claim import Example, Setting, Tally
from cpdagkit.verification.claims.oracles import Probe
from cpdagkit.verification.claims.samplers.matrix import Matrix
from cpdagkit.verification.claims.samplers.moves import Moves, describe, moves_of

T = TypeVar("T")


class Walk:
    """The states of a space, the operators that apply, and the perfect ones, as numbers in `moves`."""

    def __init__(self, moves: Moves, space: Space, probe: Probe) -> None:
        self.moves, self.space, self.probe = moves, space, probe
        inside = moves.inside(space)
        self.states = np.flatnonzero(inside)
        self.applicable = np.flatnonzero(inside[moves.source])
        chosen = self.applicable
        self.perfect = chosen[moves.perfect[chosen] & moves.within_limits(space, chosen)]
        self._kept: dict[Callable[[Walk], Any], Any] = {}

    def once(self, compute: Callable[["Walk"], T]) -> T:
        """`compute(self)`, kept for the other claims that need it."""
        if compute not in self._kept:
            self._kept[compute] = compute(self)
        kept: T = self._kept[compute]
        return kept

    def tally(self, cases: Integers, wrong: Integers, note: str) -> Tally:
        """Tally states. `wrong` counts only among `cases`."""
        failing = np.intersect1d(cases, wrong)
        if not len(failing):
            return Tally(len(cases))
        graph, note = tuple(self.moves.graphs[failing[0]].tolist()), f"in {describe(self.space)}, {note}"
        return Tally(len(cases), len(failing), Example(graph, (), note, self.space.max_edges))

    def compare_step(self, method: str, matrix: Matrix, scale: int, weights: NDArray[np.float64]) -> Tally:
        """Run the compiled step on every sequence of choices. `matrix` / `scale` are the right chances."""
        # A new chain has no levels yet. Each state with room for an edge is in spaces of both sorts.
        levels = self.space.most_edges % 2 == 0
        found = self.probe.step_outcomes(self.moves.graphs[self.states], self.space, method, levels)
        sources, results, numerators, denominators, given = found
        rows = self.states[sources]
        chances, remainders = np.divmod(numerators * scale, np.maximum(denominators, 1))
        wrong = matrix.rows_unlike(Matrix(rows, self.moves.find(results), chances))
        wrong = np.union1d(wrong, rows[(remainders != 0) | (denominators < 1) | (given != weights[rows])])
        return self.tally(
            self.states, wrong, f"the compiled {method} step has a wrong result, chance or weight"
        )


def walk_parts(p: int) -> Sequence[str]:
    return [*map(str, range(comb(p, 2), -1, -1)), "other"]


def walks(setting: Setting, part: str) -> Iterator[Walk]:
    spaces = other_spaces(setting.p) if part == "other" else [Space(setting.p, int(part))]
    return (Walk(moves_of(setting.p), space, setting.probe) for space in spaces)


def other_spaces(p: int) -> list[Space]:
    """A degree limit, a set of allowed pairs, and all three limits together."""
    pairs = list(combinations(range(p), 2))
    return [
        Space(p, None, max(p - 3, 1)),
        Space(p, None, None, frozenset(pairs) - frozenset(pairs[::3])),
        Space(p, p, max(p - 2, 1), frozenset(pairs) - frozenset(pairs[1::5])),
    ]
