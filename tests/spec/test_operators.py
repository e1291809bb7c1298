"""Operators as values, and graphs and operators as JSON."""

import pickle

import pytest
from graphs import g

from cpdagkit.spec import (
    OPERATOR_TYPES,
    PDAG,
    DeleteD,
    DeleteU,
    GraphError,
    InsertD,
    InsertU,
    MakeV,
    OperatorError,
    RemoveV,
)
from cpdagkit.spec.json_values import graph_from_json, graph_to_json, operator_from_json, operator_to_json
from cpdagkit.spec.names import show, show_all

OPERATORS = [
    InsertU(1, "b"),
    DeleteU(1, "b"),
    InsertD(1, "b"),
    DeleteD(1, "b"),
    MakeV(1, 2, 3),
    RemoveV(1, 2, 3),
]


def test_the_types_are_in_listing_order_and_all_differ():
    assert tuple(map(type, OPERATORS)) == OPERATOR_TYPES
    assert len(set(OPERATORS)) == 6


@pytest.mark.parametrize("operator", OPERATORS, ids=str)
def test_only_arrows_have_a_direction(operator):
    backwards = type(operator)(*reversed(operator.vertices))
    assert len({operator, backwards}) == (2 if isinstance(operator, InsertD | DeleteD) else 1)


def test_the_collider_is_the_middle_vertex():
    assert MakeV("x", "z", "y") != MakeV("z", "x", "y")
    assert str(MakeV("x", "z", "y")) == "MakeV x -> z <- y"


def test_opposites():
    assert [operator.opposite() for operator in OPERATORS] == [OPERATORS[i] for i in (1, 0, 3, 2, 5, 4)]


@pytest.mark.parametrize("operator", OPERATORS, ids=str)
def test_operators_survive_storage_and_are_immutable(operator):
    assert operator_from_json(operator_to_json(operator)) == operator
    assert pickle.loads(pickle.dumps(operator)) == operator
    with pytest.raises(AttributeError):
        operator.vertices = ()


@pytest.mark.parametrize(
    ("kind", "vertices"),
    [(InsertU, "a"), (InsertD, "aa"), (DeleteD, "abc"), (MakeV, "aba"), (DeleteU, [[], 1])],
)
def test_malformed_operators_are_refused(kind, vertices):
    with pytest.raises(OperatorError, match=kind.__name__):
        kind(*vertices)


def test_the_json_of_a_graph():
    value = {"vertices": ["b", 7, "c", "d"], "directed": [[7, "b"]], "undirected": [["b", "c"]]}
    assert graph_from_json(value) == PDAG(["b", 7, "c", "d"], [(7, "b")], [("c", "b")])
    assert graph_to_json(graph_from_json(value)) == value
    assert graph_from_json({"directed": [["a", "b"]]}) == g("a>b")


@pytest.mark.parametrize(
    "value",
    [
        [],
        {},
        {"vertices": "ab"},
        {"vertices": [True]},
        {"vertices": [1.0]},
        {"vertices": [None]},
        {"vertices": ["a", "b"], "edges": [["a", "b"]]},
        {"directed": ["ab"]},
        {"directed": [["a", "b", "c"]]},
        {"undirected": {"a": "b"}},
    ],
)
def test_json_that_could_be_misread_as_a_graph_is_refused(value):
    with pytest.raises(GraphError):
        graph_from_json(value)


@pytest.mark.parametrize(
    "value",
    [
        "InsertU",
        {"type": "InsertU"},
        {"type": "Flip", "vertices": [1, 2]},
        {"type": "InsertU", "vertices": "ab"},
    ],
)
def test_json_that_could_be_misread_as_an_operator_is_refused(value):
    with pytest.raises(GraphError):
        operator_from_json(value)


def test_names_in_messages_are_unambiguous_and_short():
    assert [show(name) for name in ["a", 7, "a b", "", "\x1b[31m"]] == [
        "a",
        "7",
        '"a b"',
        '""',
        r'"\u001b[31m"',
    ]
    assert show_all(range(1000)).endswith("10, (988 more), 999")
