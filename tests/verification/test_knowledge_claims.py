"""The claims on knowledge and extensions fail on planted faults."""

import pytest

from cpdagkit import fast, reference
from cpdagkit.fast.classes import arrowed_tree, extensions, linear_extensions
from cpdagkit.fast.graphs import api, conflicts
from cpdagkit.reference.graphs import orientation
from cpdagkit.spec import knowledge
from cpdagkit.verification.runner.shards import failures


def without(keyword):
    return lambda real: lambda *arguments, **options: real(*arguments, **{**options, keyword: ()})


def first_rank(real):
    return lambda orders, mask, rank: real(orders, mask, rank // 2 * 2)


def no_order_is_barred(real):
    return lambda tree, base, k: max(real(tree, base, k), tree._all_orders.get((base, k), 0))


def parents_never_wait(real):
    return lambda graph, parents: real(graph)


# What is wrong: the claim that must fail, what is changed, and how.
FAULTS = {
    "tiers are ignored": ("public-knowledge", fast, "orient", without("tiers")),
    "forbidden arrows are ignored": ("public-knowledge", fast, "orient", without("forbid")),
    "the reference ignores tiers": ("reference-knowledge", reference, "orient", without("tiers")),
    "tiers run backwards": (
        "public-knowledge",
        knowledge,
        "tier_numbers",
        lambda real: lambda graph, tiers: real(graph, tiers[::-1]),
    ),
    "every statement is blamed": (
        "public-knowledge",
        api,
        "smallest_conflict",
        lambda real: lambda graph, demanded, refused: demanded,
    ),
    "a conflict lacks a statement": (
        "public-knowledge",
        conflicts,
        "_traced",
        lambda real: lambda *arguments: real(*arguments)[1:],
    ),
    "the reference blames every statement": (
        "reference-knowledge",
        orientation,
        "find_conflict",
        lambda real: lambda graph, arrows: (arrows, True),
    ),
    "no vertex waits for its parents": ("public-extensions", extensions, "orders", parents_never_wait),
    "arrows inside a part are lost": (
        "public-count-extensions",
        extensions,
        "inner_arrows",
        lambda real: lambda graph: real(graph)[:0],
    ),
    "no order is barred": (
        "public-count-extensions",
        arrowed_tree.ArrowedTree,
        "_count_openings",
        no_order_is_barred,
    ),
    "some orders are never drawn": (
        "public-random-extension",
        linear_extensions.LinearExtensions,
        "order",
        first_rank,
    ),
}


@pytest.mark.parametrize(("claim", "owner", "name", "fault"), FAULTS.values(), ids=FAULTS)
def test_the_fault_is_caught(monkeypatch, claim, owner, name, fault):
    monkeypatch.setattr(owner, name, fault(getattr(owner, name)))
    assert next(failures(4, only=[claim]))[0] == claim
