"""The files of a run: states, checkpoints and plots, through interruptions and damage."""

import json
import os
import shutil
import signal
import sys
import threading
from xml.etree import ElementTree

import jsonschema
import pytest
from graphs import ROOT, g

import cpdagkit as ck
from cpdagkit.sampling import checkpoint, pace, session

SAMPLES = ROOT / "tests" / "samples"
SMALL = {"vertices": 12, "max_edges": 15, "steps": 6000, "thin": 20, "seed": 1}


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def validate(value, schema):
    jsonschema.validate(value, json.loads((ROOT / "spec" / "schemas" / schema).read_text(encoding="utf-8")))


def read(name):
    with open(name, "rb") as stream:
        return stream.read()


def write(name, content):
    with open(name, "wb") as stream:
        stream.write(content)


def files():
    return {name: read(name) for name in os.listdir()}


@pytest.fixture
def interrupted(monkeypatch):
    """Run `sample` until Ctrl-C arrives at a given step."""

    def run(step, **settings):
        def rounds(at, stop):
            yield from [0] if at < 0 < step else []
            signal.raise_signal(signal.SIGINT)
            yield step
            pytest.fail("the run went on")

        with monkeypatch.context() as patch:
            patch.setattr(session, "rounds", rounds)
            # These rounds are long, and on a busy machine would outlast the patience with the reference.
            patch.setattr(session, "ctrl_c_deferred", lambda _: pace.ctrl_c_deferred())
            with pytest.raises(ck.Interrupted) as stop:
                ck.sample(**settings)
        return stop.value.run

    return run


@pytest.mark.parametrize("method", ["exact", "accelerated", "uniform", "independent"])
def test_the_file_holds_the_states_of_the_chain(method):
    ck.sample(**SMALL, method=method, out="states.jsonl")
    assert list(ck.read_states("states.jsonl")) == list(ck.sample_states(**SMALL, method=method))
    assert list(files()) == ["states.jsonl"]


def test_independent_draws_resume_as_if_left_alone():
    settings = SMALL | {"method": "independent", "chains": 2, "class_size": True}
    alone = ck.sample(**settings, out="alone.jsonl", plot="run.svg")
    assert b"draw" in read("run.svg")
    settings |= {"out": "resumed.jsonl", "checkpoint": "run.json"}
    with pytest.raises(ck.Interrupted) as stop:
        ck.sample(**settings, on_progress=lambda done, _: done > 50 and signal.raise_signal(signal.SIGINT))
    assert 50 < stop.value.run.steps < 6000
    validate(json.loads(read("run.json")), "sample-checkpoint.json")
    shutil.copy(SAMPLES / "sample-checkpoint-1-independent.json", "stored.json")
    for more in ({}, {}, {"out": None, "checkpoint": "stored.json"}):
        resumed = ck.sample(**settings | more)
        assert (resumed.statistics, resumed.final, resumed.classes) == (
            alone.statistics,
            alone.final,
            alone.classes,
        )
    assert read("resumed.jsonl") == read("alone.jsonl")


def test_lines_name_their_chain_only_if_there_are_several():
    start = ck.PDAG(['say "a"\n', "é", 3])
    ck.sample(start=start, steps=3, chains=2, out="two.jsonl", seed=1)
    ck.sample(start=start, steps=3, out="one.jsonl", seed=1)
    one, two = ([json.loads(line) for line in read(name).splitlines()] for name in ("one.jsonl", "two.jsonl"))
    assert [(line["step"], line["chain"]) for line in two] == [(t, c) for t in range(3) for c in range(2)]
    assert [line | {"chain": 0} for line in one] == two[::2]
    assert list(one[0]) == ["step", "weight", "graph", "version"]
    assert one[0]["graph"]["vertices"] == list(start.vertices)
    validate(two[0], "sample-state.json")


@pytest.mark.parametrize(
    "settings",
    [
        {"method": "exact", "class_size": True},
        {"method": "accelerated", "chains": 2},
        {"method": "uniform", "chains": 3, "functions": {"lines": lambda graph: len(graph.undirected)}},
        {"engine": "reference", "vertices": 3},
    ],
    ids=range(4),
)
def test_a_run_that_is_stopped_and_resumed_equals_one_left_alone(settings, interrupted):
    settings = SMALL | settings
    alone = ck.sample(**settings, out="alone.jsonl")
    settings |= {"out": "resumed.jsonl", "checkpoint": "run.json"}
    assert interrupted(-7, **settings).statistics == {}
    for step in (21, 4501):
        run = interrupted(step, **settings)
        assert (run.steps, run.interrupted) == (step, True)
        assert read("resumed.jsonl").endswith(b"\n")
        assert read("alone.jsonl").startswith(read("resumed.jsonl"))
    validate(json.loads(read("run.json")), "sample-checkpoint.json")
    shutil.copy("run.json", "earlier.json")
    # To the end, again when finished, and again from an earlier copy, with the seed taken from the file.
    for more in ({}, {}, {"checkpoint": "earlier.json", "seed": None}):
        resumed = ck.sample(**settings | more)
        assert (resumed.statistics, resumed.final, resumed.seed) == (alone.statistics, alone.final, 1)
        assert read("resumed.jsonl") == read("alone.jsonl")
    assert sorted(files()) == ["alone.jsonl", "earlier.json", "resumed.jsonl", "run.json"]


def test_an_unfinished_run_leaves_an_older_file_alone(interrupted, caplog):
    write("states.jsonl", b"precious")
    interrupted(100, **SMALL, out="states.jsonl")
    (draft,) = set(files()) - {"states.jsonl"}
    assert read("states.jsonl") == b"precious"
    assert draft in caplog.text
    assert len(list(ck.read_states(draft))) == 5


def test_a_function_that_fails_leaves_an_older_file_alone():
    write("states.jsonl", b"precious")
    with pytest.raises(ZeroDivisionError):
        ck.sample(**SMALL, out="states.jsonl", functions={"f": lambda graph: 1 / 0})
    assert files() == {"states.jsonl": b"precious"}
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seed": 2}, "seed 1, not 2"),
        ({"steps": 7000}, "steps 6000, not 7000"),
        ({"vertices": 13}, "vertices 12, not 13"),
        ({"vertices": "abcdefghijkl"}, "another start graph"),
        ({"max_degree": 3}, "max_degree null, not 3"),
        ({"allowed": [(0, 1)]}, "other allowed pairs"),
        ({"method": "uniform"}, "method"),
        ({"burn_in": 5}, "burn_in"),
        ({"thin": 21}, "thin"),
        ({"chains": 2}, "chains"),
        ({"class_size": True}, "class_size"),
        ({"out": None}, "out true, not false"),
        ({"out": "elsewhere.jsonl"}, "neither elsewhere.jsonl nor"),
    ],
)
def test_a_checkpoint_from_other_settings_is_refused(change, words, interrupted):
    settings = SMALL | {"out": "states.jsonl", "checkpoint": "run.json"}
    interrupted(100, **settings)
    before = files()
    with pytest.raises(ck.GraphError, match=words):
        ck.sample(**settings | change)
    assert files() == before


@pytest.mark.parametrize(
    ("name", "damage", "words"),
    [
        ("run.json", lambda data: b"", "damaged"),
        ("run.json", lambda data: data[: len(data) // 2], "damaged"),
        ("run.json", lambda data: b"\xff\x00" + data, "damaged"),
        ("run.json", lambda data: b"[" * 100_000, "damaged"),
        ("run.json", lambda data: b'{"my": "notes"}', "not a checkpoint"),
        ("run.json", lambda data: data.replace(b'"step":100', b'"step":101'), "checksum"),
        ("run.json", lambda data: data.replace(b'"version":1', b'"version":2'), "version 2"),
        ("states.jsonl", lambda data: data[:-1], "already written"),
        ("states.jsonl", lambda data: data.replace(b'"step":0', b'"step":1'), "already written"),
    ],
    ids=range(9),
)
def test_damage_is_refused(name, damage, words, interrupted):
    settings = SMALL | {"out": "states.jsonl", "checkpoint": "run.json"}
    interrupted(100, **settings)
    write(name, damage(read(name)))
    before = files()
    with pytest.raises(ck.FormatError, match=words):
        ck.sample(**settings)
    assert files() == before


def test_a_checkpoint_with_a_right_checksum_and_a_wrong_graph_is_refused(interrupted, tmp_path):
    interrupted(100, **SMALL, checkpoint="run.json")
    settings, state = checkpoint.load(tmp_path / "run.json")
    state["walkers"][0]["chain"]["edges"] = [[0, 1, 1]]
    checkpoint.save(tmp_path / "run.json", settings, state)
    with pytest.raises(ck.FormatError, match=r"damaged.*not a CPDAG"):
        ck.sample(**SMALL, checkpoint="run.json")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"out": "."}, "is a folder"),
        ({"out": "-"}, "name of a file"),
        ({"checkpoint": "absent/run.json"}, "make the folder"),
        ({"plot": "plot.txt"}, r"\.png, \.svg or \.pdf"),
        ({"out": "old", "checkpoint": "./old"}, "its own file"),
        ({"out": "old", "vertices": [(1, 2), (3, 4)]}, "text or integers"),
        ({"out": "old", "start": g("a>b"), "vertices": None}, "not a CPDAG"),
        ({"out": "old", "alpha": 2}, "alpha"),
    ],
)
def test_a_bad_destination_is_refused_before_the_run(settings, words):
    write("old", b"precious")
    with pytest.raises(ck.GraphError, match=words):
        ck.sample(**SMALL | {"steps": 10**14} | settings)
    assert files() == {"old": b"precious"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a named pipe")
def test_states_can_go_to_a_pipe():
    os.mkfifo("pipe")
    with pytest.raises(ck.SettingError, match="pipe"):
        ck.sample(**SMALL, out="pipe", checkpoint="run.json")
    received = []
    reader = threading.Thread(target=lambda: received.extend(ck.read_states("pipe")), daemon=True)
    reader.start()
    ck.sample(**SMALL, out="pipe")
    reader.join(60)
    assert received == list(ck.sample_states(**SMALL))


def test_the_committed_samples_open():
    shutil.copy(SAMPLES / "sample-checkpoint-1.json", "run.json")
    shutil.copy(SAMPLES / "sample-states-1.jsonl", "states.jsonl")
    earlier = list(ck.read_states("states.jsonl"))
    assert [(state.step, state.chain) for state in earlier] == [(t, c) for t in range(3) for c in range(2)]
    assert all(state.weight == 1 / ck.count_moves(state.graph, 4) for state in earlier)
    settings = {"steps": 2000, "burn_in": 10, "chains": 2, "class_size": True}
    run = ck.sample("abcd", 4, **settings, out="states.jsonl", checkpoint="run.json")
    states = list(ck.read_states("states.jsonl"))
    assert (len(states), states[:6]) == (4000, earlier)
    total = sum(state.weight * state.graph.edge_count for state in states)
    assert run.statistics["edges"].mean == pytest.approx(total / sum(state.weight for state in states))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b'"version":1', b'"version":2', "line 1: .*version 2"),
        (b"}\n", b"\n", "line 1: .*cut short"),
        (b'"step":2', b'"step":"2"', "line 5: .*whole numbers"),
        (b'"weight":', b'"weight":-', "positive"),
        (b'"graph"', b'"other"', "a graph is an object"),
    ],
)
def test_a_bad_line_is_refused_with_its_place(old, new, words):
    write("states.jsonl", read(SAMPLES / "sample-states-1.jsonl").replace(old, new))
    with pytest.raises(ck.FormatError, match=words):
        list(ck.read_states("states.jsonl"))


def test_a_plot_has_a_trace_and_a_histogram_for_each_statistic():
    functions = {r"$\oops{<": lambda graph: 0.25, "huge": lambda graph: 1e200 * graph.edge_count}
    ck.sample(**SMALL, chains=2, functions=functions, plot="run.svg")
    groups = ElementTree.parse("run.svg").iter("{http://www.w3.org/2000/svg}g")
    assert sum(group.get("id", "").startswith("axes_") for group in groups) == 2 * 7


def test_a_run_of_one_step_can_be_plotted():
    ck.sample(0, steps=1, seed=1).plot("run.png")
    assert read("run.png").startswith(b"\x89PNG")
