"""What is written comes back the same, here and in other libraries, or the writer refuses."""

import gzip
import json
import shlex
import subprocess
import sys
from itertools import combinations, pairwise

import networkx as nx
import openpyxl
import pandas as pd
import pydot
import pytest
from garden import AWKWARD, GARDEN, SAMPLES, garden_as, read
from graphs import g
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit._cli import app
from cpdagkit._formats import dumps
from cpdagkit._formats.conventions import CONVENTIONS
from cpdagkit._formats.table import WRITABLE

WORDS = [
    "0",
    "1",
    "2",
    "digraph",
    "graph",
    "dag",
    "o",
    "nodes",
    "links",
    "source",
    "target",
    "sep=;",
    "'=",
    "--",
]
NAMES = st.one_of(
    st.sampled_from(AWKWARD + WORDS),
    st.text("ab01 ,;\t\n\"'\\#=-<>[]{}|&.()e\u0301é", min_size=1, max_size=4),
    st.text(max_size=3),
)
ANY_NAME = ["text", "json", "node-link"]


@st.composite
def graphs(draw, format):
    names = draw(st.lists(NAMES, min_size=1, max_size=5, unique=True))
    kinds = st.sampled_from("> " if format == "modelstring" else ">- ")
    edges = [(pair, draw(kinds)) for pair in combinations(draw(st.permutations(names)), 2)]
    return ck.PDAG(names, *([pair for pair, kind in edges if kind == wanted] for wanted in ">-"))


def chain_of(names):
    pairs = list(pairwise(names))
    return ck.PDAG(names, pairs[1:], pairs[:1])


def cpdagkit(line, stdin=None):
    return CliRunner().invoke(app, shlex.split(line), input=stdin, catch_exceptions=False)


@pytest.mark.parametrize("format", WRITABLE)
@settings(derandomize=True, deadline=None, max_examples=150)
@given(data=st.data())
def test_round_trip(format, data):
    graph = data.draw(graphs(format))
    convention = data.draw(st.sampled_from(list(CONVENTIONS))) if format == "matrix" else None
    try:
        text = dumps(graph, format, convention)
    except ck.FormatError:
        assert format not in ANY_NAME
        reject()
    # A model string of one vertex can look like a JSON list. The writer says so.
    for told in (format,) if format == "modelstring" and len(graph.vertices) == 1 else (None, format):
        back = read(text, told, convention)
        assert back == graph
        assert back.vertices == graph.vertices or format == "arcs"


@pytest.mark.parametrize("format", [*ANY_NAME, "dot", "graphml", "gml", "matrix", "arcs"])
def test_these_formats_take_every_awkward_name(format):
    assert read(dumps(chain_of(AWKWARD), format), None, "row-to-column") == chain_of(AWKWARD)


@pytest.mark.parametrize("format", ["matrix", "arcs"])
def test_names_stay_text_in_spreadsheets(format, tmp_path, caplog):
    graph = chain_of(AWKWARD)
    for name in ("table.xlsx", "table.tsv", "table.csv.gz"):
        ck.write(graph, tmp_path / name, format)
        assert ck.read(tmp_path / name, convention="row-to-column") == graph
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "table.xlsx").active for cell in row]
    assert {cell.value for cell in cells if cell.data_type == "s"} >= set(AWKWARD)
    text = gzip.decompress((tmp_path / "table.csv.gz").read_bytes()).decode()
    assert '"\'=1+1"' in text
    assert '"=' not in text
    assert "apostrophe" in caplog.text


def test_json_keeps_integers_and_others_say_that_they_do_not(tmp_path, caplog):
    caplog.set_level("INFO", "cpdagkit")
    graph = ck.PDAG([1, "1", 2], [(1, 2)])
    assert ck.parse(dumps(graph, "json")) == ck.parse(dumps(graph, "node-link")) == graph
    with pytest.raises(ck.FormatError, match="the same name as text"):
        dumps(graph, "dot")
    ck.write(ck.PDAG(directed=[(1, 2)]), tmp_path / "graph.dot")
    assert "read back as text" in caplog.text


@pytest.mark.parametrize(
    ("graph", "name", "format", "message"),
    [
        (g("a>b c"), "graph", "arcs", "lose the isolated vertex c"),
        (g("a-b"), "graph", "modelstring", "undirected edge a -- b"),
        (ck.PDAG(["a:b"]), "graph", "modelstring", 'the name "a:b"'),
        (ck.PDAG(["a b"]), "graph", "tetrad", 'the name "a b"'),
        (ck.PDAG(["\x1b"]), "graph.graphml", None, "control characters"),
        (ck.PDAG([]), "graph.dot", None, "no vertices"),
        (g("a>b b>c c>a"), "graph.json", None, "directed cycle"),
        (g("a>b"), "graph.bif", None, "read only"),
        (g("a>b"), "graph.svg", None, "names no format"),
        (g("a>b"), "graph.xlsx", "dot", "a workbook holds"),
        (ck.PDAG(range(20_000)), "graph.csv", None, "256 MB"),
        ("a -> b", "graph.txt", None, "expected a PDAG"),
    ],
)
def test_a_refusal_leaves_the_old_file_whole(graph, name, format, message, tmp_path):
    (tmp_path / name).write_text("old")
    with pytest.raises(ck.GraphError, match=message):
        ck.write(graph, tmp_path / name, format)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_networkx_reads_what_we_write(tmp_path):
    graph = chain_of(AWKWARD)
    readers = {
        "graphml": nx.read_graphml,
        "gml": nx.read_gml,
        "node-link": lambda path: nx.node_link_graph(json.loads(path.read_bytes()), edges="edges"),
    }
    for format, reader in readers.items():
        ck.write(graph, tmp_path / format, format)
        theirs = reader(tmp_path / format)
        assert list(theirs) == AWKWARD
        assert set(theirs.edges) == {*graph.directed, *graph.undirected, graph.undirected[0][::-1]}


def test_we_read_what_networkx_and_pandas_write(tmp_path):
    graph, path = chain_of([name for name in AWKWARD if name != "#1"]), tmp_path / "graph"
    theirs = ck.to_networkx(graph)
    for writer in [
        nx.write_graphml,
        nx.write_gml,
        lambda network, path: path.write_text(json.dumps(nx.node_link_data(network, edges="links"))),
        lambda network, path: nx.to_pandas_adjacency(network).to_csv(path),
        lambda network, path: nx.to_pandas_adjacency(network).to_csv(path, sep="\t", index=False),
        lambda network, path: nx.to_pandas_edgelist(network).to_csv(path),
        lambda network, path: nx.to_pandas_adjacency(network).to_csv(path, sep=";", decimal=","),
    ]:
        writer(theirs, path)
        assert ck.read(path, convention="row-to-column") == graph


def test_pydot_reads_what_we_write():
    graph = chain_of([name for name in AWKWARD if not set(name) & set("\\\n&")])
    (theirs,) = pydot.graph_from_dot_data(dumps(graph, "dot"))

    def name(quoted):
        return quoted[1:-1].replace('\\"', '"')

    assert tuple(name(node.get_name()) for node in theirs.get_nodes()) == graph.vertices
    edges = {(name(e.get_source()), name(e.get_destination())): e.get("dir") for e in theirs.get_edges()}
    assert edges == dict.fromkeys(graph.directed) | dict.fromkeys(graph.undirected, "none")
    (labelled,) = pydot.graph_from_dot_data(dumps(chain_of(AWKWARD), "dot"))
    assert ck.parse(labelled.to_string()) == chain_of(AWKWARD)


def test_pandas_reads_what_we_write(tmp_path):
    names = [name for name in AWKWARD if name[0] not in "=@"]
    graph, options = chain_of(names), {"dtype": str, "keep_default_na": False}
    ck.write(graph, tmp_path / "arcs.csv", "arcs")
    arcs = pd.read_csv(tmp_path / "arcs.csv", **options)
    assert set(zip(arcs["from"], arcs["to"], strict=True)) == set(ck.to_networkx(graph).edges)
    for name, reader in [("matrix.csv", pd.read_csv), ("matrix.xlsx", pd.read_excel)]:
        ck.write(graph, tmp_path / name)
        frame = reader(tmp_path / name, **options)
        assert list(frame.columns[1:]) == list(frame.iloc[:, 0]) == names
        assert (frame.iloc[:, 1:].astype(int).to_numpy() == nx.to_numpy_array(ck.to_networkx(graph))).all()


def test_causal_learn_reads_what_we_write(tmp_path):
    from causallearn.utils.TXT2GeneralGraph import txt2generalgraph

    graph = ck.PDAG(["NA", "007", "a->b", "=x", "alone"], [("a->b", "007"), ("NA", "007")], [("NA", "=x")])
    ck.write(graph, tmp_path / "graph.txt", "tetrad")
    theirs = txt2generalgraph(tmp_path / "graph.txt")
    assert theirs.get_node_names() == list(graph.vertices)
    assert sorted(map(str, theirs.get_graph_edges())) == ["NA --- =x", "NA --> 007", "a->b --> 007"]
    assert ck.parse(str(theirs)) == graph


@pytest.mark.parametrize("format", [name for name in WRITABLE if name != "tetrad"])
def test_convert_prints_each_format(format):
    printed = cpdagkit(f"convert - --to {format} --to-convention endpoint", SAMPLES[format])
    assert ck.parse(printed.stdout, format) == garden_as(format)


def test_convert_between_conventions_and_encodings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cpdagkit("convert 'a->b' --out m.csv --convention pcalg").exit_code == 0
    assert (tmp_path / "m.csv").read_text() == '"","a","b"\n"a",0,0\n"b",1,0\n'
    assert cpdagkit("convert m.csv").exit_code == 2
    turned = cpdagkit("convert m.csv --convention pcalg --to matrix --to-convention row-to-column")
    assert turned.stdout == '"","a","b"\n"a",0,1\n"b",0,0\n'
    assert json.loads(cpdagkit("convert - --json", SAMPLES["dot"]).stdout)["vertices"] == list(
        GARDEN.vertices
    )
    assert cpdagkit("convert - --encoding cp1251", "да -> нет".encode("cp1251")).stdout == "да -> нет\n"
    assert cpdagkit("convert 'a->b' --json --to dot").exit_code == 2


def test_convert_prints_names_as_text():
    assert cpdagkit("convert -", '"[red]a" -> "\\u001b[0m"').stdout == '"[red]a" -> "\\u001b[0m"\n'
    assert "control character" in cpdagkit("convert - --to arcs", 'a -> "\\u001b"').stderr


def test_only_check_lets_a_cycle_through():
    assert "line 1: with the arrow" in cpdagkit("convert 'a->b->c->a'").stderr
    assert cpdagkit("check 'a->b->c->a' --engine reference").exit_code == 1


def test_a_closed_pipe_ends_convert_quietly(tmp_path):
    ck.write(ck.PDAG(range(600)), tmp_path / "wide.json")
    command = [sys.executable, "-m", "cpdagkit", "convert", tmp_path / "wide.json", "--to", "matrix"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_format_loads_only_what_it_needs():
    script = "import cpdagkit as ck, sys; ck.parse('a->b'); ck.parse('from,to\\na,b'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"networkx", "numpy", "openpyxl", "pandas", "pgmpy", "causallearn"} & set(loaded)
