"""Files as people save them, files that are damaged, and files past the limits."""

import gzip
import io
import random
import re
import unicodedata
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from garden import SAMPLES, garden_as, read
from graphs import g

import cpdagkit as ck
from cpdagkit._formats import builder, decoding, dumps, entries, source
from cpdagkit._formats.table import WRITABLE

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no last line end": str.rstrip,
    "end of file mark": lambda text: text + "\x1a",
    "markdown": lambda text: f"```text\n{text}```\n",
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
}
KEYWORDS = r"\b(graph|nodes:|edges:|strict|digraph|subgraph|edge|node|dir|none|pdag|from|to|variable|network)"


def workbook(*sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("format", SAMPLES)
def test_ways_of_saving(format):
    for way, save in SAVED.items():
        assert read(save(SAMPLES[format].decode())) == garden_as(format), way


@pytest.mark.parametrize("format", ["tetrad", "dot", "dagitty", "gml", "arcs", "bif"])
def test_keywords_in_capitals(format):
    text = re.sub(KEYWORDS, lambda word: word[0].upper(), SAMPLES[format].decode(), flags=re.IGNORECASE)
    assert read(text) == garden_as(format)


@pytest.mark.parametrize("format", ["matrix", "arcs"])
@pytest.mark.parametrize("delimiter", [";", "\t", " , ", "|"])
def test_delimiters_under_a_title(format, delimiter):
    text = SAMPLES[format].decode().replace(",", delimiter)
    text = text.replace(".", ",") if delimiter in ";\t" else text
    assert read(f"The garden in spring\n\n{text}") == garden_as(format)


def test_a_code_page_is_guessed_aloud_or_refused(caplog):
    assert read("été -> Größe".encode("cp1252")).vertices == ("été", "Größe")
    assert "Windows-1252" in caplog.text
    for name, encoding in [("дождь", "cp1251"), ("Łódź", "cp1250"), ("雨天", "gbk"), ("été", "mac_roman")]:
        data = f"a -> b\nb -> {name}\n".encode(encoding)
        with pytest.raises(ck.FormatError, match=r"line 2: .* not UTF-8.* encoding="):
            read(data)
        assert read(data, encoding=encoding).vertices[-1] == name
    with pytest.raises(ck.FormatError, match="not UTF-8"):
        read("é -> ".encode() + "è".encode("cp1252"))
    with pytest.raises(ck.SettingError, match="unknown encoding"):
        read("a -> b", encoding="klingon")


def test_xml_declares_its_own_encoding():
    text = SAMPLES["graphml"].decode().replace("UTF-8", "koi8-r").replace("glissé", "дождь")
    assert "дождь" in read(text.encode("koi8-r")).vertices


def test_accents_spelt_in_two_ways_are_one_name():
    apart = unicodedata.normalize("NFD", "été")
    assert read(f"from,to\na,été\n{apart},b\n") == g("a>été été>b")
    assert read(workbook([["from", "to"], ["a", "été"], [apart, "b"]])) == g("a>été été>b")
    assert read(f"from,to\na,{apart}\n").vertices == ("a", apart)


def test_workbooks():
    rows = [["A title"], [], [None, None, "007", 5], [None, "007 ", False, True], [None, 5, 0.0, 0]]
    assert read(workbook([["Notes"]], rows), convention="pcalg") == g("5>007")
    assert read(workbook([["From", "To"], ["NA", 1]])) == g("NA>1")
    with pytest.raises(ck.FormatError, match="row 3: b -> b is a loop"):
        read(workbook([["from", "to"], ["a", "b"], ["b", "b"]]))
    with pytest.raises(ck.FormatError, match="both hold tables"):
        read(workbook(rows, rows))
    with pytest.raises(ck.FormatError, match="damaged or cut short"):
        read(workbook(rows)[:-100])


@pytest.mark.parametrize(
    "data", [b"\x89PNG\r\n\x1a\n\0\0\0\r", b"\xd0\xcf\x11\xe0\0", b"a -> b\n" * 9 + b"\0"]
)
def test_binary_files_are_refused(data):
    with pytest.raises(ck.FormatError, match=r"binary|Excel"):
        read(data)


@pytest.mark.parametrize("format", ["json", "dot", "dagitty", "graphml", "gml", "node-link", "matrix", "bif"])
def test_every_cut_is_refused(format):
    text = SAMPLES[format].decode().rstrip().removesuffix("0.0")
    for end in range(len(text)):
        with pytest.raises(ck.FormatError):
            read(text[:end])
    with pytest.raises(ck.FormatError, match="cut short"):
        read(gzip.compress(SAMPLES[format])[:-9])


@pytest.mark.parametrize("format", ["tetrad", "modelstring"])
def test_a_cut_within_an_edge_is_refused(format):
    """Nothing marks the end of these formats, so a cut between two edges cannot be seen."""
    text, whole = SAMPLES[format].decode(), garden_as(format)
    for end in range(len(text)):
        with suppress(ck.FormatError):
            part = read(text[:end])
            assert set(part.vertices) <= set(whole.vertices)
            assert set(part.directed) <= set(whole.directed)
            assert set(part.undirected) <= set(whole.undirected)


def mutated(data, pieces, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 1, 1, 3, 10, 60])
        new = rng.choice([b"", rng.choice(pieces), data[start:end] * 2, bytes([rng.randrange(128)])])
        data = data[:start] + new + data[end:]
    return data


@pytest.mark.parametrize("format", [*SAMPLES, "workbook"])
def test_fuzzed_files_raise_only_graph_errors(format):
    rng, cases = random.Random(format), 500
    pieces = [*re.findall(rb"\w+|\W", b"".join(SAMPLES.values())), b"\xff", b"\\", b"&#xd800;", b"1e999"]
    if format == "workbook":
        seeds, cases, format = [workbook([["from", "to"], ["a", "b"]])], cases // 10, "arcs"
    else:
        written = [dumps(g("a>b c>b b>d"), format).encode()] if format in WRITABLE else []
        seeds = [SAMPLES[format], *written]
    refused = 0
    for _ in range(cases):
        try:
            read(mutated(rng.choice(seeds), pieces, rng), rng.choice([None, format, rng.choice(WRITABLE)]))
        except ck.GraphError as error:
            message = str(error)
            assert message.startswith("file")
            assert message.isprintable()
            refused += 1
    assert cases / 10 < refused


@pytest.mark.parametrize(
    "nested",
    [
        lambda n: "digraph " + "{" * n + "a" + "}" * n,
        lambda n: "dag " + "{" * n + "a" + "}" * n,
        lambda n: "graph [ node [ id 0 ] " + "x [ " * (n - 1) + "]" * n,
        lambda n: f'<graphml><graph><node id="a"/></graph>{"<x>" * (n - 1)}{"</x>" * (n - 1)}</graphml>',
        lambda n: (
            f'{{"directed": true, "nodes": [{{"id": 0}}], "links": [], "x": {"[" * (n - 1)}{"]" * (n - 1)}}}'
        ),
    ],
)
def test_nesting_is_limited(nested):
    assert len(read(nested(100)).vertices) == 1
    for depth in (101, 100_000):
        with pytest.raises(ck.LimitError, match="100 levels"):
            read(nested(depth))


def test_entities_are_refused():
    declaration = '<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>'
    with pytest.raises(ck.FormatError, match="declares entities"):
        read(f'{declaration}<graphml><graph><node id="&b;"/></graph></graphml>')
    data = io.BytesIO(workbook([["from", "to"], ["a", "b"]]))
    with zipfile.ZipFile(data, "a") as archive:
        archive.writestr("xl/extra.xml", declaration.encode("utf-16"))
    with pytest.raises(ck.FormatError, match="declares entities"):
        read(data.getvalue())


def test_size_is_limited_after_decompression(monkeypatch):
    megabyte = gzip.compress(b" " * 2**20)
    with pytest.raises(ck.LimitError, match="256 MB"):
        read(megabyte * 10_000)
    packed = workbook([["from", "to"], *[["a", "b"]] * 2000])
    monkeypatch.setattr(decoding, "MAX_BYTES", 2 * len(packed))
    with pytest.raises(ck.LimitError, match="after decompression"):
        read(packed)


@pytest.mark.parametrize("format", SAMPLES)
def test_vertices_and_edges_are_limited(format, monkeypatch):
    for limit, what in [("MAX_VERTICES", "vertices"), ("MAX_EDGES", "edges")]:
        with monkeypatch.context() as patch:
            patch.setattr(builder, limit, 4)
            patch.setattr(entries, limit, 4)
            with pytest.raises(ck.LimitError, match=f"too many {what}"):
                read(SAMPLES[format])


@pytest.mark.parametrize(
    "format", ["text", "json", "tetrad", "dot", "dagitty", "graphml", "gml", "modelstring"]
)
def test_edges_are_counted_before_they_are_parsed(format, monkeypatch):
    text = dumps(ck.PDAG(directed=[(f"a->{i}", "b") for i in range(20)]), format)
    monkeypatch.setattr(source, "MAX_EDGES", 20)
    assert read(text).edge_count == 20
    monkeypatch.setattr(source, "MAX_EDGES", 15)
    with pytest.raises(ck.LimitError, match="too many edges"):
        read(text)


@pytest.mark.slow
def test_a_path_at_the_limit_needs_no_recursion():
    text = " -> ".join(map(str, range(100_000)))
    assert ck.parse(text).edge_count == 99_999
    with pytest.raises(ck.LimitError, match="100,000"):
        ck.parse(f"{text} -> more")


def test_groups_cannot_multiply_past_the_limit():
    left, right = (" ".join(f"{side}{i}" for i in range(1500)) for side in "ab")
    with pytest.raises(ck.LimitError, match="2,000,000"):
        read(f"digraph {{ {{{left}}} -> {{{right}}} }}")
