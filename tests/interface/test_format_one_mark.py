"""Change one edge mark in a file: the graph changes at that edge and as the mark says, or it is refused.

Each form is written here from a list of marked edges, so no writer of cpdagkit is trusted.
"""

import io
import json
import random
from contextlib import suppress
from itertools import combinations
from xml.sax.saxutils import escape

import numpy as np
import openpyxl
import pandas as pd
import pytest
from garden import read
from scipy import io as scipy_io
from scipy import sparse

import cpdagkit as ck
from cpdagkit._formats import dumps
from cpdagkit._formats.table import FORMATS

NAMES = ["0", "1", "2", "3"]
PLAIN, OTHER = ["-->", "<--", "---"], ["<->", "o->", "<-o", "o-o", "--o", "o--"]
SHAPES = {"-": "none", "<": "normal", ">": "normal", "o": "odot"}
ENDS = {"-": "tail", "<": "arrow", ">": "arrow", "o": "circle"}
WORDS = {"-->": "directed", "---": "undirected", "<->": "bidirected", "o->": "partial", "o-o": "nondirected"}


def lines(form, edges, start="", end=""):
    rows = (form.format(a=a, b=b, mark=mark, xml=escape(mark)) for a, mark, b in edges)
    return start + "".join(row + "\n" for row in rows) + end


def strings(edges):
    return [" ".join(edge) for edge in edges]


def frame(edges):
    return pd.DataFrame(edges, columns=["from", "edge", "to"])


def matrix(edges, codes=None):
    """As causal-learn codes it, unless the codes of whole marks are given."""
    cells = np.zeros((len(NAMES),) * 2, int)
    for a, mark, b in edges:
        ends = codes[mark] if codes else [{"-": -1, "o": 2}.get(end, 1) for end in mark[::2]]
        cells[int(a), int(b)], cells[int(b), int(a)] = ends
    return cells


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def workbook(edges):
    book = openpyxl.Workbook()
    for row in [["from", "edge", "to"], *edges]:
        book.active.append(row)
    return saved(book.save)


def own_json(edges):
    kinds = {"directed": [], "undirected": []}
    for a, mark, b in edges:
        kinds.setdefault(WORDS[mark.replace("<--", "-->")], []).append([b, a] if mark == "<--" else [a, b])
    return json.dumps(kinds)


def node_link(edges, attributes):
    links = [{"source": a, "target": b, **attributes(mark)} for a, mark, b in edges]
    return json.dumps({"directed": True, "nodes": [{"id": name} for name in NAMES], "links": links})


def dot(edges):
    rows = [f"{a} -> {b} [dir=both arrowtail={SHAPES[m[0]]} arrowhead={SHAPES[m[2]]}]" for a, m, b in edges]
    return "digraph {\n" + "\n".join(rows) + "}"


def dagitty(edges):
    marks = {"-->": "->", "<--": "<-", "---": "--"}
    return "pdag {\n" + "".join(f"{a} {marks.get(m, m.replace('o', '@'))} {b}\n" for a, m, b in edges) + "}"


def parents(edges):
    """For formats that have only arrows, so that any other mark is a KeyError."""
    arrows = [{"-->": (a, b), "<--": (b, a)}[mark] for a, mark, b in edges]
    return {name: [tail for tail, head in arrows if head == name] for name in NAMES}


def bif(edges):
    families = [name + " | " * bool(its) + ", ".join(its) for name, its in parents(edges).items()]
    variables = "".join(f"variable {name} {{}}\n" for name in NAMES)
    return "network n {}\n" + variables + "".join(f"probability ( {family} ) {{}}\n" for family in families)


def modelstring(edges):
    return "".join(f"[{name}{'|' * bool(its)}{':'.join(its)}]" for name, its in parents(edges).items())


GRAPHML = '<graphml><key id="k" for="edge" attr.name="edge_type"/><graph edgedefault="directed">' + "".join(
    f'<node id="{name}"/>' for name in NAMES
)
GML = "graph [ directed 1\n" + "".join(f"node [ id {name} ]\n" for name in NAMES)
PCALG = {"-->": (0, 1), "<--": (1, 0), "---": (1, 1), "<->": (2, 2)}
FORMS = {
    "text": lambda edges: lines("{a} {mark} {b}", edges),
    "json": own_json,
    "tetrad": lambda edges: lines("1. {a} {mark} {b}", edges, "Graph Nodes:\n0;1;2;3\n\nGraph Edges:\n"),
    "dot": dot,
    "dagitty": dagitty,
    "graphml": lambda edges: lines(
        '<edge source="{a}" target="{b}"><data key="k">{xml}</data></edge>',
        edges,
        GRAPHML,
        "</graph></graphml>",
    ),
    "gml": lambda edges: lines('edge [ source {a} target {b} type "{mark}" ]', edges, GML, "]"),
    "node-link": lambda edges: node_link(edges, lambda mark: {"edge": mark}),
    "node-link ends": lambda edges: node_link(
        edges, lambda mark: {"sourceEndpoint": ENDS[mark[0]], "targetEndpoint": ENDS[mark[2]]}
    ),
    "modelstring": modelstring,
    "bif": bif,
    "matrix": lambda edges: pd.DataFrame(matrix(edges)).to_csv(),
    "matrix of pcalg": lambda edges: pd.DataFrame(matrix(edges, PCALG)).to_csv(),
    "printed array": lambda edges: repr(matrix(edges)),
    "printed matrix": lambda edges: repr(pd.DataFrame(matrix(edges))),
    "npy": lambda edges: saved(lambda file: np.save(file, matrix(edges))),
    "mtx": lambda edges: saved(lambda file: scipy_io.mmwrite(file, sparse.coo_array(matrix(edges)))),
    "arcs": lambda edges: frame(edges).to_csv(),
    "arcs with no header": lambda edges: lines("{a};{mark};{b}", edges),
    "arcs with a strange key": lambda edges: lines("{a},{b},{mark}", edges, "source,target,remark\n"),
    "arcs with words": lambda edges: lines(
        "{a},{b},{mark}", [(a, WORDS[m], b) for a, m, b in edges], "u,v,w\n"
    ),
    "arcs of networkx": lambda edges: lines("{a} {b} {{'type': '{mark}'}}", edges),
    "workbook": workbook,
    "printed frame": lambda edges: repr(frame(edges)),
    "list": lambda edges: repr(strings(edges)),
    "list of triples": lambda edges: repr(edges),
    "vector": lambda edges: "[1] " + " ".join(map(json.dumps, strings(edges))),
    "series": lambda edges: repr(pd.Series(strings(edges))),
    "saved series": lambda edges: pd.Series(strings(edges)).to_csv(),
}


def meaning(edges):
    arrows = [(a, b) if mark == "-->" else (b, a) for a, mark, b in edges if mark in ("-->", "<--")]
    return ck.PDAG(NAMES, arrows, [(a, b) for a, mark, b in edges if mark == "---"])


def test_every_format_has_a_form():
    assert FORMS.keys() >= FORMATS.keys()


@pytest.mark.parametrize("form", FORMS)
def test_changing_one_mark(form):
    rng, tried = random.Random(form), set()
    convention = "pcalg" if form.endswith("pcalg") else "causal-learn"

    def outcome(content, **options):
        graph = read(content, None, convention, allow_cycles=True, **options)
        return ck.parse(dumps(graph), "text", allow_cycles=True)

    for _ in range(3):
        # Any four of the six pairs touch every vertex.
        edges = [(a, "-->", b) for a, b in rng.sample(list(combinations(NAMES, 2)), 4)]
        at = rng.randrange(4)
        for mark in PLAIN + OTHER:
            changed = [*edges[:at], (edges[at][0], mark, edges[at][2]), *edges[at + 1 :]]
            content = None
            with suppress(KeyError):  # The form has no such mark.
                content = FORMS[form](changed)
            if content is not None and mark in PLAIN:
                assert outcome(content) == meaning(changed), content
                tried.add(mark)
            elif content is not None:
                with pytest.raises(ck.FormatError):
                    outcome(content)
                if mark == "<->" and form != "json":
                    assert outcome(content, conflicts="drop") == meaning(changed)
                    undirected = [(a, mark.replace("<->", "---"), b) for a, mark, b in changed]
                    assert outcome(content, conflicts="undirect") == meaning(undirected)
    assert len(tried) >= 2
