"""The claims on operators can fail, and a false reason for refusing one is told from a true one."""

import pytest
from graphs import g
from probes import is_caught

from cpdagkit.fast import probe
from cpdagkit.spec import OPERATOR_TYPES, DeleteD, DeleteU, InsertD, InsertU, MakeV, RemoveV
from cpdagkit.spec.operators import OPPOSITES
from cpdagkit.verification.checker.operators import EDGES_ADDED, KINDS, OPPOSITE
from cpdagkit.verification.claims.operators.witnesses import shows_invalid


def test_the_checker_has_the_opposites_of_the_specification():
    assert {
        OPERATOR_TYPES[kind]: OPERATOR_TYPES[OPPOSITE[kind]] for kind in KINDS
    }.items() <= OPPOSITES.items()


def forbid_v_moves(found, graphs, operators, starts, **options):
    found.flags[EDGES_ADDED[operators[:, 0]] == 0] &= 255 ^ probe.PERFECT


def at_the_limit_only(found, graphs, operators, starts, max_edges=None, **options):
    found.counts[:, 0] += max_edges == 3


def past_a_word_only(found, graphs, operators, starts, places=None, **options):
    if places is not None and places.max() >= 64:
        found.results[:] = 0


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        ("descent", forbid_v_moves),
        ("irreducible", forbid_v_moves),
        ("connected", forbid_v_moves),
        ("fast-moves", forbid_v_moves),
        ("valid", lambda found, *_, **__: found.results.fill(1)),
        ("distinguishable", lambda found, *_, **__: found.results.fill(0)),
        ("reversible", lambda found, *_, **__: found.results.fill(511)),
        ("fast-results", lambda found, *_, **__: found.results.fill(0)),
        ("fast-counts", lambda found, *_, **__: found.counts.fill(1)),
        ("validity-conditions", lambda found, *_, **__: found.flags.fill(255)),
        ("local-iu3", lambda found, *_, **__: found.flags.fill(255)),
        ("local-id3", lambda found, *_, **__: found.flags.fill(0)),
        ("local-dd2", lambda found, *_, **__: found.flags.fill(255)),
        ("fast-edge-limit", at_the_limit_only),
        ("fast-scattered", past_a_word_only),
    ],
)
def test_each_claim_on_the_kernels_can_fail(claim, change):
    assert is_caught(claim, "examine", change)


@pytest.mark.parametrize(
    ("cpdag", "operator", "true", "false"),
    [
        ("a-b b-c c-d", InsertU("a", "d"), "abcd", "abd"),
        ("a>c b>c d", InsertU("c", "d"), "acd", "adc"),
        ("a-b a-c a-d b-c b-d", DeleteU("a", "b"), "cd", "ac"),
        ("a b", InsertD("a", "b"), "ab", "ba"),
        ("a>c b>c c>d", InsertD("d", "a"), "acd", "ad"),
        ("a>c b>c a>d b>d a>e b>e c-d c-e", DeleteD("a", "c"), "de", "ab"),
        ("a-b b-c c-d a-e b-e c-e d-e", MakeV("a", "e", "d"), "abcd", "aed"),
        ("a>d b>d c>d e>d", RemoveV("a", "d", "b"), "ad", "cd"),
    ],
)
def test_a_refusal_must_have_a_true_witness(cpdag, operator, true, false):
    assert [shows_invalid(g(cpdag), operator, tuple(witness)) for witness in (true, false)] == [True, False]
