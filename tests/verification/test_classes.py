"""The claims on classes can fail, a false witness is told from a true one, and draws are weighed exactly."""

from fractions import Fraction

import numpy as np
import pytest
from graphs import g
from probes import is_caught

from cpdagkit.spec import Finding, findings
from cpdagkit.verification.claims.classes.witnesses import is_defect, is_difference
from cpdagkit.verification.claims.draws import distribution


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        ("completion", lambda found, graphs: np.copyto(found.completion, graphs)),
        ("pdag-completion", lambda found, graphs: np.copyto(found.completion, found.orientation)),
        ("characterisation", lambda found, graphs: np.copyto(found.is_cpdag, found.extendable)),
    ],
)
def test_each_claim_on_the_kernels_can_fail(claim, change):
    assert is_caught(claim, "whole", change)


@pytest.mark.parametrize(
    ("kind", "witness", "has_it", "lacks_it"),
    [
        ("directed-cycle", "abc", "a>b b>c c>a", "a>b b>c c-a"),
        ("partially-directed-cycle", "abc", "a>b b-c c-a", "a-b b-c c-a"),
        ("partially-directed-cycle", "abc", "a>b b>c c-a", "a>b c>b c-a"),
        ("chordless-cycle", "abcd", "a-b b-c c-d d-a", "a-b b-c c-d d-a a-c"),
        ("chordless-cycle", "abcd", "a-b b-c c-d d-a", "a-b b-c c-d d>a"),
        ("flag", "abc", "a>b b-c", "a>b b-c a>c"),
        ("flag", "abc", "a>b b-c", "a>b b-c d>e e>f f>d"),
        ("unprotected-arrow", "ab", "a>b", "c>a a>b"),
        ("unprotected-arrow", "ab", "a>b", "c>b a>b"),
        ("unprotected-arrow", "ab", "a>b", "a>c c>b a>b"),
        ("unprotected-arrow", "ab", "a>b", "a-c a-d c>b d>b a>b"),
    ],
)
def test_a_defect_must_be_there(kind, witness, has_it, lacks_it):
    found = Finding(kind, "", tuple(witness))
    assert (is_defect(g(has_it), found), is_defect(g(lacks_it), found)) == (True, False)


@pytest.mark.parametrize(
    ("found", "first", "second"),
    [
        (findings.different_vertex("c", True), "a-b c", "a-b"),
        (findings.different_edge("b", "c", True), "a-b b-c", "a-b c"),
        (findings.different_v_structure("a", "b", "c", True), "a>b c>b", "a>b b>c"),
    ],
)
def test_a_difference_must_be_there_and_on_the_side_named(found, first, second):
    pairs = [(first, second), (second, first), (first, first)]
    assert [is_difference(g(one), g(other), found) for one, other in pairs] == [True, False, False]


def test_the_chances_of_unequal_branches_are_exact():
    found = distribution(lambda source: source.randrange(2) and source.choice("xyy"))
    assert found == {0: Fraction(1, 2), "x": Fraction(1, 6), "y": Fraction(1, 3)}


@pytest.mark.parametrize(
    ("tries", "chances"),
    [
        (9, {1: Fraction(1, 2), 2: Fraction(1, 2)}),
        (2, {0: Fraction(1, 9), 1: Fraction(4, 9), 2: Fraction(4, 9)}),
    ],
)
def test_trying_again_is_told_from_giving_up(tries, chances):
    def first_but_zero(source):
        items = [0, 1, 2]
        for _ in range(tries):
            source.shuffle(items)
            if items[0]:
                break
        return items[0]

    assert distribution(first_but_zero) == chances


@pytest.mark.parametrize(
    "draw", [lambda source: source.random(), lambda source: [source.randrange(2) for _ in range(99)]]
)
def test_a_draw_that_cannot_be_scripted_is_refused(draw):
    with pytest.raises(RuntimeError):
        distribution(draw)
