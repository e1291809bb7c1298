"""Listing the GES operators of the alarm network, beside the `ges` package with scores that cost nothing."""

import time
from collections import Counter

from figures import report
from ges_peer import listed_by_ges
from graphs import DATA, needs_data

import cpdagkit as ck


def milliseconds(call, repeats):
    start = time.process_time()
    for _ in range(repeats):
        call()
    return 1000 * (time.process_time() - start) / repeats


@needs_data
def test_listing_beside_the_ges_package(benchmark):
    cpdag = ck.complete(ck.read(DATA / "networks" / "alarm.txt"))
    listed = benchmark.pedantic(ck.ges_moves, [cpdag], rounds=1, warmup_rounds=1)
    assert Counter(listed) == Counter(listed_by_ges(cpdag).keys())
    our_ms, peer_ms = (
        milliseconds(lambda: ck.ges_moves(cpdag), 200),
        milliseconds(lambda: listed_by_ges(cpdag), 2),
    )
    report(benchmark, operators=len(listed), our_ms=our_ms, peer_ms=peer_ms, times_as_fast=peer_ms / our_ms)
    assert peer_ms / our_ms >= 50
