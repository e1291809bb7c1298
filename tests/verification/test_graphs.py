"""The claims on extension and orienting can fail, and a false witness is told from a true one."""

import numpy as np
import pytest
from graphs import g
from probes import is_caught

from cpdagkit.spec import CycleError, NoExtensionError
from cpdagkit.verification.claims.graphs.witnesses import blocks, shows_no_extension

BLOCKED = "a>b c>d b-d d-e"


@pytest.mark.parametrize(
    ("claim", "change"),
    [
        ("extension", lambda found, graphs: np.copyto(found.extension, found.orientation)),
        ("extension", lambda found, graphs: found.extendable.fill(True)),
        ("orientation", lambda found, graphs: np.copyto(found.orientation, found.completion)),
    ],
)
def test_each_claim_on_the_kernels_can_fail(claim, change):
    assert is_caught(claim, "whole", change)


@pytest.mark.parametrize(
    ("graph", "kind", "witness", "true", "smallest"),
    [
        ("a>b b>c c>a", CycleError, "bca", True, True),
        ("a>b b>c c>a", CycleError, "cba", False, False),
        ("a>b b>c c>a", CycleError, "abcabc", False, False),
        ("a>b b>c c>a", CycleError, "", False, False),
        ("a>b b>c c>a", NoExtensionError, "abc", False, False),
        (BLOCKED, NoExtensionError, "abcd", True, True),
        (BLOCKED, NoExtensionError, "abcde", True, False),
        (BLOCKED, NoExtensionError, "abde", False, False),
        (BLOCKED, NoExtensionError, "abcdz", False, False),
    ],
)
def test_a_refusal_must_have_a_true_witness(graph, kind, witness, true, smallest):
    error = kind("", witness)
    assert [shows_no_extension(g(graph), error, flag) for flag in (False, True)] == [true, smallest]


@pytest.mark.parametrize(
    ("vertices", "required", "blocked"),
    [
        ("abc", ["ab", "cb"], True),
        ("ab", ["ab", "cb"], False),
        ("abc", ["ab", "bc"], False),
        ("ab", ["ab", "ba"], True),
        ("ac", ["ac"], True),
    ],
)
def test_required_arrows_block_only_among_the_vertices_named(vertices, required, blocked):
    assert blocks(g("a-b b-c"), set(vertices), [tuple(arrow) for arrow in required]) == blocked
