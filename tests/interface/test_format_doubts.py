"""A reader accepts only what it understands: it declares its guesses, and never takes syntax for a name."""

import gzip
import io
import pickle
import random
import re
import zipfile
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from garden import read
from graphs import g
from scipy import io as scipy_io
from scipy import sparse

import cpdagkit as ck
from cpdagkit._formats import cells, dumps, tabular, text_form
from cpdagkit._formats.conventions import CONVENTIONS
from cpdagkit._formats.cycles import find_cycle


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ID,Variable 1,Dependency,Variable 2\n1,a,->,b\n2,c,<-,b\n", "a>b b>c"),
        ("from,to,relation\na,b,---\nc,b,<--\n", "a-b b>c"),
        ("from,to,whatever\na,b,undirected\nc,b,directed\n", "a-b c>b"),
        ("from,to,edge_type\na,b,\nc,b,undirected\n", "a>b c-b"),
        ("Node1,Node2,Endpoint1,Endpoint2\na,b,TAIL,TAIL\nc,b,ARROW,TAIL\n", "a-b b>c"),
        ("u,v,undirected\na,b,WAHR\nb,c,FALSCH\n", "a-b b>c"),
        ("a,b,-->,0.9\nb,c,---,0.8\n", "a>b b-c"),
        ("a,-->,b,0.9\nb,---,c,0.8\n", "a>b b-c"),
        ("1,2,directed\n2,3,undirected\n", "1>2 2-3"),
        ("0,a --> b\n1,b --- c\n", "a>b b-c"),
        (",0\n0,a --> b\n,\n1,b --- c\n", "a>b b-c"),
        ("sep=;\nID;One;Edge;Two\n1;a;-->;b\n2;b;---;c\n", "a>b b-c"),
        ('from,to,w\na,"b","0,5"\n"b","c","1,5"\n', "a>b b>c"),
        ("edge,method\na --> b,pc\nb --- c,pc\n", "a>b b-c"),
        ("from to w\n1 2 0.5\n2 3 0.7\n", "1>2 2>3"),
        ("a\nb\nx\t->\ty\n", "a b x>y"),
        ("0, 1 -> 2\n3, 2 -> 4\n", "0 3 1>2 2>4"),
    ],
)
def test_marks_in_columns_leave_no_doubt(text, expected):
    assert read(text, no_guess=True) == g(expected)


def test_a_pasted_frame_is_doubted_if_it_spells_a_number_in_two_ways():
    with pytest.raises(ck.FormatError, match="look alike"):
        ck.parse("   from   to\n0     1  2.0\n1     2  3.0\n", no_guess=True)
    assert ck.parse("1 -> 1.0\n", no_guess=True).directed == (("1", "1.0"),)


@pytest.mark.parametrize("dots", ["...", "…"])
def test_dots_are_a_name_for_certain_only_in_quotes(dots):
    graph = read(f"a -> b\n{dots}\ny -> z\n")
    assert graph.vertices == ("a", "b", dots, "y", "z")
    with pytest.raises(ck.FormatError, match=r"line 2: .* left out"):
        read(f"a -> b\n{dots}\ny -> z\n", no_guess=True)
    assert read(dumps(graph), no_guess=True) == graph


@pytest.mark.parametrize("rows", [["a,b,-->", "b,a,"], ["a,b,-->", "a,b,", "b,a,"]])
def test_a_marked_arrow_is_never_half_of_an_undirected_edge(rows):
    for order in permutations(rows):
        with pytest.raises(ck.FormatError, match="conflicts with"):
            read("\n".join(["from,to,type", *order]))


@pytest.mark.parametrize(
    ("text", "expected", "other", "settled_by"),
    [
        ("0 2 0\n0 0 1\n0 0 0\n", "0-1 1>2", "weight.*pcalg", {"convention": "gadjid"}),
        ("0 2\n3 0\n", "0>1", "two arcs", {"format": "matrix"}),
        ("Node1,Node2\na,b\n", "a>b", "skeleton", {"format": "arcs"}),
        ("a b {}\nb c {'directed': False}\n", "a>b b-c", "undirected", {"format": "arcs"}),
        (",0,1\n0,a,b\n1,c,b\n", "a>b c>b", "undirected", {"format": "arcs"}),
        ("edges\na --> b\n", "a>b", "isolated vertex", {"format": "text"}),
        ("result\na --> b\n", "result a>b", "header", {"format": "text"}),
        ("a\nb\n", "a b", "unknown format", {"format": "text"}),
        ("[a]", "a", "a list", {"format": "modelstring"}),
        ("é -> b\n".encode("cp1252"), "é>b", "code page", {"encoding": "cp1252"}),
        ("node,parent\nrain,season\n", "season>rain", "point the other way", None),
        ("Source,Target,Type\na,b,Directed\nb,a,Directed\n", "a-b", "a cycle", None),
        (
            ",u,v\n0,bow,arrow\n1,arrow,target\n2,bow,string\n",
            "bow>arrow arrow>target bow>string",
            "undirected",
            None,
        ),
        ("source,target,weight\na,b,-1\nb,a,1\n", "a-b", "code an arrow", None),
        ("from,to,type\na,b,directed\nb,a,\n", "a-b", "a cycle", None),
        ("cause,effect,from,to\nrain,mud,2001,2005\n", "2001>2005", "cause and effect may be", None),
        ("from,to,from,to\na,b,c,d\n", "a>b", "from and to may be", None),
        ("to,type,weight\nmud,directed,5\nsun,undirected,7\n", "mud>5 sun-7", "weights", None),
        ("ID,Variable 1,Dependency\n1,a,->\n2,c,->\n", "1>a 2>c", "row numbers", None),
        ("a,b,1\nb,c,2\n", "a>b b>c", "kind of edge", None),
        ("from to\n1 5 6\n2 6 7\n", "5>6 6>7", "weights", None),
        ("# a b\n0 1\n1 0\n", "a-b", "comment", None),
        (",1,0,2\n0,0,0,-1\n1,0,0,0\n2,0,1,0\n", "0>2 1", "by position", None),
    ],
)
def test_a_guess_is_declared_and_can_be_refused(text, expected, other, settled_by, caplog):
    assert ck.parse(dumps(read(text)), "text") == g(expected)
    assert re.search(f", though .*{other}", caplog.text)
    with pytest.raises(ck.FormatError, match=f", though .*{other}.* no_guess=True"):
        read(text, no_guess=True)
    if settled_by:
        assert f"{next(iter(settled_by))}=" in caplog.text
        assert read(text, no_guess=True, **settled_by).vertices


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,type\na,b,-->\nb,c,...\n", "line 3: column 3 holds edge marks, but '...'"),
        ("Node1,Interaction,Node2\na,-->,b\nb,,c\n", "line 3: .* but nothing here"),
        ("from,to,x\na,b,=>\n", "no kind of edge"),
        ("from,to,left,right\na,b,arrow,circle\n", "circle|disagree"),
        ("to,mark,from\na,-->,b\n", "as the header says, or from left to right"),
        ("Variable 2,Dependency,Variable 1\nb,->,a\n", "or from left to right"),
        (",0\n#N/A,a --> b\n1,c --> b\n", "a comment or an arc"),
        ("a,-->,b\nb,-->,a\n", "conflicts with a -> b"),
        ("run,a,-->,b\nrun,b,-->,c\n", "columns of their ends are unclear"),
        ("a,to,b\nb,-->,c\n", "a header, or an edge"),
        ("u,v,directed\na,b,undirected\n", "a header, or an edge"),
        ("child,parents\nc,a:b\n", "lists? several vertices"),
        ("from to\n1 2 0.5\n2 3 0.7\n", "too many cells"),
        (",X2,X1,X4\nX1,0,0,0\nX2,0,0,0\nX3,0,0,0\n", "the row X3 has no column"),
        ("['a --> b', 'c']", "'c' is not one edge"),
        ("['a --> b --> c']", "not one edge"),
        ("['a --> b 0.75']", "not one edge"),
        ("['a --> b', 'b --> a']", "directed cycle"),
        ("['a --> b'] ['c' 3]", "format is unknown"),
        ("['a', 'b', 'c']", "format is unknown"),
        ("[a --> b][b --> a]", "format is unknown"),
        ('a -> b\n"b -> a"\n', "an edge or a name"),
        ("Edges:\na --> b\n", "as a heading does"),
        ("a⇒b\nb -> c\n", "holds an edge mark"),
        ("a➔b, b -> c", "holds an edge mark"),
        ("from,to,exists\na,b,TRUE\nb,c,FALSE\n", "line 3: .* may be no arc"),
        ("from,to,weights\na,b,1\nb,c,0\n", "line 3: .* may be no arc"),
        ("a--+b", "the end of an edge mark"),
        ("dag(a->b, b->c)", "stray bracket"),
        ("'a','b'\n'b','c'\n", "stray bracket or quote"),
        ("'from','to'\n'a','b'\n", "stray bracket or quote"),
        ("(a,b)\n(b,c)\n(a,c)\n", "stray bracket or quote"),
        ("['a', 'b', 'c']\n0 1 0\n1 0 0\n0 0 0\n", "stray bracket or quote"),
        ("from,to\n", "a header but no arcs"),
        ("1,0,1,1,0\n" * 200, "at least 63 rows of 5 numbers"),
        ((",".join(f"0.{i}" for i in range(99)) + "\n") * 99, "line 64: 99 different numbers"),
        (
            "Dear all, the results of the second run\nare in the folder, as agreed on Monday, thanks\n",
            "unknown",
        ),
        ("Bayesian network\n  model:\n [partially directed graph]\n nodes: 3\n", r"arcs\(\)"),
    ],
    ids=lambda text: text[:30],
)
def test_what_is_not_understood_is_refused(text, message):
    with pytest.raises(ck.FormatError, match=message) as refusal:
        read(text)
    assert "cut short" not in str(refusal.value)


@pytest.mark.parametrize("columns", [["X1", "X0", "X2"], ["X2", "X1", "X3"], ["V3", "V1", "V2"]])
@pytest.mark.parametrize("first", [0, 1])
def test_row_numbers_are_never_matched_to_names(columns, first):
    frame = pd.DataFrame([[0, 0, 1], [0, 0, 0], [0, 1, 0]], range(first, first + 3), columns)
    a, b, c = columns
    assert read(frame.to_csv(), None, "row-to-column", no_guess=True) == g(f"{a}>{c} {c}>{b}")
    assert read(frame.T.to_csv(), None, "pcalg", no_guess=True) == g(f"{a}>{c} {c}>{b}")
    assert ck.from_matrix(frame, "row-to-column", no_guess=True) == g(f"{a}>{c} {c}>{b}")


def test_names_may_hold_brackets_that_close_and_primes(caplog):
    assert read("f(x) -> y'", no_guess=True).vertices == ("f(x)", "y'")
    assert read('from,to\nx[1],"(0,5]"\n', no_guess=True).vertices == ("x[1]", "(0,5]")
    assert read("from,to\nx(1,b\n").vertices == ("x(1", "b")
    assert "though it holds a stray bracket" in caplog.text


def written(writer):
    file = io.BytesIO()
    writer(nx.DiGraph(["ab", "ac", "bc"]), file)
    return file.getvalue()


def zipped(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, "a -> b")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('% saved\nnet\n{\n}\nnode a\n{\n states = ("y" "n");\n}\n', "Hugin"),
        ('belief network "x"\nnode a {\n}\n', "DSC"),
        ('<?xml version="1.0"?>\n<!-- saved -->\n<smile version="1.0"><nodes/></smile>', "XDSL"),
        (
            '<?xml version="1.0"?>\n<!DOCTYPE BIF [<!ELEMENT BIF (NETWORK)*>]>\n<BIF VERSION="0.3"></BIF>',
            "XMLBIF",
        ),
        ("<!DOCTYPE html>\n<html>\n<body/></html>", "web page"),
        ("<model>\n<a/></model>", "XML other than GraphML"),
        ("```mermaid\ngraph LR;\n  a-->b;\n```", "Mermaid"),
        ("---\ntitle: x\n---\nflowchart TD\n  a --> b", "Mermaid"),
        ("BAYES\n2\n2 2\n2\n1 0\n2 0 1\n", "UAI"),
        ("y ~ x\nz ~ y\n", "lavaan"),
        ("edges:\n  - a -> b\n", "YAML"),
        ('[{"from": "a", "to": "b"}]', "list of records"),
        ("/knowledge\naddtemporal\n", "knowledge"),
        (written(nx.write_gexf), "GEXF"),
        (written(nx.write_pajek), "Pajek"),
        (written(nx.write_adjlist), "adjacency list"),
        (str(nx.DiGraph(["ab"])), "Python's summary"),
        (str(sparse.csr_array(np.eye(2))), "sparse matrix"),
        (gzip.compress(pickle.dumps([[0]])), "pickle"),
        (zipped("graph.txt"), "zip archive"),
        (zipped("content.xml"), "OpenDocument"),
    ],
    ids=lambda value: "" if len(value) > 25 else None,
)
@pytest.mark.parametrize("told", [None, "bif"])
def test_a_format_that_is_not_read_is_named(content, name, told):
    with pytest.raises(ck.FormatError, match=name if told is None else f"{name}|leave out") as refusal:
        read(content, told)
    assert "cut short" not in str(refusal.value)


def test_a_wrong_format_is_not_blamed_on_the_file():
    with pytest.raises(ck.FormatError, match="seems to be dot, and cannot be read as gml"):
        read("digraph { a -> b }", "gml")


def test_items_that_are_not_edges_are_limited(monkeypatch):
    for module, limit in [(text_form, "MAX_REPEATS"), (tabular, "MAX_REPEATS"), (cells, "MAX_CELLS")]:
        monkeypatch.setattr(module, limit, 10)
    for start, item, what in [
        ("a -> b\n", "a\n", "repeated names"),
        ("from,to\na,b\n", "# a,b,c\n", "comments"),
        ("from,to,note\n", "a,b,{}\n", "different cells"),
    ]:
        assert read(start + "".join(map(item.format, range(3)))) == g("a>b")
        with pytest.raises(ck.LimitError, match=f"too many {what}"):
            read(start + "".join(map(item.format, range(20))))


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_any_matrix_is_read_as_its_cells_say(convention):
    """Against a reading of one pair at a time, and against networkx's search for a cycle."""
    rng = random.Random(convention)
    (there, back), line = CONVENTIONS[convention]
    conflict = {"causal-learn": (1, 1), "gadjid": (0, 0)}.get(convention, (2, 2))
    for _ in range(60):
        size = rng.randrange(1, 8)
        matrix, edges = np.zeros((size, size)), {"arrows": [], "lines": [], "conflicts": [], "none": []}
        codes = {"arrows": (there, back), "lines": line, "conflicts": conflict, "none": (0, 0)}
        for pair in combinations(range(size), 2):
            (a, b), kind = rng.sample(pair, 2), rng.choice(["arrows", *codes])
            matrix[a, b], matrix[b, a] = codes[kind]
            edges[kind if any(codes[kind]) else "none"].append((a, b))
        for conflicts, lines in [("drop", edges["lines"]), ("undirect", edges["lines"] + edges["conflicts"])]:
            graph = ck.from_matrix(matrix, convention, allow_cycles=True, conflicts=conflicts)
            assert graph == ck.PDAG(range(size), edges["arrows"], lines)
        if edges["conflicts"]:
            with pytest.raises(ck.FormatError, match="conflict"):
                ck.from_matrix(matrix, convention, allow_cycles=True)
        cycle = find_cycle(graph)
        assert bool(cycle) != nx.is_directed_acyclic_graph(nx.DiGraph(edges["arrows"]))
        assert set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) <= set(edges["arrows"])


def test_a_sparse_matrix_may_store_zeros():
    stored = sparse.csr_array(([0, 1], [1, 0], [0, 1, 2]))
    assert ck.from_matrix(stored, "pcalg") == ck.PDAG(range(2), [(0, 1)])
    assert stored.nnz == 2
    file = io.BytesIO()
    scipy_io.mmwrite(file, stored)
    assert read(file.getvalue(), None, "pcalg") == ck.PDAG(range(2), [(0, 1)])
