"""A mark in an attribute is honoured or refused, and a nested format means what it means to its tool."""

import enum
import json
from xml.sax.saxutils import escape

import networkx as nx
import pytest
from garden import read
from graphs import g

import cpdagkit as ck
from cpdagkit._formats import dumps, scanning

XML = '<graphml>{}<graph edgedefault="directed"><node id="a"/><node id="b"/>\n{}</graph></graphml>'
GML = 'graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ]\n{} ]'
TETRAD = "Graph Nodes:\n{}\n\nGraph Edges:\n{}\n"


def listed(pattern, attributes):
    return " ".join(pattern.format(key, value) for key, value in attributes.items())


def in_graphml(attributes):
    keys = listed('<key id="_{0}" for="edge" attr.name="{0}"/>', attributes)
    data = listed('<data key="_{}">{}</data>', {key: escape(str(value)) for key, value in attributes.items()})
    return XML.format(keys, f'<edge source="a" target="b">{data}</edge>')


def in_json(attributes):
    edge = {"source": "a", "target": "b", **attributes}
    return json.dumps({"directed": True, "nodes": [{"id": "a"}, {"id": "b"}], "edges": [edge]})


QUOTED = '{}="{}"'
CARRIERS = {
    "graphml": in_graphml,
    "gml": lambda attributes: GML.replace('node [ id 2 label "c" ]', "").format(
        "edge [ source 0 target 1 " + listed('{} "{}"', attributes) + " ]"
    ),
    "node-link": in_json,
    "dot": lambda attributes: f"digraph {{ a -> b [{listed(QUOTED, attributes)}] }}",
    "dot defaults": lambda attributes: f"digraph {{ edge [{listed(QUOTED, attributes)}] a -> b }}",
    "dagitty": lambda attributes: f"dag {{ a -> b [{listed(QUOTED, attributes)}] }}",
    "memory": None,
}


def carried(carrier, attributes, **options):
    if carrier == "memory":
        return ck.from_networkx(nx.DiGraph([("a", "b", attributes)]), **options)
    return read(CARRIERS[carrier](attributes), **options)


@pytest.mark.parametrize("carrier", CARRIERS)
def test_a_mark_under_a_known_key_is_honoured(carrier):
    for attributes, expected in [
        ({"weight": -1, "color": "none", "sign": "-", "label": "1990 -- 2000", "note": "directed"}, "a>b"),
        ({"type": "Undirected"}, "a-b"),
        ({"EdgeType": "EdgeType.UNDIRECTED"}, "a-b"),
        ({"kind": "<--"}, "b>a"),
        ({"edge": "---", "note": "undirected"}, "a-b"),
        ({"interaction": "activation"}, "a>b"),
        ({"is_directed": 0}, "a-b"),
        ({"undirected": True, "bidirected": False}, "a-b"),
        ({"direction": "none"}, "a-b"),
        ({"arrows": "from"}, "b>a"),
        ({"dir": "back"}, "b>a"),
        ({"arrowhead": "none"}, "a-b"),
        ({"endpoint1": "ARROW", "endpoint2": "TAIL"}, "b>a"),
        ({"mark_at_source": "tail", "mark_at_target": "tail"}, "a-b"),
    ]:
        assert carried(carrier, attributes, no_guess=True) == g(expected), attributes


@pytest.mark.parametrize("carrier", CARRIERS)
def test_any_other_mark_is_refused(carrier):
    for attributes, message in [
        ({"found": "---"}, "found = '---', which may be an edge mark: rename the attribute to type"),
        ({"label": "undirected"}, "may be an edge mark"),
        ({"printed": "a <-> b"}, "may be an edge mark"),
        ({"near": "tail", "far": "tail"}, "may be an edge mark"),
        ({"near": "arrow", "far": "arrow"}, "may be an edge mark"),
        ({"a": "o", "b": "o"}, "may be an edge mark"),
        ({"type": "directed", "directed": False}, "which disagree"),
        ({"type": "o->"}, "circle mark"),
        ({"type": "partially_directed"}, "circle mark"),
        ({"type": "x-x"}, "no kind of edge"),
        ({"endpoint1": 3, "endpoint2": 2}, "no known end"),
        ({"source_arrow": "arrow"}, "no mark for its other end"),
        ({"mark": 2}, "no known mark"),
        ({"directed": "maybe"}, "no known mark"),
    ]:
        with pytest.raises(ck.FormatError, match=message):
            carried(carrier, attributes, conflicts="undirect")


@pytest.mark.parametrize("carrier", CARRIERS)
def test_conflicts_and_unknown_kinds(carrier, caplog):
    with pytest.raises(ck.FormatError, match=r'a <-> b is bidirected.*conflict.*conflicts="undirect"'):
        carried(carrier, {"type": "bidirected"})
    assert carried(carrier, {"type": "<->"}, conflicts="undirect") == g("a-b")
    assert carried(carrier, {"dir": "both"}, conflicts="drop") == g("a b")
    assert not caplog.records
    assert carried(carrier, {"type": 2}) == g("a>b")
    assert "type = '2' may be another kind of edge" in caplog.text
    with pytest.raises(ck.FormatError, match="This is a guess"):
        carried(carrier, {"type": 2}, no_guess=True)


def test_marks_in_memory_may_be_nested_or_keys_or_defaults():
    kind = enum.Enum("Kind", ["UNDIRECTED"]).UNDIRECTED
    for attributes in ({"type": kind}, {"data": {"type": "---"}}):
        assert carried("memory", attributes) == g("a-b")
    assert ck.from_networkx(nx.DiGraph(["ab"], edge_default={"directed": False})) == g("a-b")
    for graph in (nx.MultiDiGraph([("a", "b", "undirected", {})]), nx.DiGraph([("a", "b", {"x": ["---"]})])):
        with pytest.raises(ck.FormatError, match="may be an edge mark"):
            ck.from_networkx(graph)


def test_yed_draws_no_arrowhead_that_it_does_not_list():
    text = GML.format(
        """edge [ source 0 target 1 graphics [ type "line" sourceArrow "standard" ] ]
        edge [ source 1 target 2 graphics [ fill "#000000" ] LabelGraphics [ text "x" position "tail" ] ]
        edge [ source 2 target 0 graphics [ targetArrow "diamond" ] ]"""
    )
    assert read(text, no_guess=True) == ck.from_networkx(nx.parse_gml(text)) == g("b>a b-c c>a")
    plain = GML.format('edge [ source 0 target 1 graphics [ type "line" ] ]')
    assert (read(plain, no_guess=True), read(f'Creator "yFiles"\n{plain}')) == (g("a>b c"), g("a-b c"))


def caugi(kind, *edges):
    edges = [dict(zip(("from", "edge", "to"), edge.split(), strict=True)) for edge in edges]
    graph = {"class": kind, "nodes": ["a", "b", "o"], "edges": edges}
    return json.dumps({"format": "caugi", "graph": graph}, indent=1)


def tetrad_json(first, second, **more):
    a, b = {"name": "a"}, {"name": "b"}
    edge = {"node1": a, "node2": b, "endpoint1": first, "endpoint2": second}
    return json.dumps({"edgesSet": [edge], "nodes": [a, b], "highlightedEdges": [edge], **more})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("strict digraph { a -> b; a -> b [dir=none]; edge [dir=back]; a -> b }", "a-b"),
        ("digraph { a -> b [key=1]; a -> b [key=1, dir=back] }", "b>a"),
        ("digraph { subgraph x { subgraph s { a } } c -> subgraph s { d } }", "a c>d"),
        ("digraph { 0 [name=rain]; 1 [name=wet, label=mud]; 0 -> 1 }", "rain>mud"),
        ('digraph { 0 [label="(0) a"]; 1 [label="(1) b"]; 0 -> 1 }', "a>b"),
        ('dag { graph [bb="0,0,1,1"] a -> "b" + "c" }', "a>bc"),
        ("dag { 'a' [latent] d -> 'a' [beta=0.2] }", "d>a"),
        (TETRAD.format("a;(l);[s]", "1. a --> s\n2. l --> s nil:0.0 ta:0.92 "), "a>s l>s"),
        (caugi("PDAG", "a --> b", "b --- o"), "a>b b-o"),
        (tetrad_json("ARROW", "TAIL"), "b>a"),
        (tetrad_json({"ordinal": 0}, {"ordinal": 0}), "a-b"),
        (
            XML.format(
                '<key id="k" attr.name="directed"><default>false</default></key>',
                '<edge source="a" target="b"/>',
            ),
            "a-b",
        ),
        (XML.format("", '<edge source="a" target="b" type="undirected"/>'), "a-b"),
    ],
)
def test_dialects(text, expected):
    assert read(text, no_guess=True) == g(expected)


def test_json_is_read_under_the_name_of_its_tool():
    text = tetrad_json("TAIL", "ARROW")
    assert read(text, "tetrad") == read(text, "json") == g("a>b")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (caugi("DAG", "a --> b", "b --> a"), "line 16: b -> a conflicts with a -> b .line 11.*cycle"),
        (caugi("MAG", "a --> b"), "this is a MAG"),
        (tetrad_json("TAIL", "ARROW", pag=True), "this is a PAG"),
        (tetrad_json({"ordinal": 3}, {"ordinal": 1}), "no known end"),
        (in_json({}).replace('"edges"', '"undirected_edges": [["a", "b"]], "edges"'), "may hold more edges"),
        (XML.format("", '<data key="graph_class">PAG</data>'), "this is a PAG"),
        (GML.format('edge [ source 0 target 1 type "---" type "-->" ]'), "which disagree"),
        ("dag { a <- b [type=directed] }", "which disagree"),
        ("digraph { node; a }", "DOT does not allow 'node"),
        (TETRAD.format("a;b\n1. a --> b", ""), "line 3: '1. a --> b' is an edge"),
        (TETRAD.format("x:1;y:1", "x:1 => y:1"), "line 5: 'x:1 => y:1' is not an edge"),
        (TETRAD.format("a;b", "Note: one more\n1. a => b"), "line 6: .* is not an edge"),
        ("variable a { } variable b {} probability (a b | a) {}", 'names "a b"'),
        # These files are whole, though faulty.
        ("variable a { } variable b {} probability (a) {}", "b has no probability block"),
        ("network n { } node a { }", "BIF does not allow 'node a"),
        ('{"vertices": ["a"]} and so on', "text after the JSON value"),
        ('{"vertices": ["a]}', "unterminated string"),
        ("digraph { a -> b } and so on", "DOT does not allow 'and so on'"),
        ('digraph { a -> "b }', "DOT does not allow"),
        (XML.format("", "<!-- a note"), "unclosed token"),
        ('{"vertices": ["a"], "directed": [["a", "b"]]}', "an edge names b"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ck.FormatError, match=message) as refusal:
        read(text)
    assert "cut short" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "vertices", "notice"),
    [
        ("digraph { a -> b [style=invis] }", ["a", "b"], "invisible edge"),
        ("digraph { 1a -> b }", ["1a", "b"], "Graphviz would end it after 1"),
        ('dag {\n"graph"\na\n"graph" -> a\n}', ["graph", "a"], "DAGitty reserves"),
        (TETRAD.format("a;[s]", ""), ["a", "[s]"], "may be the selection vertex s"),
        ('graph [ directed 1 node [ id "a" label "Age" ] ]', ["Age"], "its id may be the name"),
        (
            GML.replace("directed 1", "").format("edge [ source 0 target 1 directed 1 ]"),
            list("abc"),
            "either way",
        ),
    ],
)
def test_guesses(text, vertices, notice, caplog):
    assert list(read(text).vertices) == vertices
    assert notice in caplog.text
    with pytest.raises(ck.FormatError, match=f"{notice}.*This is a guess"):
        read(text, no_guess=True)


@pytest.mark.parametrize(
    ("format", "name"), [("dagitty", "graph"), ("dagitty", "node"), ("dagitty", "valueOf"), ("tetrad", "[S]")]
)
def test_a_name_that_the_tool_would_misread_is_not_written(format, name):
    with pytest.raises(ck.FormatError, match=f"{format} cannot hold the name"):
        dumps(ck.PDAG([name]), format)


@pytest.mark.parametrize(
    ("start", "item", "end"),
    [
        ("digraph { a -> b ", "a ", "}"),
        ("digraph { a -> b [", "k=1 ", "] }"),
        ("digraph { a -> b ", "{} ", "}"),
        ("dag { a -> b ", "k=1 ", "}"),
        ('graph [ directed 1 node [ id "a" ] node [ id "b" ] edge [ source "a" target "b" ', "k 1 ", "] ]"),
        (
            XML.format("", '<edge source="a" target="b">').removesuffix("</graph></graphml>"),
            "<k/>",
            "</edge></graph></graphml>",
        ),
        (in_json({})[:-1] + ', "k": [', "[], ", "0]}"),
        (TETRAD.format("a;b", "1. a --> b\nNotes:"), "k\n", ""),
        ("variable a { } variable b {} probability (a) {} probability (b | a) {} ", "network n {} ", ""),
    ],
)
def test_items_are_limited(start, item, end, monkeypatch):
    monkeypatch.setattr(scanning, "MAX_ITEMS", 1000)
    assert read(start + item * 200 + end) == g("a>b")
    with pytest.raises(ck.LimitError, match=r"other items: the limit is 1,000\b"):
        read(start + item * 200_000 + end)


@pytest.mark.parametrize("format", ["json", "tetrad", "dot", "dagitty", "graphml", "gml", "node-link"])
def test_edges_are_not_items(format, monkeypatch):
    pairs = [(f"v{i}", f"v{j}") for i in range(60) for j in range(i)]
    graph = ck.PDAG(None, pairs[::2], pairs[1::2])
    monkeypatch.setattr(scanning, "MAX_ITEMS", 200)
    assert read(dumps(graph, format)) == graph


def test_a_huge_xml_tag_is_refused():
    with pytest.raises(ck.LimitError, match="line 2: an XML tag is too long: the limit is 4 MB"):
        read(XML.format("", f'<node id="{">" * 2**22}"/>'))
