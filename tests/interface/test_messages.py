"""A message names an option as its caller would type it, and says what is wrong only once."""

import re
import shlex
from functools import partial

import pytest
from graphs import g
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit._cli import app

NUMBERED = ck.PDAG(range(8), [(0, 2), (1, 2)], [(6, 7)])
NAMED = ck.PDAG([f"X{i}" for i in range(1, 9)], [("X1", "X3"), ("X2", "X3")], [("X7", "X8")])


def cpdagkit(line, stdin=None):
    return CliRunner().invoke(app, shlex.split(line), input=stdin, catch_exceptions=False)


@pytest.mark.parametrize(
    ("call", "keyword"),
    [
        (lambda: ck.from_matrix([[0, 1], [0, 0]]), 'convention="pcalg"'),
        (lambda: ck.from_matrix([[0, 2], [0, 0]], "pcalg"), "convention="),
        (lambda: ck.from_matrix([[0, 2], [0, 0]], no_guess=True), "no_guess=True"),
        (lambda: ck.from_matrix([[0, 1], [1, 0]], "causal-learn"), 'conflicts="undirect"'),
        (lambda: ck.parse("u,v\n0,1\n1,0\n"), "format="),
        (lambda: ck.write(NAMED, "graph.unknown"), "format="),
        (lambda: ck.sample(4, alpha=0.5), 'method="accelerated"'),
        (lambda: ck.sample(4, steps=10, thin=20), "thin="),
        (lambda: ck.sample(), "vertices=.*start="),
        (lambda: ck.verify(9), "scheduler="),
    ],
)
def test_python_errors_name_keywords(call, keyword):
    with pytest.raises(ck.GraphError, match=keyword) as refusal:
        call()
    assert not re.search(r"--[a-z]|^([^:]+): \1", str(refusal.value))


@pytest.mark.parametrize("path", [1, "a\0.svg"])
def test_what_is_no_path_is_refused_by_every_function(path):
    run = ck.sample(3, steps=10, engine="reference")
    writers = [partial(ck.write, NAMED), partial(ck.draw, NAMED), run.plot]
    for call in [*writers, ck.read, lambda path: next(ck.read_states(path))]:
        with pytest.raises(ck.GraphError, match="of a file"):
            call(path)


def test_the_command_line_names_flags():
    for text, flag in [("0 1\n0 0\n", "--convention pcalg"), ("a <-> b", "--conflicts undirect")]:
        message = cpdagkit("convert -", text).stderr
        assert flag in message
        assert '="' not in message
    assert "--method accelerated" in cpdagkit("sample --vertices 4 --alpha 0.5").stderr


@pytest.mark.parametrize("engine", ["fast", "reference"])
def test_a_required_arrow_between_vertices_that_are_not_adjacent(engine):
    with pytest.raises(ck.NoExtensionError, match="does not join a and c: they are not adjacent") as refusal:
        ck.orient(g("a-b b-c"), [("a", "b"), ("a", "c")], engine=engine)
    assert refusal.value.witness == ("a", "c")


def test_graphs_that_are_named_differently(caplog):
    options = {"engine": "reference"}
    assert not ck.equivalent(NUMBERED, NAMED, **options)
    for message in (caplog.text, ck.find_difference(NUMBERED, NAMED, **options).reason):
        assert re.search(
            "the names differ: .* 0, 1, 2.* X1, X2, X3.* by position, give by_position=True", message
        )
    assert ck.equivalent(NUMBERED, NAMED, by_position=True, **options)
    other = ck.PDAG(NAMED.vertices, NAMED.directed)
    assert ck.find_difference(NUMBERED, other, by_position=True, **options).witness == (6, 7)
    assert "differ" not in ck.find_difference(g("a>b c"), g("a>b d"), **options).reason
    assert "'0', '1'" in ck.find_difference(ck.PDAG(range(2)), g("0 1"), **options).reason
    with pytest.raises(ck.GraphError, match="8 and 2 vertices"):
        ck.equivalent(NUMBERED, g("a>b"), by_position=True, **options)


def test_matching_by_position_on_the_command_line():
    line, matrix = "equivalent - '{}' --engine reference", "0 0 -1\n0 0 -1\n1 1 0\n"
    done = cpdagkit(line.format("X1, X2, X1->X3<-X2"), matrix)
    assert done.exit_code == 1
    assert re.search("the names differ.* --by-position", done.stdout)
    done = cpdagkit(line.format("X1, X2, X1->X3<-X2") + " --by-position", matrix)
    assert (done.exit_code, done.stderr) == (0, "")
    done = cpdagkit(line.format("X1->X3<-X2") + " --by-position", matrix)
    assert done.exit_code == 1
    assert "as it lists its vertices, X1, X3, X2" in done.stderr
