from collections import Counter
from fractions import Fraction
from math import comb
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import chisquare

from cpdagkit.fast import probe
from cpdagkit.fast.samplers.chain import Chain
from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.operators import INSERT_U, MAKE_V, PERFECT, PUBLISHED
from cpdagkit.verification.claims.claim import total
from cpdagkit.verification.claims.samplers import SUITES, dice, spaces, uniform, weights
from cpdagkit.verification.claims.samplers.matrix import Matrix
from cpdagkit.verification.claims.samplers.moves import Moves, moves_of
from cpdagkit.verification.claims.samplers.walk import Walk
from cpdagkit.verification.runner.shards import Task, plan, run_shard, setting_of, tally_from_json

CLAIMS = {claim.id: claim for suite in SUITES for claim in suite.claims}


def tallies(p, *only):
    task = Task(p, only=only)
    outcomes = [run_shard(task, setting_of(task), shard)["tallies"] for shard in plan(task)]
    return {name: total(tally_from_json(o[name]) for o in outcomes if name in o) for name in only}


def moves_judged(p, change):
    """Moves from an oracle whose flags and results have been changed."""

    def judge(graphs, operators, starts):
        return change(operators, *bulk.judge(graphs, operators, starts))

    return Moves(p, SimpleNamespace(candidates=bulk.candidates, judge=judge))


def as_published(operators, flags, results):
    return np.where(flags & PUBLISHED, PERFECT, 0), results


def without_colliders(operators, flags, results):
    return np.where(operators[:, 0] >= MAKE_V, 0, flags), results


@pytest.mark.parametrize("p", range(1, 5))
def test_every_claim_comes_out_as_expected(p):
    for name, tally in tallies(p, *CLAIMS).items():
        assert (tally.failures > 0) == (p >= (CLAIMS[name].fails_from or 9)), name
        assert tally.cases > 0 or p < CLAIMS[name].cases_from, name


def test_the_limit_of_the_chain_on_the_published_checks():
    tally = tallies(5, "published-chain")["published-chain"]
    assert tally.failures == 4860
    assert "tends to 6.09092 instead of 5.72421" in tally.example.note


def test_the_bias_of_the_published_weight():
    assert (
        "mean edges 0.75000 instead of 0.50000"
        in tallies(2, "published-weight")["published-weight"].example.note
    )
    assert tallies(6, "published-weight")["published-weight"].example.note.endswith(
        "S(6, 7) are mean edges 6.22228 instead of 6.41717, mean v-structures 2.12285 instead of 2.28173, "
        "P(7 edges) 0.44499 instead of 0.58310"
    )


def test_the_restated_generator_gives_the_known_first_word_of_splitmix64():
    assert next(dice.splitmix64(0)) == 0xE220A8397B1DCDAF


def test_the_uniform_matrix_on_two_vertices():
    """A pair proposal always changes the state, and the other two never do."""
    matrix, scale = uniform._chain(Walk(moves_of(2), Space(2), probe))
    assert [Fraction(int(value), scale) * 10 for value in matrix.values] == [9, 1, 1, 9]


def test_sparse_products_agree_with_dense_ones():
    first, second = np.random.default_rng(1).integers(-1, 2, (2, 9, 9))
    left, right, product = (Matrix(*np.nonzero(a), a[np.nonzero(a)]) for a in (first, second, first @ second))
    assert left.times(right).rows_unlike(product).tolist() == []
    assert left.rows_unlike(right).tolist() == np.flatnonzero((first != second).any(axis=1)).tolist()


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        ("detailed-balance", as_published),
        ("uniform-symmetric", as_published),
        ("uniform-irreducible", without_colliders),
        ("fast-exact-step", as_published),
        ("fast-uniform-step", as_published),
    ],
)
def test_a_wrong_operator_set_fails(claim, change):
    assert CLAIMS[claim].check(Walk(moves_judged(4, change), Space(4, 4), probe)).failures > 0


def test_a_chain_that_never_rests_fails(monkeypatch):
    monkeypatch.setattr(uniform, "_PAIR", 10)
    monkeypatch.setattr(uniform, "_SWAP", 0)
    assert CLAIMS["uniform-aperiodic"].check(Walk(moves_of(2), Space(2), probe)).failures == 2


def one_insertion_twice(operators, flags, results):
    first, second = np.flatnonzero(operators[:, 0] == INSERT_U)[:2]
    results[second] = results[first]
    return flags, results


@pytest.mark.parametrize(
    ("change", "note"),
    [
        (as_published, "no perfect opposite"),
        (without_colliders, "does not lead here"),
        (one_insertion_twice, "the same result"),
        (lambda operators, flags, results: (flags, results * 0), "not another state"),
    ],
)
def test_each_property_can_fail_in_the_restricted_spaces(change, note):
    moves = moves_judged(4, change)
    assert any(where and note in said for _, where, said in spaces._faults(spaces._Spaces(moves)))
    assert CLAIMS["restricted-spaces"].check(spaces.Subject(moves, probe)).failures > 0


def test_a_weight_that_forgets_the_empty_rounds_fails(monkeypatch):
    monkeypatch.setattr(
        weights, "unbiased_weight", lambda rounds, hits, k, m: Fraction(k + 1, (hits + 1) * m)
    )
    assert tallies(3, "unbiased-weight")["unbiased-weight"].failures > 0


def weight_law(m, perfect, k, published):
    """The chance of each weight, as the specification gives it."""
    law = Counter()
    for hits in range(1, k + 1):
        if published:
            ways = comb(perfect, hits) * comb(m - perfect, k - hits)
            law[k / (m * hits)] += ways / (comb(m, k) - comb(m - perfect, k))
        for rounds in range(0 if published else 40):
            chance = comb(k, hits) * (perfect / m) ** hits * (1 - perfect / m) ** (k - hits + rounds * k)
            law[float(weights.unbiased_weight(Fraction(rounds), hits, k, m))] += chance
    return law


@pytest.mark.parametrize("published", [False, True])
@pytest.mark.parametrize(("edges", "m", "perfect", "k"), [(0, 9, 3, 5), (1, 7, 3, 4)])
def test_the_compiled_weights_follow_the_specified_law(published, edges, m, perfect, k):
    """On three vertices, m and M are fixed by having no edge or one. With α = 1/2, k is a half rounded up."""
    chain = Chain(Space(3), "accelerated", 1, alpha=0.5, weights="published" if published else "unbiased")
    drawn, statistics = chain.record(100_000)
    drawn = drawn[statistics[:, 0] == edges]
    common = {w: c for w, c in weight_law(m, perfect, k, published).items() if c * len(drawn) > 20}
    seen = [np.isclose(drawn, weight).sum() for weight in common]
    expected = [chance * len(drawn) for chance in common.values()]
    rest = len(drawn) - sum(expected)
    if rest > 1:
        seen, expected = [*seen, len(drawn) - sum(seen)], [*expected, rest]
    assert chisquare(seen, expected).pvalue > 0.001
