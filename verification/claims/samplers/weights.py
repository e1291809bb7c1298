"""The expected weights of the accelerated chain, and the limits of its averages, as fractions."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import comb, floor
from typing import NamedTuple

import numpy as np

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers, Rows
from cpdagkit.verification.checker.enumeration import classes_on, edge_counts, skeleton_rows
from cpdagkit.verification.checker.operators import INSERT_D, INSERT_U, PERFECT, REMOVE_V
from cpdagkit.verification.claims.batch import graph_sizes, has_flag, owners
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally
from cpdagkit.verification.claims.samplers.moves import JUDGE, LARGEST

ALPHA = Fraction(1, 10)


class Kind(NamedTuple):
    """`states` states of a space that agree in all that matters here, and a smallest of them."""

    edges: int
    v_structures: int
    m: int
    perfect: int
    states: int
    graph: tuple[int, ...]


class Kinds(NamedTuple):
    """The kinds of state in S(p, n), for each n from 1 up."""

    p: int
    by_limit: dict[int, list[Kind]]


def kinds_of(p: int) -> Kinds:
    most = comb(p, 2) if p <= LARGEST else p + 1
    codes = np.flatnonzero(np.bitwise_count(np.arange(2 ** comb(p, 2))) <= most)
    parts = np.array_split(codes, len(codes) // 1024 + 1)
    graphs = np.concatenate([classes_on(skeleton_rows(p, part)).cpdags for part in parts])
    graphs = graphs[np.argsort(graph_sizes(graphs), kind="stable")]
    counts = np.concatenate([_counts(part) for part in np.array_split(graphs, len(graphs) // 4096 + 1)])
    _, firsts, sizes = np.unique(
        counts @ (256 ** np.arange(counts.shape[1])), return_index=True, return_counts=True
    )
    by_limit: dict[int, list[Kind]] = {n: [] for n in range(1, most + 1)}
    for first, size in sorted(zip(firsts.tolist(), sizes.tolist(), strict=True)):
        edges, v_structures, *both = counts[first].tolist()
        for n in range(max(edges, 1), most + 1):
            m, perfect = both[:2] if edges < n else both[2:]
            by_limit[n].append(Kind(edges, v_structures, m, perfect, size, tuple(graphs[first].tolist())))
    return Kinds(p, by_limit)


@implements("candidates")
def _counts(graphs: Rows) -> Integers:
    """For each graph: its edges, its v-structures, m and M with insertions, and m and M without."""
    operators, starts = bulk.candidates(graphs)
    perfect = has_flag(bulk.judge(graphs, operators, starts).flags, PERFECT)
    kind, state = operators[:, 0], owners(starts)
    edits = (kind != INSERT_U) & (kind != INSERT_D)
    masks = [kind == REMOVE_V, np.ones_like(edits), perfect, edits, perfect & edits]
    return np.column_stack(
        [edge_counts(graphs), *(np.bincount(state[m], minlength=len(graphs)) for m in masks)]
    )


def round_size(m: int, alpha: Fraction) -> int:
    return max(1, floor(alpha * m + Fraction(1, 2)))


def unbiased_weight(empty_rounds: Fraction, hits: int, k: int, m: int) -> Fraction:
    return (empty_rounds * k + Fraction(k + 1, hits + 1)) / m


def expected_unbiased(m: int, perfect: int, k: int) -> Fraction:
    """R is geometric and independent of H, and the weight is linear in R, so R's mean may stand for it."""
    ways = [comb(k, hits) * perfect**hits * (m - perfect) ** (k - hits) for hits in range(k + 1)]
    fruitful = sum(ways[1:])
    empty_rounds = Fraction(ways[0], fruitful)
    weights = (ways[hits] * unbiased_weight(empty_rounds, hits, k, m) for hits in range(1, k + 1))
    return sum(weights, Fraction()) / fruitful


@cache
def expected_published(m: int, perfect: int, k: int) -> Fraction:
    ways = {hits: comb(perfect, hits) * comb(m - perfect, k - hits) for hits in range(1, k + 1)}
    return sum((count * Fraction(k, m * hits) for hits, count in ways.items()), Fraction()) / sum(
        ways.values()
    )


def _share(kind: Kind) -> Fraction:
    """M w, which is in proportion to the total published weight that a state gets in the long run."""
    return kind.perfect * expected_published(kind.m, kind.perfect, round_size(kind.m, ALPHA))


def _means(kinds: list[Kind], shares: list[Fraction], n: int) -> list[Fraction]:
    """Of the edges, of the v-structures, and of having n edges."""
    masses = [kind.states * share for kind, share in zip(kinds, shares, strict=True)]
    columns = zip(*((kind.edges, kind.v_structures, kind.edges == n) for kind in kinds), strict=True)
    return [sum(map(Fraction.__mul__, masses, column), Fraction()) / sum(masses) for column in columns]


def _unbiased(kinds: Kinds) -> Tally:
    met: dict[tuple[int, int], tuple[tuple[int, ...], int]] = {}
    for n, listed in kinds.by_limit.items():
        for kind in listed:
            met.setdefault((kind.m, kind.perfect), (kind.graph, n))
    cases = [(m, perfect, k) for m, perfect in met for k in range(1, m + 1)]
    wrong = [case for case in cases if expected_unbiased(*case) != Fraction(1, case[1])]
    if not wrong:
        return Tally(len(cases))
    m, perfect, k = wrong[0]
    graph, n = met[m, perfect]
    note = f"with k = {k} the expected weight is {expected_unbiased(m, perfect, k)}, not 1/{perfect}"
    return Tally(len(cases), len(wrong), Example(graph, (), note, n))


def _published(kinds: Kinds) -> Tally:
    """A case is a space. The example is S(p, p + 1) if it can be, which is as sparse as the paper's."""
    biased = [n for n, listed in kinds.by_limit.items() if len(set(map(_share, listed))) > 1]
    if not biased:
        return Tally(len(kinds.by_limit))
    n = min(biased, key=lambda n: abs(n - kinds.p - 1))
    listed = kinds.by_limit[n]
    limits, truths = (
        _means(listed, list(map(_share, listed)), n),
        _means(listed, [Fraction(1)] * len(listed), n),
    )
    names = ["mean edges", "mean v-structures", f"P({n} edge{'s' * (n > 1)})"]
    errors = [
        f"{name} {float(limit):.5f} instead of {float(truth):.5f}"
        for name, limit, truth in zip(names, limits, truths, strict=True)
    ]
    kind = next(kind for kind in listed if _share(kind) != 1)
    note = (
        f"with α = {ALPHA} its expected weight is {_share(kind) / kind.perfect} and M is {kind.perfect}, "
        f"and the limits in S({kinds.p}, {n}) are {', '.join(errors)}"
    )
    return Tally(len(kinds.by_limit), len(biased), Example(kind.graph, (), note, n))


def _subjects(setting: Setting, part: str) -> Iterator[Kinds]:
    yield kinds_of(setting.p)


SUITE = Suite(
    "weights",
    lambda p: "every state under every edge limit" + ("" if p <= LARGEST else f" up to {p + 1}"),
    lambda p: ["all"],
    _subjects,
    [
        Claim(
            "unbiased-weight",
            "The default weight of the accelerated chain has expectation exactly 1/M, for every k.",
            _unbiased,
            cases_from=2,
            up_to=6,
        ),
        Claim(
            "published-weight",
            "With the paper's weight and α = 1/10, averages tend to those of the uniform distribution.",
            _published,
            cases_from=2,
            fails_from=2,
            up_to=6,
        ),
    ],
    JUDGE,
)
