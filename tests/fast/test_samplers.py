"""What a chain keeps between steps, against a recount from scratch."""

import hashlib
import json
import os
import random
import subprocess
import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from graphs import g
from shapes import chordal_dag

from cpdagkit import fast
from cpdagkit.fast.samplers.chain import Chain
from cpdagkit.spec import PDAG, FormatError, GraphError, SettingError
from cpdagkit.spec.samplers import Space

METHODS = [
    ("exact", "unbiased"),
    ("accelerated", "unbiased"),
    ("accelerated", "published"),
    ("uniform", "unbiased"),
]
SOME_PAIRS = frozenset(random.Random(0).sample(list(combinations(range(70), 2)), 300))
MANY_PAIRS = frozenset(random.Random(0).sample(list(combinations(range(129), 2)), 2000))
SPACES = [
    Space(6),
    Space(9, 8),
    Space(14, 12),
    Space(12, 40),
    Space(40, 25),
    Space(70, 100),
    Space(140, 120),
    Space(30, 35, max_degree=3),
    Space(70, 80, allowed=SOME_PAIRS),
]


# Recorded from the first release, for each of METHODS.
FINGERPRINTS = [
    (Space(7), ["345603156070", "9442e69feddc", "ed0bc3d7e24b", "fe45d32b0cb7"]),
    (Space(30, 35, max_degree=3), ["144d4ebbe564", "090de24a8873", "bb85e7ea6c65", "83790c195f3d"]),
    (Space(140, 200), ["1703c72f9e8c", "6c244199995b", "fa38fe15e971", "aef67979d1f9"]),
    (Space(70, 80, allowed=SOME_PAIRS), ["81bcf0bea258", "664cfdc0a579", "98135d1c6bb1", "bfeb0114e9c5"]),
    # The largest graph that has a matrix of marks, and the smallest that has none.
    (Space(128, 150, 3), ["212e1073e29c", "347f6b46133e", "b975394af2c8", "399b2db0314d"]),
    (Space(129, 150, 3, MANY_PAIRS), ["84ad11d8c2c8", "74b9f44f7a4b", "b3a5e8177ce2", "a4dc555c6bc9"]),
]


def fingerprint(chain):
    chain.warm_up(500)
    weights, statistics = chain.record(200, 3)
    text = json.dumps([weights.tolist(), statistics.tolist(), chain.snapshot()])
    return hashlib.sha256(text.encode()).hexdigest()[:12]


@pytest.mark.parametrize(("space", "recorded"), FINGERPRINTS)
def test_a_seed_gives_the_chain_of_the_first_release(space, recorded):
    assert [fingerprint(Chain(space, method, 2013, weights=kind)) for method, kind in METHODS] == recorded


def name(space):
    return f"{space.vertices}-{space.max_edges}"


def recounted(space, chain):
    fresh = Chain(space, "exact", 0)
    fresh.restore(chain.snapshot())
    return fresh


@pytest.mark.slow
@pytest.mark.parametrize("space", SPACES, ids=name)
def test_the_kept_census_equals_a_recount_at_every_step(space):
    chain = Chain(space, "exact", 1)
    for _ in range(1500):
        fresh = recounted(space, chain)
        has_room = chain.graph().edge_count < space.most_edges
        assert np.array_equal(np.column_stack(chain.record(1)), np.column_stack(fresh.record(1)))
        assert np.array_equal(chain._census.edits, fresh._census.edits)
        assert not has_room or np.array_equal(chain._census.insertions, fresh._census.insertions)
        assert chain.snapshot() == fresh.snapshot()


@pytest.mark.parametrize(("p", "n"), [(6, 5), (7, 7), (8, 6), (8, 28), (10, 9), (12, 11), (20, 16)])
def test_a_chain_that_recounts_every_step_goes_the_same_way(p, n):
    weights, _ = Chain(Space(p, n), "exact", 4).record(20_000)
    forgetful = Chain(Space(p, n), "exact", 4)
    for weight in weights:
        forgetful._census = None
        assert forgetful.record(1)[0][0] == weight


def test_the_kept_census_is_right_in_large_chain_components():
    for seed in range(60):
        start = fast.complete(chordal_dag(random.Random(seed), 25, seed % 4))
        chain = Chain(Space(25, start.edge_count + 1), "exact", seed, start)
        for _ in range(25):
            expected = fast.count_moves(chain.graph(), start.edge_count + 1)
            assert chain.record(1)[0][0] == 1 / expected


def test_the_kept_census_does_not_drift_along_a_long_chain():
    chain = Chain(Space(100, 150), "exact", 2)
    for _ in range(100):
        chain.advance(500)
        expected = fast.count_moves(chain.graph(), 150)
        assert chain.record(1)[0][0] == 1 / expected


@pytest.mark.slow
@pytest.mark.parametrize(("method", "weights"), METHODS)
@pytest.mark.parametrize("space", [*SPACES[2:], Space(300, 450)], ids=name)
def test_states_statistics_and_levels_stay_right(space, method, weights):
    chain = Chain(space, method, 3, weights=weights)
    for _ in range(25):
        chain.advance(997 if method == "uniform" else 41)
        graph, level = chain.graph(), chain._state.level
        recounted(space, chain)  # Refuses anything but a CPDAG of the space.
        assert all(level[a] <= level[b] for a, b in graph.directed)
        assert all(level[a] == level[b] for a, b in graph.undirected)
        sizes = [len(part) for part in nx.connected_components(nx.Graph(graph.undirected))]
        colliders = sum(
            not graph.adjacent(*pair) for z in graph.vertices for pair in combinations(graph.parents(z), 2)
        )
        directed = len(graph.directed) / max(graph.edge_count, 1)
        expected = [graph.edge_count, colliders, directed, len(sizes), max(sizes, default=1)]
        assert chain.record(1)[1][0].tolist() == expected


@pytest.mark.parametrize(("method", "weights"), METHODS)
def test_a_chain_does_not_depend_on_chunks_or_snapshots(method, weights):
    space = Space(30, 40)
    whole = Chain(space, method, 2**64 - 5, weights=weights)
    expected = whole.record(600, 3)
    parts, chain = [], Chain(space, method, 2**64 - 5, weights=weights)
    for _ in range(60):
        parts.append(chain.record(10, 3))
        saved, chain = json.dumps(chain.snapshot()), Chain(space, method, 0, weights=weights)
        chain.restore(json.loads(saved))
    for index in (0, 1):
        assert np.array_equal(np.concatenate([part[index] for part in parts]), expected[index])
    assert chain.graph() == whole.graph()


@pytest.mark.parametrize("method", ["exact", "accelerated", "uniform"])
@pytest.mark.parametrize(
    "space", [Space(0), Space(1), Space(4, 0), Space(4, max_degree=0), Space(4, allowed=frozenset())]
)
def test_a_space_with_one_state(space, method):
    chain = Chain(space, method, 1)
    chain.warm_up(10)
    weights, statistics = chain.record(3)
    assert weights.tolist() == [1, 1, 1]
    assert not statistics[:, :4].any()
    assert chain.graph() == PDAG(range(space.vertices))


@pytest.mark.parametrize(
    ("space", "start", "cause"),
    [
        (Space(2), g("a>b"), "not a CPDAG"),
        (Space(3), g("a-b"), "2 vertices"),
        (Space(3, 1), g("a-b b-c"), "edge limit"),
        (Space(3, max_degree=1), g("a-b b-c"), "b has 2 edges"),
        (Space(3, allowed=frozenset({(0, 1)})), g("a-b b-c"), "joins b and c"),
        (Space(3, allowed=frozenset({(0, 3)})), None, "not a pair"),
        (Space(3, allowed=frozenset({(1, 1)})), None, "not a pair"),
        (Space(-1), None, "at least 0"),
        (Space(3, max_degree=-1), None, "the degree limit must"),
        (Space(20_001, 5), None, "20,000"),
        (Space(20_000), None, "2,000,000"),
    ],
)
def test_a_bad_space_or_start_is_refused(space, start, cause):
    with pytest.raises(GraphError, match=cause):
        Chain(space, "exact", 1, start)


@pytest.mark.parametrize("setting", [{"method": "other"}, {"weights": "other"}, {"alpha": 0}, {"alpha": 1.5}])
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(SettingError):
        Chain(**{"space": Space(3), "method": "exact", "seed": 1} | setting)


@pytest.mark.parametrize("steps", [-1, 2**63])
def test_a_bad_number_of_steps_is_refused(steps):
    with pytest.raises(GraphError, match="steps"):
        Chain(Space(1), "exact", 1).advance(steps)


def test_a_start_at_every_limit_and_a_huge_seed_are_accepted():
    start, space = g("a-b b-c"), Space(3, 2, 2, frozenset({(0, 1), (1, 2)}))
    chain = Chain(space, "exact", 2**64 + 5, start)
    assert (chain.graph(), int(chain.snapshot()["generator"], 16)) == (start, 5)


@pytest.mark.parametrize(
    "edges",
    [
        [[0, 9, 0]],
        [[0, 1, 1]],
        [[0, 1, 2]],
        [[0, 1, 0], [1, 0, 0]],
        [[0, 1]],
        [[0.5, 1, 0]],
        [[0, 2**70, 0]],
        "x",
        7,
    ],
)
def test_a_damaged_snapshot_never_reaches_a_kernel(edges):
    with pytest.raises(GraphError):
        Chain(Space(3), "exact", 1).restore({"generator": "00" * 8, "edges": edges})


def test_a_generator_of_more_than_64_bits_is_refused():
    with pytest.raises(FormatError):
        Chain(Space(3), "exact", 1).restore({"generator": "01" + "00" * 8, "edges": []})


def test_plain_python_makes_the_same_chains_within_bounds():
    program = f"""
from cpdagkit.fast.samplers.chain import Chain
from cpdagkit.spec.samplers import Space
for method, weights in {METHODS}:
    for space in Space(5), Space(66, 20):
        chain = Chain(space, method, 7, weights=weights)
        chain.warm_up(200)
        print(chain.record(40)[0].tolist(), chain.snapshot())
"""
    plain, compiled = (
        subprocess.check_output([sys.executable, "-c", program], env=os.environ | {"NUMBA_DISABLE_JIT": off})
        for off in "10"
    )
    assert plain == compiled
    assert len(plain.splitlines()) == 8
