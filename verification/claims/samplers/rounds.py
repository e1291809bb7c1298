"""The accelerated chain itself, stepped on scripted draws, and the expectation of its weights."""

import random
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from math import comb, isclose
from statistics import fmean
from typing import NamedTuple

import numpy as np

from cpdagkit.fast.probe import Scripted
from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker.enumeration import to_pdag
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally
from cpdagkit.verification.claims.oracles import beside
from cpdagkit.verification.claims.samplers.dice import end_words
from cpdagkit.verification.claims.samplers.moves import JUDGE, LARGEST, describe
from cpdagkit.verification.claims.samplers.walk import Walk, walk_parts, walks
from cpdagkit.verification.claims.samplers.weights import expected_published, unbiased_weight

_ROUND_SIZES = (2, 3, 6)
_EMPTY_ROUNDS = (0, 1, 4)


class _Script(NamedTuple):
    """Tickets that make some empty rounds and then one with `hits` perfect draws, of which `first` leads."""

    empty_rounds: int
    hits: int
    first: int
    tickets: list[int]


class Urn:
    """One state's tickets, sorted by the checker into perfect ones, other candidates, and blanks."""

    def __init__(self, walk: Walk, state: int, m: int) -> None:
        moves, self._walk, self.m = walk.moves, walk, m
        self.graph, self._random = moves.graphs[state], random.Random(state)
        perfect = walk.perfect[moves.source[walk.perfect] == state]
        targets = {moves.operators[j].tobytes(): to_pdag(moves.graphs[moves.target[j]]) for j in perfect}
        drawn = walk.probe.accelerated_candidates(self.graph[None], walk.space)
        named = dict(zip(drawn.numbers.tolist(), map(np.ndarray.tobytes, drawn.operators), strict=True))
        self.perfect, self._issued = len(perfect), int(drawn.issued[0])
        self.results = {ticket: targets[name] for ticket, name in named.items() if name in targets}
        self._misses = [ticket for ticket in named if ticket not in self.results]
        self._blanks = [ticket for ticket in range(self._issued) if ticket not in named]
        self.sound = (len(self.results), len(named)) == (self.perfect, m)

    @cached_property
    def steps(self) -> dict[tuple[bool, int], list[tuple[_Script, Scripted]]]:
        """What the chain does with each script, by whether the weights are the published ones, and by k."""
        larger = _ROUND_SIZES if len(self.graph) < LARGEST else [_ROUND_SIZES[(self.m + self.perfect) % 3]]
        sizes = [k for k in (1, *larger) if k < self.m]
        cases = [*product((False, True), sizes), (self.m > 1, self.m)]
        return {case: self._stepped(*case) for case in cases if self.sound}

    def _stepped(self, published: bool, k: int) -> list[tuple[_Script, Scripted]]:
        # αm is a half that must round up, or just short of one, or less than a half.
        alpha = min(1, self._random.choice((k - 0.5 if k > 1 else 0.25, k + 0.49)) / self.m)
        probe, weights = self._walk.probe, "published" if published else "unbiased"
        chain = beside(probe, ".samplers.chain").Chain(
            self._walk.space, "accelerated", 0, None, alpha, weights
        )
        scripts, ends = (
            list(self._scripts(published, k)),
            [end_words(t, self._issued) for t in range(self._issued)],
        )
        words = ([ends[ticket][self._random.getrandbits(1)] for ticket in s.tickets] for s in scripts)
        return list(zip(scripts, probe.scripted_steps(chain, self.graph, words), strict=True))

    def _scripts(self, published: bool, k: int) -> Iterator[_Script]:
        if k == 1:
            yield from (_Script(0, 1, ticket, [ticket]) for ticket in self.results)
        chances = self.chances(published, k)
        for hits in filter(chances.__getitem__, range(1, k + 1)):
            patterns = combinations(range(k), hits) if k <= 3 else [self._random.sample(range(k), hits)]
            for places, empty_rounds in product(patterns, _EMPTY_ROUNDS if chances[0] else (0,)):
                good = self._some(list(self.results), hits, published)
                last = self._some(self._misses, k - hits, published)
                for place, ticket in zip(sorted(places), good, strict=True):
                    last.insert(place, ticket)
                rounds = [*(self._some(self._misses, k, published) for _ in range(empty_rounds)), last]
                tickets = [ticket for draws in rounds for ticket in self._padded(draws, published)]
                yield _Script(empty_rounds, hits, good[0], tickets)

    def _some(self, tickets: list[int], count: int, distinct: bool) -> list[int]:
        return self._random.sample(tickets, count) if distinct else self._random.choices(tickets, k=count)

    def _padded(self, draws: list[int], distinct: bool) -> Iterator[int]:
        """A round, with some draws that must not count: blanks, and repeats if there is no replacement."""
        for i, ticket in enumerate(draws):
            if self._random.random() < 0.3 and (void := self._blanks + (draws[:i] if distinct else [])):
                yield self._random.choice(void)
            yield ticket

    def chances(self, published: bool, k: int) -> list[int]:
        """In proportion to the chance that a round has 0, 1, ..., k perfect draws."""
        good, bad = self.perfect, self.m - self.perfect
        if published:
            return [comb(good, hits) * comb(bad, k - hits) for hits in range(k + 1)]
        return [comb(k, hits) * good**hits * bad ** (k - hits) for hits in range(k + 1)]

    def tally(self, notes: Iterator[str]) -> Tally:
        note = next(notes, None) if self.sound else "the tickets are not the candidates"
        if note is None:
            return Tally(1)
        space = self._walk.space
        return Tally(
            1, 1, Example(tuple(self.graph.tolist()), (), f"in {describe(space)}, {note}", space.max_edges)
        )


def _setting(published: bool, k: int) -> str:
    return f"with k = {k} and the {'published' if published else 'default'} weights"


def _wrong_steps(urn: Urn) -> Iterator[str]:
    for (published, k), steps in urn.steps.items():
        for (empty_rounds, hits, first, tickets), step in steps:
            weight = (
                Fraction(k, hits * urn.m)
                if published
                else unbiased_weight(Fraction(empty_rounds), hits, k, urn.m)
            )
            case = f"{_setting(published, k)}, R = {empty_rounds} and H = {hits}"
            if step.words_used != len(tickets):
                yield f"{case}, the step does not stop at the end of that round"
            if step.result != urn.results[first]:
                yield f"{case}, the step does not apply the first perfect draw"
            if not isclose(step.weight, weight, rel_tol=1e-12):
                yield f"{case}, the weight is {step.weight:.6g} instead of {weight}"


def _wrong_expectations(urn: Urn) -> Iterator[str]:
    """From the chain's own weights. The mean of R may stand for R in a weight that is linear in it."""
    for (published, k), steps in urn.steps.items():
        given: dict[int, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
        for script, step in steps:
            given[script.hits][script.empty_rounds].append(step.weight)
        empty, *fruitful = urn.chances(published, k)
        mean_rounds, found = empty / sum(fruitful), 0.0
        for hits, by_rounds in given.items():
            base = fmean(by_rounds[0])
            slope = fmean(by_rounds[1]) - base if empty else 0.0
            if not all(isclose(fmean(w), base + r * slope, rel_tol=1e-12) for r, w in by_rounds.items()):
                yield f"{_setting(published, k)}, the weight is not linear in the number of empty rounds"
            found += fruitful[hits - 1] / sum(fruitful) * (base + mean_rounds * slope)
        right = expected_published(urn.m, urn.perfect, k) if published else Fraction(1, urn.perfect)
        if not isclose(found, right, rel_tol=1e-12):
            yield f"{_setting(published, k)}, the expected weight is {found:.6g} instead of {right}"


def _urns(setting: Setting, part: str) -> Iterator[Urn]:
    """A smallest state for each pair (m, M), which is all that the law of the weight depends on."""
    met: set[tuple[int, int]] = set()
    for walk in (walk for part in walk_parts(setting.p) for walk in walks(setting, part)):
        moves, size = walk.moves, len(walk.moves.graphs)
        within = moves.within_limits(Space(moves.p, walk.space.max_edges), walk.applicable)
        counts = (
            np.bincount(moves.source[some], minlength=size)
            for some in (walk.applicable[within], walk.perfect)
        )
        for state, m, perfect in zip(
            walk.states.tolist(), *(c[walk.states].tolist() for c in counts), strict=True
        ):
            if perfect and (m, perfect) not in met:
                met.add((m, perfect))
                yield Urn(walk, state, m)


_SAMPLE = (1, "one state for each pair (m, M), on scripted draws")

SUITE = Suite(
    "rounds",
    lambda p: "one state for each pair (m, M)",
    lambda p: ["all"],
    _urns,
    [
        Claim(
            "fast-accelerated-step",
            "An accelerated step stops at the right draw, applies the right one, and has the right weight.",
            lambda urn: urn.tally(_wrong_steps(urn)),
            about="code",
            cases_from=2,
            up_to=LARGEST,
            sample=_SAMPLE,
        ),
        Claim(
            "fast-accelerated-weight",
            "The weights that it gives have expectation 1/M, or for the paper's weight the stated bias.",
            lambda urn: urn.tally(_wrong_expectations(urn)),
            about="code",
            cases_from=2,
            up_to=LARGEST,
            sample=_SAMPLE,
        ),
    ],
    JUDGE,
)
