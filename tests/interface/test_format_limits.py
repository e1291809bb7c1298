"""The counts made ahead of parsing are exact at the limits, and long runs of filler change nothing."""

import random

import pytest
from garden import SAMPLES, garden_as, read
from graphs import g

import cpdagkit as ck
from cpdagkit._formats import bif, builder, entries, json_text, matrix, source, statements, tabular

# Each has the vertices a, b and c, and two edges, among much that looks like more of both.
DECOYS = {
    "dot": """/* p -> q */ strict digraph name { rankdir = LR; NODE [shape=box, label="x] y -> z"] // r -> s
        subgraph cluster { "a":port:n -> <<i>b</i>> [w=-1] } # t -> u
        "" + "b" -> c; a; "c" edge [k=<v>] size /* d */ = "1,2" }""",
    "dagitty": 'dag name { bb="0,0,1,1" a [pos="1,2", beta=1e-3] "a" -> b, b -> c // p -> q\n x = y }',
    "bif": """network "variable x" { property "variable y {}, |"; } // variable z {}
        variable a { type discrete [ 2 ] { p, q }; } variable "b" {} /* variable w {} */ VARIABLE c {}
        probability ( a ) { table 0.5, 0.5; } probability ( b ) {}
        probability ( c | a, /* d, e */ "b" ) {}""",
    "json": '{"vertices": ["a", "b", "c"], "directed": [["a", "b"]], "undirected": [ [ "b" , "c" ] ]}',
    "node-link": """{"directed": true, "graph": {"nodes": [1, 2, 3, 4], "links": [1, 2, 3], "source": "],"},
        "nodes": [{"id": "a", "source": [1, 2]}, {"id": "b"}, {"id": "c"}],
        "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]}""",
}


def set_limit(monkeypatch, name, value):
    """Lower a limit for the early counts alone, so that no later check can make the refusal."""
    for module in (source, entries, json_text, matrix, tabular, statements, bif):
        if hasattr(module, name):
            monkeypatch.setattr(module, name, value)


@pytest.mark.parametrize("format", DECOYS)
@pytest.mark.parametrize(("limit", "count"), [("VERTICES", 3), ("EDGES", 2)])
def test_early_counts_are_exact(format, limit, count, monkeypatch):
    set_limit(monkeypatch, "MAX_VERTICES", 3)
    set_limit(monkeypatch, f"MAX_{limit}", count)
    text = DECOYS[format]
    graph = read(text)
    assert (set(graph.vertices), graph.edge_count) == ({"a", "b", "c"}, 2)
    set_limit(monkeypatch, f"MAX_{limit}", count - 1)
    if (format, limit) == ("bif", "VERTICES"):
        monkeypatch.setattr(builder, "MAX_VERTICES", count - 1)  # it declares them as it scans
    with pytest.raises(ck.LimitError, match=f"too many {limit.lower()}"):
        read(text)


@pytest.mark.parametrize(
    ("start", "item"), [("digraph {", "v{};"), ("dag {", "v{}"), ("network n {}", "variable v{} {{}}")]
)
def test_too_many_vertices_are_refused_before_the_rest_is_read(start, item):
    with pytest.raises(ck.LimitError, match="line 100002: too many vertices: the limit is 100,000"):
        read("\n".join([start, *map(item.format, range(100_001)), "?"]))


def test_a_matrix_is_counted_by_pairs_whatever_the_order_of_its_columns(monkeypatch):
    text = ",c,a,d,b\na,0,0,1,1\nb,0,1,0,0\nc,0,1,0,0\nd,0,1,0,0\n"
    set_limit(monkeypatch, "MAX_EDGES", 3)
    assert read(text, convention="row-to-column").edge_count == 3
    set_limit(monkeypatch, "MAX_EDGES", 2)
    with pytest.raises(ck.LimitError, match="too many edges"):
        read(text, convention="row-to-column")


def test_a_dense_matrix_is_refused_at_the_row_that_passes_the_limit():
    with pytest.raises(ck.LimitError, match=r"line 2001: too many edges.*2,000,000"):
        read("".join("0," * i + "0" + ",1" * (2000 - i) + "\n" for i in range(2001)))
    # 201 rows pass the limit, after the first 20, which might be titles.
    with pytest.raises(ck.LimitError, match="line 221: too many edges"):
        read(("0" + ",1" * 20_000 + "\n") * 300)


def test_titles_and_blank_rows_are_not_arcs(monkeypatch):
    set_limit(monkeypatch, "MAX_EDGES", 2)
    assert read("Title\nfrom,to\na,b\n" + ",\n\n" * 50 + "b,c\n") == g("a>b b>c")
    with pytest.raises(ck.LimitError, match="too many edges"):
        read("from,to\n" + ",a\n" * 50)


@pytest.mark.parametrize("format", SAMPLES)
def test_long_runs_of_space_change_nothing(format):
    lines = SAMPLES[format].decode().splitlines(keepends=True)
    lines.insert(random.Random(format).randrange(3, 5), " \n" * 10**4)
    assert read("\n" * 2**21 + "".join(lines) + " " * 2**21) == garden_as(format)


@pytest.mark.parametrize(
    ("start", "filler", "end"),
    [
        ("#", "x", "\na -> b"),
        ("a", " ", "-> b"),
        ("a -> b", ",", ""),
        ("", "# note\n", "a -> b"),
        ("digraph { a -> b", ";", "}"),
        ("digraph { a -> b [", ",", "] }"),
        ("dag { a", "// note\n", "-> b }"),
        ("from,to", "\n", "a,b\n"),
        ("from,to\n", ",\n", "a,b\n"),
        ("from,to\n", "# note\n", "a,b\n"),
        ("Graph Nodes:\na;b\nGraph Edges:\n1. a", " ", "--> b\n"),
        ('<graphml><graph edgedefault="directed"><!--', "x-", 'x--><node id="a"/><node id="b"/>'
         '<edge source="a" target="b"/></graph></graphml>'),
    ],
)  # fmt: skip
def test_filler_is_skipped(start, filler, end):
    assert read(start + filler * (9 * 2**20 // len(filler)) + end) == g("a>b")


def test_a_long_xml_comment_keeps_its_lines():
    with pytest.raises(ck.FormatError, match="line 100001: this node has no id"):
        read("<graphml><graph><!--" + "x\n" * 100_000 + "--><node/></graph></graphml>")
    name = f"<!--{'x' * 100_000}-->"
    node = f'<node id="0"><data key="name"><![CDATA[{name}]]></data></node>'
    assert read(f"<graphml><graph>{node}</graph></graphml>").vertices == (name,)


@pytest.mark.parametrize(
    ("start", "filler"),
    [
        ('a -> "', '\\"-'),
        ("digraph { a ", "/* -"),
        ("network n {} variable a {", "/* ,"),
        ("<graphml>", "<!--"),
    ],
)
def test_openings_that_never_close_are_refused(start, filler):
    with pytest.raises(ck.FormatError):
        read(start + filler * 2_100_000)


def test_a_huge_name_is_kept_but_not_repeated_in_messages():
    name = "1" * 10**6 + "x"
    assert read(f"a -> {name}").vertices == read(f"from,to\na,{name}").vertices == ("a", name)
    with pytest.raises(ck.FormatError, match="is a loop: remove it") as refusal:
        read(f"{name} -> {name}")
    assert len(str(refusal.value)) < 3000
