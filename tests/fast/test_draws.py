"""The Python around the attempts at independent draws: the queue of draws, the trial and the tables."""

import math
import os

import numpy as np
import pytest

from cpdagkit.fast.samplers import draws, layers
from cpdagkit.fast.samplers.attempt import WORK
from cpdagkit.fast.samplers.draws import Bench, Draws, trial
from cpdagkit.spec import PDAG, FormatError, SettingError
from cpdagkit.spec.samplers import Space

SPACE, NAMES = Space(6, 7), PDAG(range(6))


def tried(space, budget=10**6):
    trial.cache_clear()
    return trial(space, budget)


def test_a_trial_gives_the_mean_cost_of_its_draws():
    found = tried(SPACE)
    bench = Bench(found.law)
    numbers, _ = bench.search(0, 0, 1000, 4)
    assert (found.attempts, found.work) == ((numbers[-1] + 1) / 4, bench.draft.counters[WORK] / 4)
    assert tried(SPACE, 0) is None
    assert tried(Space(8000, 1_900_000)) is None
    with pytest.raises(SettingError, match="not a pair"):
        tried(Space(3, allowed=frozenset({(1, 1)})))


def test_a_bench_gives_sorted_graphs_and_has_room_for_the_parents():
    bench = Bench(layers.prepare(SPACE).law)
    numbers, rows = bench.search(1, 0, 200)
    for number, row in zip(numbers.tolist(), rows, strict=True):
        graph = bench.graph(1, number, NAMES)
        assert graph == PDAG(range(6), graph.directed, graph.undirected)
        assert (graph.edge_count, len(graph.directed)) == (row[0], round(row[0] * row[2]))
    assert len(Bench(layers.prepare(Space(70, 5)).law)._sets) >= 5 * 2


@pytest.mark.parametrize("seed", [3, 2**64 - 3, 2**64 + 3])
def test_draws_are_the_kept_attempts_in_order(seed, monkeypatch):
    monkeypatch.setattr(draws, "usable_cores", lambda: 3)
    found, signed = tried(SPACE), -3 if seed == 2**64 - 3 else 3
    bench, queue = Bench(found.law), Draws(found, seed, NAMES)
    numbers, rows = bench.search(signed, 0, 10**5, 4000)
    graphs = [bench.graph(signed, number, NAMES) for number in numbers[:9].tolist()]
    assert queue.gather(5, lambda: True) == len(queue.record(0)[1]) == queue.attempts == 0
    assert (queue.last_graph(), queue.graph()) == (NAMES, graphs[0])
    assert list(queue.graphs(4)) == graphs[:4]
    queue.advance(2)
    assert (queue.snapshot(), queue.last_graph()) == ({"attempts": numbers[5] + 1}, graphs[5])
    queue.restore(queue.snapshot())
    assert list(queue.graphs(3)) == graphs[6:]
    assert np.array_equal(queue.record(1500, 2)[1], rows[9:3009:2])
    assert np.array_equal(queue.record(991)[1], rows[3009:])
    queue.restore({"attempts": 0})
    assert np.array_equal(queue.record(2)[1], rows[:2])


def test_no_draw_is_given_before_the_first_is_taken():
    found = tried(Space(2))
    assert {Draws(found, seed, PDAG("ab")).last_graph() for seed in range(20)} == {PDAG("ab")}


@pytest.mark.parametrize("attempts", [-1, 2**62, 1.0, True, None])
def test_a_damaged_number_of_attempts_is_refused(attempts):
    with pytest.raises(FormatError):
        Draws(tried(SPACE), 1, NAMES).restore({"attempts": attempts})


@pytest.mark.parametrize(("count", "cores"), [(None, 1), (7, 7)])
def test_cores_are_counted_on_a_system_without_affinity(count, cores, monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: count)
    assert draws.usable_cores() == cores


def test_a_seed_keeps_its_tables():
    """A checkpoint holds only the seed and the number of attempts, so w and the widths must never change."""
    laws = [layers.prepare(Space(*space)).law for space in [(9, 7), (30, 45), (40, 380), (150, 150), (90,)]]
    assert [math.exp(law.log_w) for law in laws] == pytest.approx(
        [0.133533, 0.0706248, 0.892441, 0.00707064, 1.0], rel=1e-5
    )
    assert [law.width for law in laws] == [8, 30, 21, 150, 20]
    assert layers.widest_layer(200, 300, 0.01) == 190


def test_tables_that_are_out_of_reach_are_not_built(monkeypatch):
    for name, limit in ("_LEAST_TOTAL", 2.0), ("_MOST_PRODUCTS", 100), ("_MOST_WASTED_EDGES", 100):
        with monkeypatch.context() as patch:
            patch.setattr(layers, name, limit)
            assert layers.prepare(Space(30, 45)) is None
    monkeypatch.setattr(layers, "_MOST_WASTED_EDGES", 100)
    assert layers.prepare(Space(30)) is not None


def test_no_search_begins_past_its_answer():
    ladder = layers.prepare(Space(30, 45)).law.gaps
    targets = np.linspace(0, ladder.bounds[-1], 5000)
    starts = ladder.guide[(targets * ladder.scale).round(9).astype(int)]
    assert (starts <= ladder.bounds.searchsorted(targets, "right")).all()
