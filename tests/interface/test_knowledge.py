"""Knowledge as users give it, the extensions command, and the advice of size and members."""

import json
import pickle
import shlex

import numpy as np
import pytest
from graphs import ROOT, g
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit import _answers, fast
from cpdagkit._cli import app
from cpdagkit.spec.json_values import graph_from_json

PAW = "a--b, a--c, b--c, c--d"
SAMPLE = ROOT / "tests" / "samples" / "tetrad-knowledge.txt"
STUDY = g("age-diet age-smoking diet-smoking diet-lab_1 diet-lab_2 lab_1-lab_2 lab_2-outcome sex")
ORIENTED = g("age>diet age>smoking smoking>diet diet>lab_1 diet>lab_2 lab_1>lab_2 lab_2>outcome sex")
TRIANGLE = g("a-b b-c a-c d")
ENGINES = pytest.mark.parametrize("engine", ["fast", "reference"])


def cpdagkit(line, stdin=None):
    return CliRunner().invoke(app, shlex.split(line), input=stdin, catch_exceptions=False)


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(text, name="k.txt"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return name

    return write


@ENGINES
def test_knowledge_survives_a_pipe(engine):
    oriented = cpdagkit(f"orient '{PAW}' --require 'a->b' --engine {engine}").stdout
    assert cpdagkit(f"extensions - --count --engine {engine}", oriented).stdout == "4\n"
    assert cpdagkit("size - --complete", oriented).stdout == "8\n"
    refusal = cpdagkit(f"size - --engine {engine}", oriented)
    assert refusal.exit_code == 2
    assert 'Use "extensions --count" for the DAGs that keep its arrows' in refusal.stderr
    assert "Add --complete for its whole class, which discards the arrow a -> b\n" in refusal.stderr


@ENGINES
def test_python_refusals_offer_both_choices(engine):
    with pytest.raises(
        ck.NotCPDAGError, match=r"Use count_extensions .* discards the arrows a -> b, b -> c$"
    ):
        ck.class_size(g("a>b b>c"), engine=engine)
    with pytest.raises(ck.NotCPDAGError, match=r"Use extensions .* Call complete .* discards no arrow"):
        ck.members(g("a>b c>b b-d"), engine=engine)
    with pytest.raises(ck.NotCPDAGError, match=r"e -> f and 2 more$"):
        ck.members(g("a>b b>c c>d d>e e>f f>g g>h"), engine=engine)
    with pytest.raises(ck.NotCPDAGError, match=r"has no chord$"):
        ck.class_size(g("a-b b-c c-d a-d"), engine=engine)
    with pytest.raises(ck.NotCPDAGError, match="Use random_extension"):
        ck.random_member(g("a>b"))


@ENGINES
@pytest.mark.parametrize(
    "knowledge",
    [
        {"require": [("a", "b")]},
        {"require": "a -> b"},
        {"require": g("a>b c d")},
        {"forbid": "a <- b, a -- d"},
        {"forbid": np.array([["b", "a"]])},
        {"tiers": [["a"], [], {"b"}]},
        {"tiers": ' "a" < b '},
    ],
)
def test_each_way_to_say_one_thing(knowledge, engine):
    paw = ck.parse(PAW)
    assert ck.orient(paw, **knowledge, engine=engine) == g("a>b a-c b-c c-d")
    assert ck.count_extensions(paw, **knowledge, engine=engine) == 4
    dags = set(ck.extensions(paw, **knowledge, engine=engine))
    assert {ck.random_extension(paw, seed, **knowledge) for seed in range(20)} == dags


def test_arrows_from_files(file, tmp_path):
    blacklist = file("from,to\nb,a\na,d\nd,a\n", "blacklist.csv")
    whitelist = file("c -> d\n", "whitelist.txt")
    expected = g("a>b a-c b-c c>d")
    assert ck.parse(cpdagkit(f"orient '{PAW}' --forbid {blacklist} --require {whitelist}").stdout) == expected
    assert ck.orient(ck.parse(PAW), tmp_path / whitelist, tmp_path / blacklist) == expected
    with pytest.raises(ck.FormatError, match=r"in require: .* pathlib\.Path"):
        ck.orient(ck.parse(PAW), whitelist)


def test_text_names_vertices_of_any_type(file):
    graph = ck.PDAG([1, "x, y", "a b"], undirected=[(1, "x, y"), ("x, y", "a b")])
    for knowledge in (
        {"tiers": 'a b < 1, "x, y"'},
        {"require": '"a b" -> "x, y"'},
        {"knowledge": file('/knowledge comma\naddtemporal\n0 a b\n1 "x, y" , 1\n')},
        {"knowledge": file('requiredirect\n"a b" "x, y"\n', "other.txt")},
    ):
        assert set(ck.orient(graph, **knowledge).directed) == {("a b", "x, y"), ("x, y", 1)}


def test_forbidden_arrows_may_make_a_cycle():
    assert ck.orient(g("a-b b-c"), forbid="a->b->c->a") == g("b>a c>b")


@ENGINES
def test_a_conflict_is_told_in_the_users_statements(engine):
    with pytest.raises(ck.NoExtensionError) as refusal:
        ck.orient(ck.parse(PAW), "c->d, a->b", "c->b", "c < a", engine=engine)
    error = pickle.loads(pickle.dumps(refusal.value))
    assert error.conflict == (("require", "a", "b"), ("forbid", "c", "b"), ("tiers", "c", "a"))
    assert str(error).endswith(
        "These 3 statements conflict, and no fewer do: "
        "a -> b is required; c -> b is forbidden; c is in an earlier tier than a"
    )


@pytest.mark.parametrize(
    "change",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(" ", "\t").encode("utf-16"),
        lambda text: ("// why\n" + text.replace("forbiddirect", "# so\n  ForbidDirect ").rstrip()).encode(),
        lambda text: text.replace("/knowledge\n", "").replace("lab_1 lab_2", "lab_*").encode(),
    ],
)
def test_a_tetrad_file(file, change):
    assert ck.orient(STUDY, knowledge=file(change(SAMPLE.read_text()))) == ORIENTED


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("/knowledge\naddtemporal\n\nforbiddirect\n\nrequiredirect", "a-b b-c a-c d"),
        ("addtemporal\n7 a\n2 b\n3\n7 c", "b>a b>c a-c d"),
        ("addtemporal\n0*- a d\n1 b c", "a>b a>c b-c d"),
        ("addtemporal\n0 a\n1 b\ntierstructure by size\n0 b\n1 c", "a>b b>c a>c d"),
        ("forbiddengroup\na b\nb c d", "b>a c>b c>a d"),
        ("requiredgroup\na\n\nb c\nb\nc", "a>b a>c b>c d"),
        ("forbiddirect\n* a", "a>b a>c b-c d"),
    ],
)
def test_what_a_tetrad_file_means(file, text, expected):
    assert ck.orient(TRIANGLE, knowledge=file(text)) == g(expected)


def test_names_that_look_like_comments_or_patterns(file):
    graph = ck.PDAG(undirected=[("#1", "x*"), ("#1", "x[1]"), ("x*", "x[1]"), ("x1", "#1")])
    oriented = ck.orient(graph, knowledge=file("requiredirect\n#1 x*\n#1 *[1]\n# 1 x1"))
    assert set(oriented.directed) == {("#1", "x*"), ("#1", "x[1]")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "k.txt: the knowledge file is empty"),
        ("a -> b", "line 1: 'a -> b' does not begin a section"),
        ("/knowledge tab\naddtemporal", "line 1: .* does not begin a section"),
        ("addtemporal\n1 a\nforbiddirekt\na b", "line 3: 'forbiddirekt' is neither a section nor a tier"),
        ("addtemporal\n-1 a", "line 2: .* nor a tier"),
        ("tierstructure\n1- a", "line 2: .* nor a tier"),
        ("addtemporal\n1 a, b", 'line 2: the graph has no vertex "a,"'),
        ("addtemporal\n1 a\n2 *", "line 3: a is in two tiers, 1 and 2"),
        ("addtemporal\n1 z*", 'line 2: the graph has no vertex that matches "z\\*"'),
        ('addtemporal\n1 "a b', "line 2: cannot read"),
        ("forbiddirect\na b // why", "line 2: .* just two names"),
        ("requiredirect\na a", "line 2: 'a a' is a loop"),
        ("requiredirect\na b\na d", "line 3: the graph does not join a and d"),
        ("forbiddengroup\na b\nrequiredirect\na b", "line 2: .* no second line"),
        (
            "addtemporal\n1* a b",
            r"2 statements .*: a -> b is forbidden within tier 1 \(k.txt, line 2\); b -> a",
        ),
        (
            "addtemporal\n1- a\n3 c",
            r"tier 1 may cause only the next \(k.txt, line 2\); a .* tier than c \(k.txt, lines 2 and 3",
        ),
        (
            "forbiddirect\na b\nrequiredirect\na b",
            r"required \(k.txt, line 4\); .* forbidden \(k.txt, line 2\)",
        ),
    ],
)
def test_a_tetrad_file_is_refused_by_line(file, text, message):
    with pytest.raises(ck.GraphError, match=message):
        ck.orient(TRIANGLE, knowledge=file(text))


def test_a_file_of_knowledge_takes_the_reading_options(file):
    name = file("requiredirect\nжар b\n".encode("cp1251"))
    assert "--encoding" in cpdagkit(f"orient 'жар--b' --knowledge {name}").stderr
    assert cpdagkit(f"orient 'жар--b' --knowledge {name} --encoding cp1251").stdout == "жар -> b\n"


@ENGINES
@pytest.mark.parametrize(
    ("knowledge", "message"),
    [
        ({"forbid": [("a", "z")]}, "no vertex z"),
        ({"forbid": ("a", "b")}, "a pair"),
        ({"require": g("a-b")}, "in require: a -- b is not an arrow"),
        ({"tiers": [["a"], ["z"]]}, "no vertex z"),
        ({"tiers": [["a", "b"], ["a"]]}, "a is in two tiers, 1 and 2"),
        ({"tiers": ["a", "b"]}, "each tier must be a list"),
        ({"tiers": {("a",), ("b",)}}, "earliest first"),
        ({"tiers": {"a": 1, "b": 2}}, "earliest first"),
        ({"tiers": None}, "earliest first"),
        ({"knowledge": "/knowledge\naddtemporal"}, "the path of a Tetrad knowledge file"),
        ({"knowledge": 3}, "the path of a Tetrad knowledge file"),
    ],
)
def test_bad_knowledge_in_python(knowledge, message, engine):
    for function in (ck.orient, ck.extensions, ck.count_extensions):
        with pytest.raises(ck.GraphError, match=message):
            function(TRIANGLE, **knowledge, engine=engine)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("orient a--b --forbid 'a->z'", "in --forbid: the graph has no vertex z"),
        ("orient a--b --forbid 'a->b, c'", "c is not an arrow"),
        ("orient a--b --require lost.csv", "name a file that exists"),
        ("orient a--b --tiers 'a < b, a'", "in --tiers: a is in two tiers"),
        ("orient a--b --tiers 'a < B'", "did you mean b?"),
        ("orient a--b --tiers 'a < < b'", "expected a name at '< b'"),
        ("orient a--b --tiers 'a > b'", "has no <"),
        ("orient a--b --tiers 'a < b' --tiers 'b < a'", "--tiers is given 2 times"),
        ("orient a--b --knowledge lost.txt", "lost.txt: No such file"),
        (
            "orient 'a->b' --tiers 'b < a'",
            "The graph rules out this statement: b is in an earlier tier than a",
        ),
        ("extensions 'a->b, c->d, b--d' --json", "no consistent extension"),
        ("extensions 'a->b, c->d, b--d' --random 1 --json", "no consistent extension"),
        ("extensions a--b --count --random 1", "--count and --random"),
        ("extensions a--b --seed 1", "add --random"),
        ("extensions a--b --random 0", "at least 1"),
        ("extensions a--b --random 1 --seed -1", "the seed"),
        ("extensions a--b --random 1 --engine reference", "only the fast engine"),
        ("extensions a--b --limit -1", "at least 0"),
    ],
)
def test_bad_input_on_the_command_line(line, message):
    done = cpdagkit(line)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_listing_and_counting():
    line = f"extensions '{PAW}' --tiers 'a < b'"
    assert json.loads(cpdagkit(f"{line} --count --json").stdout) == {"count": 4, "count_text": "4"}
    for limit, truncated in [(3, True), (4, False)]:
        answer = json.loads(cpdagkit(f"{line} --limit {limit} --json").stdout)
        assert (len(set(map(graph_from_json, answer["extensions"]))), answer["truncated"]) == (
            limit,
            truncated,
        )
        done = cpdagkit(f"{line} --limit {limit}")
        assert (done.stdout.count("# extension"), "raise --limit" in done.stderr) == (limit, truncated)


def test_draws_can_be_repeated_in_python():
    answer = json.loads(cpdagkit(f"extensions '{PAW}' --forbid 'b->a' --random 12 --json").stdout)
    generator = np.random.default_rng(answer["seed"])
    again = [ck.random_extension(ck.parse(PAW), generator, forbid="b->a") for _ in range(12)]
    assert list(map(graph_from_json, answer["extensions"])) == again
    assert "give --seed" in cpdagkit("extensions a--b --random 1").stderr


def test_an_answer_that_is_held_in_memory_has_a_limit(monkeypatch):
    monkeypatch.setattr(_answers.graphs, "MAX_HELD", 8 * 4)
    assert len(_answers.extensions(fast, g("a>b a-c b-c c-d"))["extensions"]) == 4
    with pytest.raises(ck.LimitError, match="can hold 4 extensions"):
        _answers.extensions(fast, ck.parse(PAW))
