"""The operators of every CPDAG with up to four vertices, against the known figures."""

from collections import Counter
from fractions import Fraction
from itertools import islice

import pytest

from cpdagkit import reference
from cpdagkit.reference.operators.reasons import reasons, validity
from cpdagkit.spec import PDAG, RemoveV, SettingError


@pytest.fixture(scope="module")
def verdicts():
    cpdags = [reference.shared_graph(dags) for dags in reference.classes(range(4))]
    return {
        (c, operator): reference.explain(c, operator) for c in cpdags for operator in reference.candidates(c)
    }


def test_the_known_figures(verdicts):
    perfect = Counter(
        type(operator).__name__ for (_, operator), verdict in verdicts.items() if verdict.perfect
    )
    assert len(verdicts) == 2334
    assert perfect == {
        "InsertU": 264,
        "DeleteU": 264,
        "InsertD": 132,
        "DeleteD": 132,
        "MakeV": 108,
        "RemoveV": 108,
    }
    assert sum(v.valid and not v.perfect for (_, o), v in verdicts.items() if isinstance(o, RemoveV)) == 36


def test_each_move_is_undone_by_its_opposite(verdicts):
    for (cpdag, operator), verdict in verdicts.items():
        if verdict.perfect:
            back = verdicts[verdict.result, operator.opposite()]
            assert (back.perfect, back.result) == (True, cpdag)


@pytest.mark.parametrize(("condition", "misjudged"), [("iu3", 0), ("id3", 0), ("dd2", 48)])
def test_the_published_checks(verdicts, condition, misjudged):
    check = getattr(reference, f"published_{condition}")
    cases = {
        case: v.conditions[condition] for case, v in verdicts.items() if v.valid and condition in v.conditions
    }
    assert cases
    assert sum(check(*case) != holds for case, holds in cases.items()) == misjudged


def test_reasons_reach_the_same_verdicts(verdicts):
    for (cpdag, operator), verdict in verdicts.items():
        found = reasons(cpdag, operator, None, verdict.result)
        assert validity(cpdag, operator).holds == verdict.valid
        assert {name: found[name].holds for name in operator.conditions} == verdict.conditions
        assert all(reason.witness for reason in found.values() if reason.holds is False)


def test_the_weights_turn_the_chain_into_uniform_estimates():
    sample = list(islice(reference.exact_chain(PDAG("abc"), seed=1), 2000))
    assert len({state for state, _ in sample}) == 11
    assert all(weight == Fraction(1, reference.count_moves(state)) for state, weight in set(sample))
    assert reference.estimate(sample, lambda state: state.edge_count) == pytest.approx(18 / 11, abs=0.1)


def test_the_estimator_divides_by_the_total_weight():
    sample = [(PDAG("ab"), Fraction(1, 2)), (PDAG(undirected=[("a", "b")]), Fraction(1, 6))]
    assert reference.estimate(sample, lambda state: state.edge_count) == pytest.approx(0.25)
    with pytest.raises(SettingError, match="empty"):
        reference.estimate([], len)


def test_the_chain_keeps_to_its_edge_limit_and_its_seed():
    first, second = (list(islice(reference.exact_chain(PDAG("abcd"), 2, seed=5), 50)) for _ in range(2))
    assert first == second
    assert max(state.edge_count for state, _ in first) == 2


@pytest.mark.parametrize(("vertices", "max_edges"), [("", None), ("a", None), ("abc", 0)])
def test_a_space_with_one_state(vertices, max_edges):
    assert list(islice(reference.exact_chain(PDAG(vertices), max_edges), 3)) == [(PDAG(vertices), 1)] * 3
