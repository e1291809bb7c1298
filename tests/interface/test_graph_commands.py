"""The graph commands, as a user types them."""

import json
import math
import shlex
import sys
from decimal import Decimal

import pytest
from graphs import DATA, g, needs_data
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit import _answers
from cpdagkit._cli import app
from cpdagkit.spec.json_values import graph_from_json


def cpdagkit(line, stdin=None):
    return CliRunner().invoke(app, shlex.split(line), input=stdin, catch_exceptions=False)


@pytest.fixture(params=["fast", "reference"])
def run(request):
    return lambda line, stdin=None: cpdagkit(f"{line} --engine {request.param}", stdin)


def answer(outcome, status=0):
    assert outcome.exit_code == status, outcome.output
    return json.loads(outcome.stdout)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("complete 'a->b, c->b, a->e, f'", "a>b c>b a-e f"),
        ("extend 'a->b, b--c'", "a>b b>c"),
        ("orient 'a->b, b--c, d--e'", "a>b b>c d-e"),
        ("orient 'a--b, b--c, c--d' --require 'b->c'", "a-b b>c c>d"),
        ("orient 'a--b, c--d' --require 'a<-b' --require 'c->d'", "b>a c>d"),
        ("apply 'a--b, b--c, b--d' MakeV c b a", "a>b c>b b>d"),
    ],
)
def test_a_printed_graph_reads_back(run, line, expected):
    assert ck.parse(run(line).stdout) == g(expected)
    value = answer(run(f"{line} --json"))
    assert graph_from_json(value.get("result", value)) == g(expected)


def test_a_graph_comes_from_a_file_or_from_standard_input(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "x->y").write_text("b -> a\nc\n")
    expected = {"vertices": ["b", "a", "c"], "directed": [], "undirected": [["b", "a"]]}
    assert answer(run("complete 'x->y' --json")) == answer(run("complete - --json", "b->a; c")) == expected


def test_check(run):
    assert answer(run("check 'a->b, c->b' --json")) == {"cpdag": True, "reason": None, "witness": []}
    assert answer(run("check 'a->b' --json"), 1) == {
        "cpdag": False,
        "reason": "the arrow a -> b is not strongly protected",
        "witness": ["a", "b"],
    }
    cyclic = run("check 'a->b, b->c, c->a'")
    assert (cyclic.exit_code, cyclic.stdout) == (
        1,
        "This is not a CPDAG: a -> b -> c -> a is a directed cycle.\n",
    )


def test_equivalent(run):
    assert answer(run("equivalent 'a->b, b->c' 'c--b, b->a' --json")) == {"equivalent": True, "reason": None}
    assert answer(run("equivalent 'a->b, b->c' 'a->b, c->b' --json"), 1) == {
        "equivalent": False,
        "reason": "only the second graph has the v-structure a -> b <- c",
    }
    assert "vertex c" in answer(run("equivalent 'a->b, c' 'a->b' --json"), 1)["reason"]


def test_moves(run):
    by_type = {"InsertU": 0, "DeleteU": 2, "InsertD": 0, "DeleteD": 0, "MakeV": 1, "RemoveV": 0}
    assert answer(run("moves 'c--b, b--a' --max-edges 2 --count --json")) == {"count": 3, "by_type": by_type}
    assert answer(run("moves 'c->b, b->a' --max-edges 2 --complete --json")) == {
        "count": 3,
        "by_type": by_type,
        "operators": [
            {"type": "DeleteU", "vertices": ["c", "b"]},
            {"type": "DeleteU", "vertices": ["b", "a"]},
            {"type": "MakeV", "vertices": ["c", "b", "a"]},
        ],
    }
    assert run("moves 'a--b'").stdout.startswith("DeleteU a -- b\n")
    assert answer(run("moves - --json", '{"vertices": [1]}'))["operators"] == []
    assert answer(run(f"moves 'a--b, c' --max-edges {10**30} --json"))["count"] == 3


def test_a_list_longer_than_one_batch_is_still_one_json_value():
    value = answer(cpdagkit("moves - --json", json.dumps({"vertices": list(range(30))})))
    assert len(value["operators"]) == value["count"] == math.comb(30, 2)


def test_apply(run):
    assert answer(run("apply 'a--b, c' InsertD a c --json"), 1) == {
        "valid": False,
        "perfect": False,
        "conditions": {"id1": True, "id2": False, "id3": None},
        "result": None,
    }
    assert answer(run("apply 'a--b, c' insertu c a --max-edges 1 --json")) == {
        "valid": True,
        "perfect": False,
        "conditions": {"iu1": False, "iu2": True, "iu3": True},
        "result": {"vertices": ["a", "b", "c"], "directed": [], "undirected": [["a", "b"], ["a", "c"]]},
    }


@pytest.mark.parametrize(
    ("arguments", "status", "line"),
    [
        ("'a--b, c' InsertU a c --max-edges 1", 0, "iu1 fails: the limit on edges is 1, and the graph has 1"),
        ("'a--b, b--c, c--d' InsertU a d", 1, "iu2 fails: the undirected path a -- b -- c -- d"),
        ("'a->b, c->b, d' InsertU d b", 1, "iu2 fails: a is a parent of b but not of d"),
        ("'a->b, c->b' InsertU a c", 0, "iu3 fails: a -> b becomes a -- b in the result"),
        ("'a->b, c->b, d->b' InsertU a c", 0, "iu3 holds: the result keeps a -> b, c -> b"),
        (
            "'a--b, a--c, b--c, a--d, b--d' DeleteU a b",
            1,
            "du1 fails: c and d are among the common neighbours",
        ),
        ("'a--b, c' InsertD a c", 1, "id2 fails: a and c have the same parents"),
        ("'a->b, c->b, b->d' InsertD d a", 1, "id2 fails: the partially directed path a -> b -> d"),
        ("'a->b, c->b, b->d' InsertD d a", 1, "id3 is undecided"),
        ("'a->b, c->b' DeleteD a b", 0, "dd2 fails: c -> b becomes c -- b in the result"),
        ("'a->b, c->b, d->b' RemoveV a b c", 0, "rv2 fails: d is a parent of b, but neither"),
        (
            "'a->b, c->b, d->b, e->b' RemoveV a b c",
            1,
            "validity fails: the CPDAG of the modified graph has a <- b",
        ),
        ("'a--b, b--c' MakeV a b c", 0, "mv1 holds: every undirected path from a to c meets their common"),
    ],
)
def test_apply_explains_with_a_witness(run, arguments, status, line):
    outcome = run(f"apply {arguments}")
    assert outcome.exit_code == status
    assert f"\n# {line}" in outcome.stdout


def test_size_and_members(run):
    assert answer(run("size 'a--b, b--c' --json")) == {"size": 3, "size_text": "3"}
    assert run("size 'a->b, b->c' --complete").stdout == "3\n"
    for limit, listed, truncated in [(0, 0, True), (2, 2, True), (3, 3, False), (10**30, 3, False)]:
        value = answer(run(f"members 'a--b, b--c' --limit {limit} --json"))
        assert (len(set(map(graph_from_json, value["members"]))), value["truncated"]) == (listed, truncated)
    cut_short = run("members 'a--b, b--c' --limit 2")
    assert cut_short.stdout.count("# member") == 2
    assert "--limit" in cut_short.stderr


def test_a_huge_class_is_counted_exactly_and_listed_in_part():
    pairs, limit = 15_000, sys.get_int_max_str_digits()
    text = "\n".join(f"a{i} -- b{i}" for i in range(pairs))
    value = json.loads(cpdagkit("size - --json", text).stdout, parse_int=Decimal)
    assert int(value["size"]) == int(Decimal(value["size_text"])) == 2**pairs
    assert cpdagkit("size -", text).stdout.strip() == value["size_text"]
    assert sys.get_int_max_str_digits() == limit
    value = answer(cpdagkit("members - --json", "\n".join(text.split("\n")[:11])))
    assert (len(value["members"]), value["truncated"]) == (1000, True)


def test_an_answer_too_large_to_hold_is_refused():
    pairs = ck.PDAG(undirected=[(i, -i) for i in range(1, 100)])
    with pytest.raises(ck.LimitError, match="lower limit"):
        _answers.members(ck.fast, pairs, limit=10**30)
    assert len(_answers.members(ck.fast, g("a-b"), limit=10**30)["members"]) == 2


def test_names_match_by_their_text_and_come_back_as_given(run):
    numbered = '{"vertices": [1, 2, -3], "undirected": [[1, 2]]}'
    assert answer(run("orient - --require '2->1' --json", numbered))["directed"] == [[2, 1]]
    assert answer(run("apply - DeleteU 2 1 --json", numbered))["result"]["vertices"] == [1, 2, -3]
    assert answer(cpdagkit("apply --json -- - InsertU 1 -3", numbered))["valid"]
    assert answer(run("""equivalent - '2->1, "-3"' --json""", numbered))["equivalent"]


def test_names_stay_text(run):
    names = ["[bold]x[/bold]", "\x1b[31mred\x9b", "two\nlines\u2028", "é 雨\u202e"]
    graph = ck.PDAG(names, undirected=[names[:2], names[1:3]])
    stdin = json.dumps({"vertices": names, "undirected": graph.undirected})
    assert ck.parse(run("complete -", stdin).stdout) == graph
    applied = run(f"apply - DeleteU {shlex.join(names[1:3])}", stdin).stdout
    assert ck.parse(applied) == ck.PDAG(names, undirected=[names[:2]])
    for printed in [applied, run("moves -", stdin).stdout, run("apply - InsertU '\x1b' x", stdin).stderr]:
        assert names[0] in printed
        assert printed.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ("complete alarm.tx", ["no file alarm.tx"]),
        ("complete ''", ["no file"]),
        ("complete .", [".: "]),
        ("complete 'a->b, b->c, c->a'", ["directed cycle", "a -> b"]),
        ("moves 'a->b, b->c, c->a'", ["directed cycle"]),
        ("extend 'a->b, c->d, b--d'", ["no consistent extension", "a, b, c, d"]),
        ("equivalent 'a->b' 'a->b, c->d, b--d'", ["the second graph has no consistent extension"]),
        ("equivalent - -", ["only one graph"]),
        ("moves 'a->b'", ["not a CPDAG", "a -> b", "Add --complete"]),
        ("apply 'a->b' DeleteD a b", ["not a CPDAG", "Add --complete"]),
        ("size 'a->b'", ["not a CPDAG", "Add --complete"]),
        ("members 'a->b' --json", ["not a CPDAG", "Add --complete"]),
        ("size 'a--b, b--c, c--d, d--a'", ["no chord", "--complete cannot help"]),
        ("apply 'rain--mud' DeleteU Rain mud", ["no vertex Rain", "did you mean rain?"]),
        ("apply 'a--b' DeleteU a z", ["no vertex z", "it has a, b"]),
        ("apply 'a--b' DeleteD a b", ["does not apply", "a -- b"]),
        ("apply 'a--b' Flip a b", ["no operator type Flip", "RemoveV"]),
        ("apply 'a--b' MakeV a b", ["takes 3 different vertices"]),
        ("apply 'a--b' DeleteU a a", ["takes 2 different vertices"]),
        ("moves 'a--b' --max-edges -1", ["edge limit", "-1"]),
        ("moves 'a--b, b--c' --max-edges 1 --json", ["2 edges", "limit of 1"]),
        ("members 'a--b' --limit -1", ["limit", "-1"]),
        ("orient 'a--b' --require 'a->z'", ["--require", "no vertex z"]),
        ("orient 'a--b' --require 'a--b'", ["--require", "not an arrow"]),
        ("orient 'a--b' --require 'a'", ["--require", "not an arrow"]),
        ("orient 'a--b, b--c' --require 'a->c'", ["--require", "does not join a and c"]),
        ("orient 'a--b, b--c' --require 'a->b, c->b'", ["required arrows"]),
        ("complete 'a->b' --from nonsense", ["nonsense", "tetrad"]),
        ("complete -", ['number 1 and the string "1"']),
    ],
)
def test_bad_input_gets_one_message_and_status_2(run, line, parts):
    outcome = run(line, '{"vertices": [1, "1"]}')
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    (message,) = [line for line in outcome.stderr.splitlines() if not line.startswith("Compiling")]
    assert [part for part in ["error: ", *parts] if part not in message] == []


@needs_data
def test_the_largest_networks():
    munin, link = (shlex.quote(str(DATA / "networks" / f"{name}.txt")) for name in ("munin", "link"))
    counts = answer(cpdagkit(f"moves {munin} --complete --count --json"))
    cpdag = ck.complete(ck.read(DATA / "networks" / "munin.txt"))
    operators = ck.moves(cpdag)
    assert counts["count"] == len(operators) > 0
    for operator in operators[:: len(operators) // 5]:
        assert ck.explain(cpdag, operator, engine="reference").perfect
    tail, head = cpdag.directed[0]
    assert "# dd1 " in cpdagkit(f"apply {munin} DeleteD {tail} {head} --complete").stdout
    assert answer(cpdagkit(f"size {link} --complete --json"))["size"] == 332306998946228968225951765070086144
