"""Graphs written by other libraries' own writers are read as those graphs or refused, never as others.

A writer takes a drawing: names, and edges `(a, mark, b)`. Graphviz, igraph, pgmpy and Tetrad are skipped
unless installed. Tetrad needs `jpype1`, Java 21 or later in `JAVA_HOME`, and the jar in `TETRAD_JAR`.
"""

import io
import json
import os
import random
import shutil
import subprocess
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pydot
import pytest
import scipy.io
import scipy.sparse
from garden import AWKWARD, read

import cpdagkit as ck
from cpdagkit._formats import dumps

pytestmark = pytest.mark.filterwarnings("ignore")
PLAIN = ["X1", "X0", "X2", "rain", "o", "été"]
ODD = ["wet grass", "NA", "007", "a.b", "a-b", "undirected", "it's", "a,b", 'say "hi"', "R&D", "a->b", "<x"]
ALL = ["-->", "---", "<->", "o->", "o-o"]
PDAG_MARKS = ALL[:2]
WORDS = dict(
    zip(ALL, ["directed", "undirected", "bidirected", "partially directed", "nondirected"], strict=True)
)
ENDS = {"-": "tail", "<": "arrow", ">": "arrow", "o": "circle"}
SHAPES = {"-": "none", "<": "normal", ">": "normal", "o": "odot"}
# The ways in which people and libraries keep the mark of an arc, and the marks that each way has.
STYLES = {
    "type": (lambda mark: {"type": WORDS[mark]}, ALL),
    "edge_type": (lambda mark: {"edge_type": mark, "weight": 0.5}, ALL),
    "directed": (lambda mark: {"directed": mark == "-->"}, PDAG_MARKS),
    "endpoints": (lambda mark: {"sourceEndpoint": ENDS[mark[0]], "targetEndpoint": ENDS[mark[2]]}, ALL),
    "drawn": (lambda mark: {"dir": "both", "arrowtail": SHAPES[mark[0]], "arrowhead": SHAPES[mark[2]]}, ALL),
    "unknown key": (lambda mark: {"found": mark}, ALL),
}


def drawings(marks, pool, count):
    rng = random.Random(0)
    for index in range(count):
        order = rng.sample(pool, rng.randint(3, 5))
        kinds = marks if index % 2 else [mark for mark in marks if mark in PDAG_MARKS]
        pairs = [pair for k, pair in enumerate(combinations(order, 2)) if k == 0 or rng.random() < 0.5]
        yield rng.sample(order, len(order)), [(a, rng.choice(kinds), b) for a, b in pairs]


def meant(names, edges, conflicts):
    """The graph of a drawing, or None if it has to be refused."""
    lines = {"---", "<->"} if conflicts == "undirect" else {"---"}
    if any("o" in mark or (mark == "<->" and conflicts == "refuse") for _, mark, _ in edges):
        return None
    arrows = [(a, b) for a, mark, b in edges if mark == "-->"]
    return ck.PDAG(names, arrows, [(a, b) for a, mark, b in edges if mark in lines])


def check(writer, marks, *, must_read=True, odd=ODD, count=6, numbered=False, **options):
    """A writer gives a file's content, or a function that converts an object in memory."""
    outcomes = set()
    for pool in filter(None, [PLAIN, odd]):
        for names, edges in drawings(marks, pool, count):
            written = writer(names, edges)
            if numbered:
                edges = [(names.index(a), mark, names.index(b)) for a, mark, b in edges]
            has_conflict = any(mark == "<->" for _, mark, _ in edges)
            for conflicts in ["refuse", "undirect", "drop"] if has_conflict else ["refuse"]:
                expected = meant(range(len(names)) if numbered else names, edges, conflicts)
                try:
                    if callable(written):
                        found = written(conflicts=conflicts)
                    else:
                        found = read(written, conflicts=conflicts, **options)
                except ck.GraphError:
                    if must_read and pool is PLAIN and expected is not None:
                        raise
                    outcomes.add("refused")
                else:
                    assert found == expected, written
                    outcomes.add("read")
    assert "read" in outcomes or not must_read
    return outcomes


def saved(save, path):
    save(str(path))
    return path.read_bytes()


def network(names, edges, style=None, kind=nx.DiGraph):
    made = kind()
    made.add_nodes_from(names)
    for a, mark, b in edges:
        made.add_edge(a, b, **(STYLES[style][0](mark) if style else {}))
        if not style and mark == "---":
            made.add_edge(b, a)
    return made


NETWORKX = {
    "memory": lambda made, path: lambda **options: ck.from_networkx(made, **options),
    "graphml": lambda made, path: saved(lambda to: nx.write_graphml(made, to), path),
    "gml": lambda made, path: saved(lambda to: nx.write_gml(made, to), path),
    "node-link": lambda made, path: json.dumps(nx.node_link_data(made, edges="edges")),
    "dot": lambda made, path: nx.nx_pydot.to_pydot(made).to_string(),
}


@pytest.mark.parametrize("format", NETWORKX)
@pytest.mark.parametrize("style", [None, *STYLES])
def test_networkx(format, style, tmp_path):
    # Opposite arcs are two edges in DOT, and a mark under an unknown key is refused unless it is an arrow.
    must_read = style != "unknown key" and (format, style) != ("dot", None)
    for kind in (nx.DiGraph, nx.MultiDiGraph):
        check(
            lambda names, edges, kind=kind: NETWORKX[format](
                network(names, edges, style, kind), tmp_path / "g"
            ),
            STYLES[style][1] if style else PDAG_MARKS,
            must_read=must_read,
        )


@pytest.mark.parametrize("format", NETWORKX)
def test_an_undirected_network_does_not_keep_the_order_of_an_arrow(format, tmp_path):
    def writer(style):
        return lambda names, edges: NETWORKX[format](network(names, edges, style, nx.Graph), tmp_path / "g")

    check(writer(None), ["---"])
    check(writer("type"), ["---", "<->"])
    for style in ("type", "edge_type", "endpoints"):
        assert check(writer(style), ["-->"], must_read=False) == {"refused"}


@pytest.mark.parametrize("style", [None, *STYLES])
@pytest.mark.slow
def test_the_other_writers_of_networkx(style, tmp_path):
    for write in [
        lambda made: json.dumps(nx.adjacency_data(made)),
        lambda made: json.dumps(nx.cytoscape_data(made)),
        lambda made: json.dumps(nx.to_dict_of_dicts(made)),
        lambda made: "\n".join(nx.generate_gexf(made)),
        lambda made: "\n".join(nx.generate_pajek(made)),
    ]:
        marks = STYLES[style][1] if style else PDAG_MARKS
        check(lambda n, e, write=write: write(network(n, e, style)), marks, must_read=False, count=4)


def with_edges(writer):
    """For lists of arcs, which cannot hold a vertex without an edge."""

    def write(names, edges):
        names[:] = [name for name in names if any(name in (a, b) for a, _, b in edges)]
        return writer(names, edges)

    return write


@pytest.mark.parametrize("style", [None, *STYLES])
def test_lists_of_arcs_from_pandas_and_networkx(style):
    marks = STYLES[style][1] if style else PDAG_MARKS

    def frame(names, edges):
        return nx.to_pandas_edgelist(network(names, edges, style))

    for write in [
        lambda *drawing: frame(*drawing).to_csv(),
        lambda *drawing: frame(*drawing).to_csv(sep="\t", index=False),
    ]:
        check(with_edges(write), marks, must_read=style != "unknown key")
    for write in [
        lambda *drawing: repr(frame(*drawing)),
        lambda *drawing: frame(*drawing).to_json(orient="records"),
        lambda *drawing: "\n".join(nx.generate_edgelist(network(*drawing, style))) + "\n",
    ]:
        check(with_edges(write), marks, must_read=False, odd=None)


CODES = {
    "row-to-column": {"-->": (1, 0), "---": (1, 1)},
    "causal-learn": {"-->": (-1, 1), "---": (-1, -1), "<->": (1, 1), "o->": (2, 1), "o-o": (2, 2)},
    "endpoint": {"-->": (2, 3), "---": (3, 3), "<->": (2, 2), "o->": (2, 1), "o-o": (1, 1)},
}


def cells(names, edges, convention):
    made = np.zeros((len(names), len(names)), dtype=int)
    for a, mark, b in edges:
        i, j = names.index(a), names.index(b)
        made[i, j], made[j, i] = CODES[convention][mark]
    return made


def streamed(save, array):
    stream = io.BytesIO()
    save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize("convention", CODES)
@pytest.mark.parametrize(
    "write",
    [
        pytest.param(repr, id="repr"),
        pytest.param(str, id="str"),
        pytest.param(lambda array: streamed(np.savetxt, array), id="savetxt"),
        pytest.param(lambda array: streamed(np.save, array), id="npy"),
        pytest.param(lambda array: streamed(scipy.io.mmwrite, array), id="dense mtx"),
        pytest.param(lambda array: streamed(scipy.io.mmwrite, scipy.sparse.coo_array(array)), id="mtx"),
    ],
)
def test_numpy_and_scipy(write, convention):
    marks, options = list(CODES[convention]), {"convention": convention, "odd": None, "numbered": True}
    check(lambda *drawing: write(cells(*drawing, convention)), marks, **options)


@pytest.mark.parametrize("convention", CODES)
@pytest.mark.parametrize("write", [repr, pd.DataFrame.to_csv], ids=["repr", "csv"])
def test_matrices_from_pandas(write, convention):
    def writer(names, edges):
        return write(pd.DataFrame(cells(names, edges, convention), names, names))

    check(writer, list(CODES[convention]), convention=convention)


@pytest.mark.parametrize("format", ["graphml", "gml", "dot"])
@pytest.mark.parametrize("style", STYLES)
@pytest.mark.slow
def test_igraph(format, style, tmp_path):
    igraph = pytest.importorskip("igraph")

    def writer(names, edges):
        made = igraph.Graph(directed=True)
        made.add_vertices(names, {"label": [f"the {name}" for name in names]})
        for a, mark, b in edges:
            made.add_edge(a, b, **STYLES[style][0](mark))
        return saved(lambda to: made.write(to, format), tmp_path / "g")

    check(writer, STYLES[style][1], must_read=style != "unknown key")


@pytest.mark.slow
def test_igraph_reads_what_we_write(tmp_path, caplog):
    igraph = pytest.importorskip("igraph")
    for format, key, fits in [("gml", "label", str.isascii), ("graphml", "id", lambda name: "&" not in name)]:
        names = [name for name in AWKWARD if fits(name) and name.isprintable()]
        ck.write(ck.PDAG(names, [names[:2]], [names[1:3]]), tmp_path / "g", format)
        theirs = igraph.read(str(tmp_path / "g"), format)
        assert (theirs.vs[key], sorted(theirs.get_edgelist())) == (names, [(0, 1), (1, 2), (2, 1)])
    assert not caplog.records
    dumps(ck.PDAG(["été"]), "gml")
    assert "igraph does not undo: write graphml" in caplog.text


def drawn(names, edges):
    made = pydot.Dot(graph_type="digraph", strict=len(edges) % 2 == 0)
    for index, name in enumerate(names):
        made.add_node(pydot.Node(index, label=name))
    for a, mark, b in edges:
        made.add_edge(pydot.Edge(names.index(a), names.index(b), **STYLES["drawn"][0](mark)))
    return made.to_string()


def test_pydot():
    check(drawn, ALL)


needs_graphviz = pytest.mark.skipif(not shutil.which("gvpr"), reason="needs Graphviz")


@needs_graphviz
@pytest.mark.parametrize("output", ["canon", "xdot", "dot_json", "plain"])
@pytest.mark.slow
def test_graphviz(output):
    def writer(*drawing):
        return subprocess.check_output(["dot", f"-T{output}"], input=drawn(*drawing).encode())

    check(writer, ALL, must_read=output in ("canon", "xdot"), count=4)


def by_graphviz(texts):
    """The vertices of each graph, and its edges with their `dir`, as Graphviz parses them."""
    script = r"""BEG_G { printf("\002") } N { printf("%s\001", name) }
        E { printf("%s\t%s\t%s\001", tail.name, head.name, isAttr($G, "E", "dir") ? aget($, "dir") : "") }"""
    output = subprocess.check_output(["gvpr", script], input="\n".join(texts), encoding="utf-8")
    for graph in output.split("\2")[1:]:
        rows = [row.split("\t") for row in graph.split("\1")[:-1]]
        yield [row[0] for row in rows if len(row) == 1], [row for row in rows if len(row) == 3]


def statements(rng, mark, depth=0):
    def end():
        if depth < 2 and rng.random() < 0.2:
            title = rng.choice(["", "subgraph ", "subgraph s ", "subgraph s ", "subgraph t "])
            return f"{title}{{ {statements(rng, mark, depth + 1)} }}"
        return rng.choice("abcdefghijklm") + rng.choice(["", "", "", ":p", ":p:n"])

    def attributes():
        return rng.choice(["", "", "[dir=none]", "[dir=back]", '[w=1; dir="forward"][x=y]', '[dir=""]'])

    made = []
    for _ in range(rng.randint(1, 2 if depth else 4)):
        chain = f" {mark} ".join(
            end() for _ in range(rng.choice([1, 2, 2, 3]) if not depth else rng.randint(1, 2))
        )
        key = rng.choice(["", "", "[key=k]"])
        made.append(rng.choice([f"edge [z=1] {attributes()}", *[f"{chain} {attributes()}{key}"] * 3]))
        if rng.random() < 0.3:
            made.append(f"{chain} {attributes()}{key}")
    return rng.choice(["; ", "\n", " /* x -> y */ "]).join(made)


@needs_graphviz
def test_dot_means_what_it_means_to_graphviz():
    rng, texts = random.Random(0), []
    for _ in range(600):
        kind, mark = rng.choice([("digraph", "->"), ("graph", "--")])
        texts.append(f"{rng.choice(['', 'strict '])}{kind} {{ z; {statements(rng, mark)} }}")
    same = 0
    for text, (names, edges) in zip(texts, by_graphviz(texts), strict=True):
        marks = [(a, way or ("forward" if "digraph" in text else "none"), b) for a, b, way in edges]
        arrows = [(a, b) if way == "forward" else (b, a) for a, way, b in marks if way != "none"]
        try:
            theirs = ck.PDAG(names, arrows, [(a, b) for a, way, b in marks if way == "none"])
        except ck.GraphError:
            theirs = None
        try:
            ours = ck.parse(text, allow_cycles=True)
        except ck.GraphError:
            # Which of two keys a strict graph keeps depends on the version of Graphviz.
            assert theirs is None or ("strict" in text and "key" in text), text
        else:
            assert ours == theirs, text
            same += 1
    assert same > 200


@needs_graphviz
def test_graphviz_reads_what_we_write():
    names = [name for name in AWKWARD if not set(name) & set("\\\n&")]
    text = dumps(ck.PDAG(names, [names[:2]], [names[1:3]]), "dot")
    assert list(by_graphviz([text])) == [(names, [[*names[:2], ""], [*names[1:3], "none"]])]
    for graph in (ck.PDAG(AWKWARD, [AWKWARD[:2]]), ck.PDAG(["%a", "b"], [("%a", "b")])):
        assert read(subprocess.check_output(["dot", "-Tcanon"], input=dumps(graph, "dot").encode())) == graph


def general_graph(names, edges):
    from causallearn.graph.Edge import Edge
    from causallearn.graph.Endpoint import Endpoint

    made = ck.to_causallearn(ck.PDAG(names))
    for a, mark, b in edges:
        ends = (Endpoint[ENDS[end].upper()] for end in mark[::2])
        made.add_edge(Edge(made.get_node(a), made.get_node(b), *ends))
    return made


@pytest.mark.slow
def test_causal_learn():
    from causallearn.utils.GraphUtils import GraphUtils

    check(lambda *drawing: lambda **options: ck.from_causallearn(general_graph(*drawing), **options), ALL)
    check(lambda *drawing: str(general_graph(*drawing)), ALL)
    check(lambda *drawing: GraphUtils.to_pydot(general_graph(*drawing)).to_string(), ALL)
    check(with_edges(lambda *drawing: repr(list(map(str, general_graph(*drawing).get_graph_edges())))), ALL)


@pytest.mark.slow
def test_pyagrum(tmp_path):
    gum = pytest.importorskip("pyagrum")

    def mixed(names, edges):
        made, ids = gum.MixedGraph(), list(names)
        names[:] = map(str, range(len(ids)))
        edges[:] = [(str(ids.index(a)), mark, str(ids.index(b))) for a, mark, b in edges]
        made.addNodes(len(ids))
        for a, mark, b in edges:
            (made.addArc if mark == "-->" else made.addEdge)(int(a), int(b))
        return made.toDot()

    def bayes_net(names, edges):
        made = gum.BayesNet()
        for name in names:
            made.add(gum.LabelizedVariable(name, name, 2))
        for a, _, b in edges:
            made.addArc(a, b)
        made.generateCPTs()
        return made

    check(mixed, PDAG_MARKS, odd=None)
    check(lambda *drawing: bayes_net(*drawing).toDot(), ["-->"], odd=None)
    check(lambda *drawing: bayes_net(*drawing).dag().toDot(), ["-->"], odd=None)
    for suffix in ("BIF", "NET", "DSL", "BIFXML", "XDSL"):

        def writer(*drawing, suffix=suffix):
            save = getattr(bayes_net(*drawing), f"save{suffix}")
            return saved(save, tmp_path / "g")

        check(with_ascii(writer), ["-->"], must_read=suffix == "BIF", odd=None)


def with_ascii(writer):
    def write(names, edges):
        edges[:] = [(a.replace("é", "e"), mark, b.replace("é", "e")) for a, mark, b in edges]
        names[:] = [name.replace("é", "e") for name in names]
        return writer(names, edges)

    return write


@pytest.mark.parametrize("format", NETWORKX)
@pytest.mark.slow
def test_pgmpy(format, tmp_path):
    base = pytest.importorskip("pgmpy.base")

    def pairs(edges, wanted):
        return [(a, b) for a, mark, b in edges if mark == wanted]

    def writer(make):
        def write(names, edges):
            made = make(edges)
            made.add_nodes_from(names)
            if format == "memory":
                return lambda **options: ck.from_pgmpy(made, **options)
            for _, _, attributes in made.edges(data=True):
                attributes.pop("weight", None)  # it is None, which networkx cannot write
            return NETWORKX[format](made, tmp_path / "g")

        return write

    check(writer(lambda e: base.DAG(pairs(e, "-->"))), ["-->"])
    check(
        writer(lambda e: base.PDAG(pairs(e, "-->"), pairs(e, "---"))), PDAG_MARKS, must_read=format != "dot"
    )
    check(writer(lambda e: base.ADMG(pairs(e, "-->"), pairs(e, "<->"))), ["-->", "<->"])
    if format in ("memory", "node-link", "dot"):
        ancestral = writer(lambda e: base.AncestralBase([(a, b, *m.replace("<", ">")[::2]) for a, m, b in e]))
        assert check(ancestral, ALL, must_read=False) == {"refused"}


@pytest.mark.slow
def test_the_own_writers_of_pgmpy():
    base = pytest.importorskip("pgmpy.base")

    def dag(names, edges):
        made = base.DAG([(a, b) for a, _, b in edges])
        made.add_nodes_from(names)
        return made

    # It does not quote names, so one with a space is two names to DAGitty as well.
    check(lambda *drawing: dag(*drawing).to_dagitty(), ["-->"], odd=None)
    check(lambda *drawing: dag(*drawing).to_lavaan(), ["-->"], odd=None, must_read=False)


@cache
def tetrad():
    jpype = pytest.importorskip("jpype")
    if "TETRAD_JAR" not in os.environ:
        pytest.skip("needs the jar of Tetrad in TETRAD_JAR")
    if "PYTEST_XDIST_WORKER" in os.environ:
        pytest.skip("Java takes over the signals of a process that other tests share: run these with -n 0")
    if not jpype.isJVMStarted():
        jpype.startJVM(classpath=[os.environ["TETRAD_JAR"]])
    return jpype.JPackage("edu").cmu.tetrad.graph, jpype.JPackage("com").google.gson.Gson()


@pytest.mark.parametrize("form", ["text", "json", "Dot", "Xml", "Pcalg", "Lavaan"])
@pytest.mark.slow
def test_tetrad(form):
    java, gson = tetrad()

    def writer(names, edges):
        made = java.EdgeListGraph()
        for name in names:
            made.addNode(java.GraphNode(name))
        made.getNode(edges[0][0]).setNodeType(java.NodeType.LATENT)
        made.getNode(edges[0][2]).setNodeType(java.NodeType.SELECTION)
        for a, mark, b in edges:
            ends = (java.Endpoint.valueOf(ENDS[end].upper()) for end in mark[::2])
            made.addEdge(java.Edge(made.getNode(a), made.getNode(b), *ends))
        if form in ("text", "json"):
            return str(made if form == "text" else gson.toJson(made))
        if form == "Dot":
            # It leaves out the vertices without an edge.
            names[:] = [name for name in names if any(name in (a, b) for a, _, b in edges)]
        return str(getattr(java.GraphSaveLoadUtils, f"graphTo{form}")(made))

    options = {"convention": "endpoint"} if form == "Pcalg" else {}
    # Its DOT and its matrices do not escape names.
    odd = [name for name in ODD if form in ("text", "json") or not set(name) & set('",')]
    check(writer, ALL, must_read=form not in ("Xml", "Lavaan"), odd=odd, **options)


@pytest.mark.slow
def test_tetrad_reads_what_we_write():
    java, written = tetrad()[0], 0
    for name in [*AWKWARD, *ODD, "[S]", "(L)", "x[1]", "f(x)", "1.", "-->", "dd", "//", "Graph"]:
        try:
            text = dumps(ck.PDAG(["a", name, "b"], [("a", name)], [(name, "b")]), "tetrad")
        except ck.FormatError:
            continue
        theirs = java.GraphSaveLoadUtils.readerToGraphTxt(text)
        assert list(map(str, theirs.getNodeNames())) == ["a", name, "b"]
        assert sorted(map(str, theirs.getEdges())) == sorted([f"a --> {name}", f"{name} --- b"])
        written += 1
    assert written > 20
