"""The room that kernels are given, which they do not check, and the limits on a call."""

import threading
from itertools import pairwise, product

import numpy as np
import pytest

from cpdagkit import fast
from cpdagkit.fast import probe
from cpdagkit.fast.operators import api
from cpdagkit.fast.operators.limits import limits_of
from cpdagkit.fast.runtime.dice import new_dice
from cpdagkit.fast.runtime.graph import LOGGED
from cpdagkit.fast.runtime.state import call
from cpdagkit.fast.samplers.accelerated import new_lottery
from cpdagkit.fast.samplers.chain import Chain
from cpdagkit.spec import PDAG, LimitError
from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker.enumeration import to_rows
from cpdagkit.verification.claims.samplers.dice import end_words


@pytest.mark.parametrize(
    "graph", [PDAG(range(2)), PDAG(range(16)), PDAG(range(16), product(range(8), range(8, 16)))]
)
def test_every_ticket_has_its_bit(graph):
    size, room = len(graph.vertices), graph.edge_count + 1
    issued = probe.accelerated_candidates(to_rows(graph)[None], Space(size, room)).issued[0]
    assert issued <= 64 * len(new_lottery(size, room, 1.0, True).drawn)


def test_the_log_holds_a_swap_that_changes_most_edges_twice():
    start = PDAG(range(60), [(0, 2), *pairwise(range(1, 60))])
    chain = Chain(Space(60, 59), "uniform", 0, start)
    delete_and_insert_2_to_3 = [(0, 5), (4, 2 * 59), (2, 60), (2, 59)]
    chain._dice = new_dice(0, [end_words(*choice)[0] for choice in delete_and_insert_2_to_3])
    chain.advance(1)
    assert 2 * 56 < chain._state.counters[LOGGED] <= len(chain._state.log) // 4
    assert chain.graph() == start


def test_moves_are_listed_and_counted_only_within_their_limits(monkeypatch):
    monkeypatch.setattr(api, "MAX_LISTED_MOVES", 3)
    monkeypatch.setattr(api, "MAX_CHAIN_VERTICES", 4)
    assert (len(fast.moves(PDAG("abc"))), fast.count_moves(PDAG("abcd"))) == (3, 6)
    with pytest.raises(LimitError, match="count them instead"):
        fast.moves(PDAG("abcd"))
    with pytest.raises(LimitError, match="vertices"):
        fast.count_moves(PDAG("abcde"))


def test_only_a_long_call_gets_a_thread_so_that_it_can_be_interrupted():
    assert call(0, threading.get_ident) == threading.get_ident() != call(10**9, threading.get_ident)


def test_allowed_pairs_have_their_bits_past_one_word():
    rows = limits_of(Space(70, allowed=frozenset({(1, 66), (65, 69)}))).allowed
    bits = np.unpackbits(rows.astype("<i8").view(np.uint8), bitorder="little")
    assert len(rows) >= 2 * 70
    assert [divmod(bit, 128) for bit in np.flatnonzero(bits)] == [(1, 66), (65, 69), (66, 1), (69, 65)]
