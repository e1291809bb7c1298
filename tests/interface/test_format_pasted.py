"""What people copy from a console, and the matrices that numpy and scipy save."""

import io
import json
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from garden import read
from graphs import g
from scipy import io as scipy_io
from scipy import sparse

import cpdagkit as ck

SPACED = ck.PDAG(
    ["wet grass", "b", "sun light", "d"], [("wet grass", "b"), ("sun light", "b")], [("sun light", "d")]
)
UNNAMED = ck.PDAG(range(4), [(0, 1), (2, 1)], [(2, 3)])
TWO_ARCS = ck.PDAG(directed=[("wet grass", "b"), ("sun", "blood pressure")])
STRINGS = g("a>b c>b c-d")

# These are laid out as R 4.2 prints them.
R_MATRIX = """\
          wet grass b sun light d
wet grass         0 1         0 0
b                 0 0         0 0
sun light         0 1         0 1
d                 0 0         1 0
"""
R_ARCS = (
    '     from        to              \n[1,] "wet grass" "b"             \n'
    '[2,] "sun"       "blood pressure"\n'
)
R_PRINTS = [
    (R_MATRIX, SPACED),
    ('4 x 4 sparse Matrix of class "dgCMatrix"\n' + R_MATRIX.replace("0", "."), SPACED),
    ('4 x 4 sparse Matrix of class "ngCMatrix"\n' + R_MATRIX.replace("0", ".").replace("1", "|"), SPACED),
    (
        '4 x 4 sparse Matrix of class "dgCMatrix"\n   \n[1,] . 1 . .\n[2,] . . . .\n'
        "[3,] . 1 . 1\n[4,] . . 1 .\n",
        UNNAMED,
    ),
    (
        "     [,1] [,2] [,3]\n[1,]    0    1    0\n[2,]    0    0    0\n[3,]    0    1    0\n"
        "[4,]    0    0    1\n"
        "     [,4]\n[1,]    0\n[2,]    0\n[3,]    1\n[4,]    0\n",
        UNNAMED,
    ),
    (
        "# A tibble: 4 × 4\n  `wet grass`     b `sun light`     d\n        <dbl> <dbl>       <dbl> <dbl>\n"
        "1           0     1           0     0\n2           0     0           0     0\n"
        "3           0     1           0     1\n4           0     0           1     0\n",
        SPACED,
    ),
    (R_ARCS, TWO_ARCS),
    (
        "     from      to            \n[1,] wet grass b             \n[2,] sun       blood pressure\n",
        TWO_ARCS,
    ),
    ("       from             to\n1 wet grass              b\n2       sun blood pressure\n", TWO_ARCS),
    ("      from             to\n wet grass              b\n       sun blood pressure\n", TWO_ARCS),
    (
        "        from             to    w\n1: wet grass              b  0.5\n"
        "2:       sun blood pressure 10.0\n",
        TWO_ARCS,
    ),
    (
        "# A tibble: 2 × 3\n  from      to                 w\n  <chr>     <chr>          <dbl>\n"
        "1 wet grass b                0.5\n2 sun       blood pressure  10  \n",
        TWO_ARCS,
    ),
    (
        "# A tibble: 3 × 3\n  from  edge  to   \n  <chr> <chr> <chr>\n1 a     -->   b    \n"
        "2 c     -->   b    \n3 c     ---   d    \n",
        STRINGS,
    ),
    ('[1] "a --> b" "c --> b"\n[3] "c --- d"\n', STRINGS),
    ('[[1]]\n[1] "a --> b"\n\n[[2]]\n[1] "c --> b"\n\n[[3]]\n[1] "c --- d"\n\n', STRINGS),
    ('     [,1]     \n[1,] "a --> b"\n[2,] "c --> b"\n[3,] "c --- d"\n', STRINGS),
    ("     edge\n1 a --> b\n2 c --> b\n3 c --- d\n", STRINGS),
    ("# A tibble: 3 × 1\n  edge   \n  <chr>  \n1 a --> b\n2 c --> b\n3 c --- d\n", STRINGS),
    ('c("a --> b", "c --> b", "c --- d")\n', STRINGS),
    ('"","x"\n"1","a --> b"\n"2","c --> b"\n"3","c --- d"\n', STRINGS),
    ('"x"\n"1" "a --> b"\n"2" "c --> b"\n"3" "c --- d"\n', STRINGS),
    ('"x"\n"a --> b"\n"c --> b"\n"c --- d"\n', STRINGS),
    ('[1] "dag {\\na -> b\\nc -> b\\nc -- d\\n}\\n"\n', STRINGS),
    (
        "\n  Random/Generated Bayesian network\n\n  model:\n   [a][c]\n   [b|a:c] \n"
        "  nodes:   3 \n  arcs:   2 \n",
        g("a>b c>b"),
    ),
]
FRAMINGS = [
    lambda text: text,
    lambda text: f"> print(x,\n+   digits = 3)\n{text}\n> ",
    lambda text: f">>> x\n{text}\n>>> ",
    lambda text: f"In [7]: x\nOut[7]: \n{text}\n\nIn [8]: ",
    lambda text: "".join(f"## {line}\n" for line in text.splitlines()),
    lambda text: "arcs(x)\n" + "".join(f"#> {line}\n" for line in text.splitlines()),
    lambda text: "```\n" + "\r\n".join(map(str.rstrip, text.splitlines())) + "\n```",
]


def sure(text, convention="row-to-column"):
    return read(text, None, convention, no_guess=True)


def random_graph(names, seed):
    rng = random.Random(seed)
    order = rng.sample(list(names), len(names))
    kinds = {pair: rng.choice(">>-  ") for pair in combinations(order, 2)} | {tuple(order[:2]): ">"}
    return ck.PDAG(names, *([pair for pair, kind in kinds.items() if kind == wanted] for wanted in ">-"))


def marked(graph):
    return [(a, "-->", b) for a, b in graph.directed] + [(a, "---", b) for a, b in graph.undirected]


@pytest.mark.parametrize(("text", "expected"), R_PRINTS)
def test_what_r_prints(text, expected):
    for frame in FRAMINGS:
        assert sure(frame(text)) == expected, frame(text)


@pytest.mark.parametrize("size", [2, 3, 4, 30])
@pytest.mark.parametrize("dtype", [int, float, np.int8, np.float32, bool])
def test_what_numpy_prints(size, dtype):
    graph = random_graph(range(size), size)
    matrix = ck.to_matrix(graph).astype(dtype)
    prints = [repr(matrix), str(matrix), str(matrix.tolist()), json.dumps(matrix.tolist(), indent=1)]
    prints += [str(list(matrix)), str(list(map(list, matrix))), f"Out[1]: {matrix!r}", f"A = np.{matrix!r}"]
    prints += [f"Learned graph:\n{matrix}", "\n".join(map(str, matrix.astype(int).tolist()))]
    for text in prints:
        assert sure(text) == graph, text


@pytest.mark.parametrize(
    "names",
    [
        "ab",
        "abcd",
        ["X1", "X0", "X2"],
        SPACED.vertices,
        [f"my var {i}" for i in range(14)],
        [f"X{i}" for i in range(25)],
    ],
)
@pytest.mark.parametrize("convention", ["row-to-column", "causal-learn"])
def test_what_pandas_prints_of_a_matrix(names, convention):
    graph = random_graph(names, len(names))
    frame = ck.to_matrix(graph, convention, as_frame=True)
    for variant in (frame, frame.astype(float), frame.reset_index(drop=True)):
        for text in (variant.to_string(), variant.to_string(line_width=60), variant.to_csv()):
            assert sure(text, convention) == graph, text


def test_a_frame_whose_axes_have_names():
    frame = ck.to_matrix(STRINGS, as_frame=True)[["d", "a", "c", "b"]].rename_axis("from")
    assert sure(repr(frame)) == sure(repr(frame.rename_axis(columns="to"))) == STRINGS


@pytest.mark.parametrize("graph", [STRINGS, SPACED, g("1>2 3>2 3-4")])
def test_lists_and_columns_of_edges(graph):
    triples = marked(graph)
    strings = [" ".join(triple) for triple in triples]
    series, table = (
        pd.Series(strings, name="edge"),
        pd.DataFrame(triples, columns=["Node 1", "Edge", "Node 2"]),
    )
    for text in [
        *map(repr, (strings, tuple(strings), set(strings), np.array(strings), list(np.array(strings)))),
        *map(repr, (series, series.to_frame(), pd.DataFrame(strings), pd.Index(strings), table)),
        *map(repr, (triples, [(a, b, mark) for a, mark, b in triples], np.array(triples))),
        *(str(np.array(strings)), json.dumps(strings, indent=2), f"[{', '.join(strings)}]"),
        *(
            series.to_csv(),
            pd.DataFrame(strings).to_csv(),
            series.to_frame().assign(p=0.5).to_csv(index=False),
        ),
        *(table.to_csv(), table.to_csv(index=False, sep="\t"), table.to_csv(index=False, header=False)),
        table.iloc[:, [0, 2, 1]].set_axis(["u", "v", "mark"], axis=1).to_csv(index=False),
        "".join(f"{index}. {string} dd nl\n" for index, string in enumerate(strings, 1)),
        "| from | type | to |\n|:--|:-:|--:|\n" + "".join(f"| {' | '.join(row)} |\n" for row in triples),
    ]:
        assert sure(text) == graph, text


def test_a_table_in_a_box():
    text = "shape: (2, 2)\n┌──────┬─────┐\n│ from ┆ to  │\n│ ---  ┆ --- │\n│ str  ┆ str │\n╞══════╪═════╡\n"
    assert sure(text + "│ a    ┆ b   │\n│ c    ┆ b   │\n└──────┴─────┘") == g("a>b c>b")


def test_pairs_are_arrows_only_for_certain_in_a_directed_view(caplog):
    pairs = [("a", "b"), ("c", "b")]
    assert sure(repr(nx.DiGraph(pairs).edges)) == g("a>b c>b")
    assert sure(repr(nx.Graph(pairs).edges)) == g("a-b c-b")
    for text in (
        repr(pairs),
        json.dumps(pairs),
        repr(np.array(pairs)),
        repr(set(pairs)),
        "('a', 'b'),\n('c', 'b')",
    ):
        caplog.clear()
        assert read(text) == read(text, "arcs", no_guess=True) == g("a>b c>b")
        assert "may be undirected" in caplog.text
    assert read("[(0, 2), (3, 0)]") == g("0>2 3>0")


def test_pcalg_says_its_own_convention():
    text = "Adjacency Matrix 'amat' (2 x 2) of type ‘{}’:\n  a b\na . {}\nb {} .\n"
    assert sure(text.format("cpdag", ".", 1), None) == sure(text.format("pag", 2, 3), None) == g("a>b")


def test_elided_output_is_refused():
    names = [f"X{i}" for i in range(70)]
    strings = [f"{name} --> Y" for name in names]
    frame, arcs = pd.DataFrame(0, names, names), pd.DataFrame({"from": names, "to": "Y"})
    with np.printoptions(threshold=10):
        texts = [
            repr(frame.to_numpy()),
            str(frame.to_numpy()),
            repr(np.array(strings)),
            repr(arcs.to_numpy()),
        ]
    texts += map(
        repr, (frame, arcs, pd.Series(strings), pd.DataFrame(strings), pd.Series(["a --> " + "b" * 99]))
    )
    texts += [
        repr(arcs).rpartition("\n")[0],
        R_ARCS + ' [ reached getOption("max.print") -- omitted 9 rows ]\n',
        "# A tibble: 12 × 2\n  from  to   \n  <chr> <chr>\n1 a     b    \n# ℹ 11 more rows\n",
        "# A tibble: 1 × 2\n  from  to   \n  <chr> <chr>\n1 a     bloo…\n",
        "     from to\n  1:    a  b\n ---        \n200:    c  d\n",
        "['a --> b', 'c --> b', ...]",
    ]
    for text in texts:
        with pytest.raises(ck.FormatError, match=r"line \d+: the console left part of this out"):
            read(text, None, "row-to-column")


@pytest.mark.parametrize(
    "text", [repr(ck.to_matrix(UNNAMED)), "['a --> b', 'c --> b']", "[('a', 'b'), ('c', 'b')]"]
)
def test_a_list_that_is_cut_is_refused(text):
    for end in range(1, len(text.rstrip(")"))):
        with pytest.raises(ck.FormatError):
            read(text[:end], None, "row-to-column")


def test_a_message_points_to_the_line_as_pasted():
    with pytest.raises(ck.FormatError, match="line 4: the edge c o-> d has a circle mark"):
        read(">>> edges\n['a --> b',\n 'c --> b',\n 'c o-> d']")
    with pytest.raises(ck.FormatError, match="line 4: 1 has a loop"):
        read("In [1]: m\nOut[1]:\narray([[0, 1],\n       [1, 1]])", "matrix")


def saved(save, *values, **options):
    file = io.BytesIO()
    save(file, *values, **options)
    return file.getvalue()


@pytest.mark.parametrize("dtype", [int, float, ">i2", np.float16, np.uint8, bool])
def test_npy(dtype):
    matrix = ck.to_matrix(UNNAMED).astype(dtype)
    assert sure(saved(np.save, matrix)) == sure(saved(np.save, np.asfortranarray(matrix))) == UNNAMED


@pytest.mark.parametrize("convention", ["pcalg", "causal-learn", "gadjid"])
@pytest.mark.parametrize(
    "graph", [UNNAMED, ck.PDAG(range(3), [], [(0, 2)]), ck.PDAG(range(3), [(2, 0)]), ck.PDAG(range(2))]
)
def test_matrix_market(graph, convention):
    """scipy finds any symmetry by itself, and then writes half of the matrix."""
    matrix = ck.to_matrix(graph, convention)
    for form in (matrix, matrix.astype(float), sparse.coo_array(matrix), sparse.csr_array(matrix * 1.0)):
        assert sure(saved(scipy_io.mmwrite, form, comment="made by a test"), convention) == graph


MARKET = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (saved(np.save, np.array([[0, 1], [0, None]])), "a pickle is never loaded"),
        (saved(np.save, np.eye(2, dtype=complex)), "not real numbers"),
        (saved(np.save, np.zeros((2, 3))), "must be square"),
        (saved(np.save, np.zeros((2, 2, 2))), "3 dimensions"),
        (saved(np.save, np.zeros((2, 2)))[:-1], "cut short"),
        (saved(np.save, np.zeros((2, 2))) * 2, "more after it"),
        (saved(np.save, np.zeros((2, 2))).replace(b"descr", b"d(scr"), "damaged"),
        (saved(np.savez, np.zeros((2, 2))), "numpy's .npz"),
        (saved(sparse.save_npz, sparse.eye(2, format="csr")), "scipy's .npz"),
        (MARKET + "2 2 2\n1 2 1\n1 2 1\n", "row 1, column 2 is given twice"),
        (MARKET + "2 2 2\n1 2 1\n", "cut short"),
        (MARKET + "2 2 1\n1 2 1\n2 1 1\n", "not as its header says"),
        (MARKET + "2 2 1\n0 1 1\n", "not as its header says"),
        (MARKET + "2 2 2\n1 2 1\n2 1 1.5\n", "line 4: '2 1 1.5' is no entry"),
        (MARKET + "2 3 0\n", "must be square"),
        (MARKET + "999999 999999 0\n", "too many vertices"),
        (MARKET.replace("coordinate", "array") + "90000 90000\n0\n", "cut short"),
        (MARKET.replace("integer", "complex") + "2 2 1\n1 2 1 0\n", "only a real, integer or pattern"),
    ],
    ids=lambda value: "" if len(value) > 40 else None,
)
def test_refused_arrays(data, message):
    with pytest.raises(ck.GraphError, match=message):
        read(data, None, "gadjid")
