"""What the readers make of the files that other programs write."""

import csv

import pytest
from garden import SAMPLES, garden_as, read
from graphs import DATA, g, needs_data

import cpdagkit as ck
from cpdagkit._formats import contains_edge
from cpdagkit._formats.table import FORMATS

XML = '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/>\n{}</graph></graphml>'
GML = 'graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "b" ]\n{} ]'
TETRAD = "Graph Nodes:\na;b;c\n\nGraph Edges:\n"
LINKS = '{"directed": true, "nodes": [{"id": "a"}, {"id": "b"}], "edges": [\n%s]}'


@pytest.mark.parametrize("format", FORMATS)
def test_each_format_is_recognised_and_read(format, caplog):
    assert read(SAMPLES[format]) == read(SAMPLES[format], format.upper()) == garden_as(format)
    assert not caplog.records


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a->b<-c;c--d\n e # f->g", "a>b c>b c-d e"),
        ("a --> b, c <-- d, e --- f, g → h, i — j", "a>b d>c e-f g>h i-j"),
        ("graph -> dag, network -> o, x <- o", "graph>dag network>o o>x"),
        ("a -> b, a -> b, b <- a", "a>b"),
        ("a, b, c", "a b c"),
        ("“a” -> 'b'", "a>b"),
        ('{"Directed": [["a", "b"]]}', "a>b"),
        ("Run 3\nGRAPH NODES:\na,b,(c)\ngraph edges:\n1. b <-- a nl\n2. b --- c", "a>b b-c"),
        ("Graph Nodes:\na b c\n\nGraph Edges:\n1. a --> b\n", "a>b c"),
        (TETRAD + "1. a ... b\n\nAmbiguous triples (i.e. list of triples):\n<a, b, c>\n", "a b c"),
        ("graph { a -- b -- c; c -- d [dir=forward] }", "a-b b-c c>d"),
        ("DIGRAPH { a -> b; EDGE [DIR=NONE]; b -> c; c -> d [dir=back] }", "a>b b-c d>c"),
        ("digraph { {a b} -> {c; d} [arrowhead=none] }", "a-c a-d b-c b-d"),
        ("digraph { subgraph s { edge [dir=none] a } b -> subgraph s { c -> d } }", "b>a b>c b>d c-d"),
        ('digraph { a [label="Age"]; a -> b [arrowhead=tee]; b -> c [style=invis] }', "a>b c"),
        ('digraph { node [label="\\N"]; 1 [label=a]; 1 -> 2 }', "a>2"),
        ('digraph { "node" -> subgraphs; a, b -> 1e3 }', "node>subgraphs a>1e3 b>1e3"),
        ("dag { {a, b} -> c <- {d -> e}; node [beta=1e-3] }", "a>c b>c d>c e>c d>e node"),
        (XML.replace("directed", "undirected").format('<edge source="a" target="b"/>'), "a-b"),
        (XML.format('<edge source="a" target="b"><y:Arrows source="delta" target="none"/></edge>'), "b>a"),
        ('graph [ node [ id "a" ] node [ id "b" ] edge [ source "a" target "b" ] ]', "a-b"),
        (LINKS.replace("true", "false") % '{"source": "a", "target": "b"}', "a-b"),
        ('[1] "[b|a] [a]"', "a>b"),
        ("to,from\na,b\n", "b>a"),
        ("Child;Parent\na;b\nc;b\n", "b>a b>c"),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "a"\n', "a-b"),
        (",u,v\n0,1,2\n1,2,3\n", "1>2 2>3"),
        ("id,from,to\n1,a,b\n", "a>b"),
        ("regulates,gene\nPKA,Raf\nPKA,Mek\n", "PKA>Raf PKA>Mek"),
        ("a,b\nb,c\n", "a>b b>c"),
        ("0 1\n1 2\n0 2\n", "0>1 1>2 0>2"),
        ("from,to\n0,1\n2,0\n", "0>1 2>0"),
        ("a b {}\nb c {'weight': 2}\n", "a>b b>c"),
        ("a,b,0.5\nb,c,1.5\n", "a>b b>c"),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b b-c"),
        ("Node 1\tInteraction\tNode 2\na\t<--\tb\nb\t---\tc\n", "b>a b-c"),
        ("Arcs (from -> to)\n\nfrom,to\n# checked\nNA,007\n1e3,007\n", "NA>007 1e3>007"),
        ("from,to,directed\na,b,TRUE\nb,c,FALSE\n", "a>b b-c"),
    ],
)
def test_dialects(text, expected):
    assert read(text) == g(expected)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,1,0\n",
        "name,a,b,c\na,0,1,0\nb,0,0,1\nc,0,1,0\n",
        "a,b,c\n0,1,0\n0,0,1\n0,1,0\n",
        "a,0,1,0\nb,0,0,1\nc,0,1,0\n",
        "a b c\na 0 1 0\nb 0 0 1\nc 0 1 0\n",
        "# a b c\n0 1 0\n0 0 1\n0 1 0\n",
        ",c,a,b\na,0,0,1\nb,1,0,0\nc,0,0,1\n",
        ",A,B,C\na,0,1,0\nb,0,0,1\nc,0,1,0\n",
        ",a,b,c\n1,0,1,0\n2,0,0,1\n3,0,1,0\n",
        ",V1,V2,V3\na,0,1,0\nb,0,0,1\nc,0,1,0\n",
        ",a,b,c\na,FALSE,TRUE,FALSE\nb,false,false,true\nc,F,T,F\n",
        ",a,b,c\na,,1,0\nb,0,NA,1\nc,0,1,-\n",
        ";a;b;c\na;0,0;1,0;0,0\nb;0,0;0,0;1,0\nc;0,0;1,0;0,0\n",
        "a b c\n0,0 1,0 0,0\n0,0 0,0 1,0\n0,0 1,0 0,0\n",
        "sep=;\n;a;b;c;\na;0;1;0;\nb;0;0;1;\nc;0;1;0;\n",
        "Rows -> columns, 2026,,,\n,,,\n,,a,b,c\n,a,0,1,0\n\n,b,0,0,1\n,c,0,1,0\nSource: our survey\n",
        "A title of several words\n\ta\tb\tc\na\t0\t1e0\t0\nb\t0\t0\t1.0\nc\t-0.0\t1\t0\n",
    ],
)
def test_matrix_layouts(text):
    assert read(text, convention="row-to-column") == g("a>b b-c")
    assert read(text, convention="pcalg") == g("b>a b-c")


@pytest.mark.parametrize(
    ("text", "vertices"),
    [
        ("0 1 0\n0 0 1\n0 1 0\n", (0, 1, 2)),
        ("A title of five words\n0 1 0\n0 0 1\n0 1 0\n", (0, 1, 2)),
        ("[[0 1 0]\n [0 0 1]\n [0 1 0]]", (0, 1, 2)),
        ("[[0, 1, 0], [0, 0, 1], [0, 1, 0]]", (0, 1, 2)),
        ("0,1,2\n0,1,0\n0,0,1\n0,1,0\n", ("0", "1", "2")),
        (",NA,007,1e3\nNA,0,1,0\n007,0,0,1\n1e3,0,1,0\n", ("NA", "007", "1e3")),
        ("id,7,5,3\n7,0,1,0\n5,0,0,1\n3,0,1,0\n", ("7", "5", "3")),
        ("cause,effect,other\n0,1,0\n0,0,1\n0,1,0\n", ("cause", "effect", "other")),
        (",a.b,X1,#c\na b,0,1,0\n1,0,0,1\n#c,0,1,0\n", ("a b", "1", "#c")),
    ],
)
def test_the_names_of_a_matrix(text, vertices):
    a, b, c = vertices
    assert read(text, convention="row-to-column") == ck.PDAG(vertices, [(a, b)], [(b, c)])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("0,-1,0 1,0,-1 0,-1,0", "a>b b-c"),
        ("0,2,0 3,0,3 0,3,0", "a>b b-c"),
        ("0,1,0 0,0,2 0,0,0", "a>b b-c"),
        ("0,1,0 0,0,2 0,2,0", "a>b b-c"),
        ("0,1,0 1,0,0 0,0,0", "a-b c"),
    ],
)
def test_codings_that_identify_themselves(rows, expected):
    assert read("\n".join(["a,b,c", *rows.split()])) == g(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a -> b\nb <-> c", "line 2: the edge b <-> c is bidirected"),
        ("a -> b\nb o-> c", "line 2: the edge b o-> c has a circle mark"),
        ("a <-o b", "a <-o b has a circle mark"),
        ("a --o b", "a --o b has a circle mark"),
        ("a -> b\nb -> b", "line 2: b -> b is a loop"),
        ("a -> b\nb -> a", r"line 2: b -> a conflicts with a -> b \(line 1\)"),
        ("a -> b\na -- b", "line 2: a -- b conflicts with a -> b"),
        ("a -> b, c-d", 'write c -- d for an edge, or "c-d"'),
        ("blood pressure -> stroke", "put a name with spaces in double quotes"),
        ("a -> b\nc ->\nd", "line 2: the edge c -> stops at its mark"),
        ("a -> b\nc ->", "line 2: the edge c -> is cut short"),
        ("a\nb\na\n", "line 3: two vertices are named a"),
        ('{"vertices": ["a",\n"a"]}', "line 2: two vertices are named a"),
        ('{"vertices": ["a"],\n"directed": [\n["a", "b"]]}', "line 3: an edge names b"),
        ('{"vertices": ["a"],\n"edges": []}', "line 2: .* no key 'edges'"),
        ('{"directed": [], "directed": [["a", "b"]]}', "occurs twice"),
        ('{"directed": [["a", 1.5]]}', "a string or an integer"),
        ('{"vertices": ["\\ud800"]}', "not valid Unicode"),
        ('{"vertices": [%s]}' % ("1" * 5000), "thousands of digits"),
        (TETRAD + "1. a o-o b", "line 5: the edge a o-o b has a circle mark"),
        (TETRAD + "1. a --> d", "line 5: an edge names d"),
        (TETRAD + "1. a --> b c", 'line 5: an edge names "b c"'),
        (TETRAD + "1. a --> b\n" + TETRAD, "line 6: a second graph"),
        ("Graph Nodes:\na;a\nGraph Edges:\n", "line 2: two vertices are named a"),
        ("digraph {\na -> b [dir=both] }", "line 2: the edge a <-> b is bidirected"),
        ("digraph {\na -> b [arrowtail=odot] }", "line 2: the edge a o-> b has a circle mark"),
        ("digraph {\na -> b [arrowtail=normal, arrowhead=none] }", "line 2: .* ambiguous"),
        ("digraph { 0 [label=a]\n1 [label=a] }", "line 2: two vertices are named a"),
        ("digraph { a -> b, c -> d }", "a comma does not end an edge"),
        ("digraph { IL-6 -> a }", "DOT does not allow '-6"),
        ("digraph { a → b }", "DOT does not allow"),
        ("digraph { a }\ndigraph { b }", "line 2: .* one graph in each file"),
        ("digraph { }", "the graph is empty"),
        ("pag {\na @-> b }", "line 2: the edge a @-> b has a circle mark"),
        ("mag { a -> b }", "this is a MAG"),
        (XML.format('<edge source="a" target="c"/>'), "line 2: an edge names the id c"),
        (XML.format('<node id="a"/>'), "line 2: two vertices have the id a"),
        (XML.format("<hyperedge/>"), "line 2: .* 'hyperedge'"),
        (XML.replace(' edgedefault="directed"', "").format('<edge source="a" target="b"/>'), "no direction"),
        ('<?xml version="1.0"?><BIF/>', "XMLBIF"),
        (GML.format("edge [ source 0 target 0 ]"), "line 2: a -> a is a loop"),
        (GML.format("edge [ source 0 ]"), "line 2: this edge has no target"),
        (LINKS % '{"source": "a", "target": "c"}', "line 2: an edge names c"),
        (LINKS.replace('"directed": true,', "") % '{"source": "a", "target": "b"}', 'add "directed"'),
        ("[a][b|a:c]", "an edge names c"),
        ("[a]\n[a|b][b]", "line 2: two vertices are named a"),
        (",a,b\na,0,1\nb,0,0\n", 'line 2: .* a -> b with convention="row-to-column" .* b -> a with .*pcalg'),
        ("a,b,c\n0,2,0\n2,0,0\n0,0,0\n", "does not tell its convention"),
        ("a,b,c\n0,1,-1\n1,0,0\n1,0,0\n", "line 2: the edge a <-> b is bidirected"),
        ("a,b,c\n0,2,2\n1,0,0\n3,0,0\n", "line 2: the edge a o-> b has a circle mark"),
        ("a,b,c\n0,0.7,0\n0,0,0\n0,0,0\n", r"line 2: M\[a,b\] = 0.7 .* weights"),
        ("a,b,c\n0,0,0\n0,1,0\n0,0,0\n", "line 3: b has a loop"),
        ("a,b,c,d\n0,n/a,0,0\n0,0,0,0\n0,0,0,0\n0,0,0,0\n", "line 2: column 2 holds 'n/a'"),
        (",a,b\na,0,1\nc,1,0\n", "line 3: the row c has no column"),
        ("a,b,a\n0,0,0\n0,0,0\n0,0,0\n", "line 1: two vertices are named a"),
        ("a,b,c\n0,0,1\n1,0,0\n", "must be square"),
        ("u,v\n0,1\n1,0\n", "a matrix or a list of arcs"),
        ("a,b\nc,d\n", "line 1: this may be a header or the arc a -> b"),
        ("V1,V2\nV1,V3\nV3,V2\n", "a header or the arc V1 -> V2"),
        ("0,1\n1,2\n2,3\n3,4\n", "a header or the arc 0 -> 1"),
        ("cause,effect\ncause,between\nbetween,effect\n", "a header or an arc"),
        ("1,2,5\n2,3,7\n3,4,9\n4,5,6\n5,6,8\n", "columns are unclear"),
        ("from,to,strength,direction\na,b,0.1,0.5\nb,a,0.1,0.5\n", "bootstrap strengths"),
        ("from,to,weight\na,b,1\nb,a,0\n", "line 3: an arc whose weight is 0"),
        ("from,to\na,b\n#b,c\n", "line 3: this may be a comment or an arc"),
        ("from,to\na,b,c\n", "line 2: this row has too many cells"),
        ("from,to,type\na,b,o->\n", "line 2: the edge a o-> b has a circle mark"),
        (" \n\n", "empty"),
        ("# nothing yet\n", "empty"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ck.FormatError, match=f"^file[,:].*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("regulates,gene\nPKA,Raf\n", "taken as a header, not as the arc regulates -> gene"),
        ("a,b\nb,c\n", "taken as the arc a -> b"),
        ("from,to\nRain,mud\nrain,flood\n", "'Rain' and 'rain' look alike"),
        ("from,to\n1,2.0\n2,3.0\n", "'2.0' and '2' look alike"),
        ("from;to\n1;250,0\n250;3,0\n", "'250,0' and '250' look alike"),
        ("from,to\n7,1e+05\n100000,8\n", "'1e+05' and '100000' look alike"),
        ("from,to\n7,2.500E+03\n2500,8\n", "'2.500E+03' and '2500' look alike"),
        ('from,to\n"rain ",mud\nrain,flood\n', "look alike"),
        ("from,to\nrain,mud\nwind,ra", "ra is not rain cut short"),
        ("a\nb\n", "isolated vertices"),
        (GML.replace("directed 1", "").format("edge [ source 0 target 1 ]"), "every edge is undirected"),
    ],
)
def test_a_guess_is_never_silent(text, notice, caplog):
    read(text)
    assert notice in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "a -> b\nb -> c\n\nc -> a",
        '{"directed": [["a", "b"],\n["b", "c"],\n\n["c", "a"]]}',
        "digraph {\na -> b\nb -> c\nc -> a }",
        "from,to\na,b\nb,c\nc,a\n",
    ],
)
def test_a_cycle_is_refused_unless_allowed(text):
    with pytest.raises(ck.CycleError, match=r"line 4: with the arrow c -> a, a -> b -> c -> a") as refusal:
        ck.parse(text)
    assert refusal.value.witness == ("a", "b", "c")
    assert ck.parse(text, allow_cycles=True) == g("a>b b>c c>a")


def test_an_argument_is_a_graph_only_with_an_edge():
    assert all(map(contains_edge, ["a->b", "a--b", "a <- b.csv", "digraph { a -> b }"]))
    assert not any(map(contains_edge, ["alarm.txt", "my-graph", "run--2.csv", '"a->b"', "a # b->c"]))


def test_unknown_options_are_refused():
    for options in [{"format": "pajek"}, {"convention": "sideways"}]:
        with pytest.raises(ck.SettingError, match="use one of"):
            ck.parse("a -> b", **options)
    for function in (ck.parse, ck.read):
        with pytest.raises(ck.FormatError):
            function(3)


@needs_data
def test_the_public_files():
    with (DATA / "files" / "expected.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert len(rows) >= 35
    for row in rows:
        path, convention = DATA / "files" / row["file"], row["matrix_convention"] or None
        if row["kind"] == "refuse":
            reason = next(word for word in ("cycle", "bidirected", "PAG") if word in row["note"])
            with pytest.raises(ck.GraphError, match=rf"line \d+: .*{reason}"):
                ck.read(path)
            continue
        graph = ck.read(path, convention=convention)
        for key in ("vertices", "directed", "undirected"):
            assert len(getattr(graph, key)) == int(row[key]), row["file"]
        if row["kind"] == "cpdag":
            assert ck.is_cpdag(graph, engine="reference"), row["file"]
        if convention:
            with pytest.raises(ck.FormatError, match="does not tell its convention"):
                ck.read(path)
