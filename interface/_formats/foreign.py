"""Formats that are not read, so that a refusal can name the format, and the way to one that is."""

import re

from cpdagkit._formats.source import BLOCK_COMMENT, EXPORT, end_of

_AS_BIF = "save the network as BIF, as pyAgrum's loadBN and saveBN do"
_BY_BNLEARN = f"{_AS_BIF}, or bnlearn's write.bif"
_AS_GRAPHML = "save it as GraphML, as networkx's write_graphml does"
_EDGE_LINES = "keep only its edges, one on each line, as a -> b or a -- b"
_FROM_R = "export the graph with write.csv"
_UNPACK = "unpack it first"

# What the bytes start with.
_BINARY = {
    rb"\xd0\xcf\x11\xe0": ("an old or encrypted Excel workbook", "save it as plain .xlsx or .csv"),
    rb"RD[XA]\d\n|X\n\0\0": ("R data", _FROM_R),
    rb"\xfd7zXZ": ("compressed with xz", _UNPACK),
    rb"BZh\d1AY": ("compressed with bzip2", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("compressed with zstd", _UNPACK),
    rb"7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar[\0 ]": ("an archive", _UNPACK),
    rb"\x80[\x02-\x05]": (
        "a pickle, which could run code",
        "load it yourself, and save it with cpdagkit.write",
    ),
    rb"\x89HDF|MATLAB \d": ("binary HDF5 or MATLAB data", "save the matrix as CSV or .npy"),
    rb"PAR1[\0-\x1f]|ARROW1\0": ("a binary Parquet or Arrow table", "save it as CSV"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|%PDF-": ("a binary picture or document", EXPORT),
}
# The root element.
_XML = {
    "smile": ("XDSL, from GeNIe", _AS_BIF),
    "bif": ("XMLBIF", _AS_BIF),
    "analysisnotebook": ("XBN", _AS_BIF),
    "probmodelxml": ("ProbModelXML", _AS_BIF),
    "gexf": ("GEXF", _AS_GRAPHML),
    "gxl": ("GXL", "convert it to DOT with Graphviz's gxl2gv"),
    "graph": ("the XML of Tetrad or Cytoscape", "save it as Tetrad's text, or as GraphML"),
    "svg": ("an SVG picture", EXPORT),
    "mxfile": ("a draw.io picture", EXPORT),
    "html": ("a web page", "download the raw file instead"),
}
# What the text starts with, after any comments.
_OPENINGS = {
    r"(?:net|class\s++\w++|(?:(?:discrete|continuous)\s++)?node\s++\w++)\s*+\{": ("Hugin's NET", _BY_BNLEARN),
    r"belief\s++network\b\s*+[\"\w]": ("a DSC file", _BY_BNLEARN),
    r"bnet\s++\w++\s*+\{": ("Netica's DNE", _AS_BIF),
    r"(?:BAYES|MARKOV)\s++\d++\s": ("a UAI file", _AS_BIF),
    r"(?:---\n(?:(?!---)[^\n]*+\n)++---\s++)?"
    r"(?:(?:flowchart|graph)[ \t]++(?:TB|TD|BT|LR|RL)\b|flowchart[ \t]*+\n[ \t]"
    r"|stateDiagram(?:-v2)?[ \t]*+\n[ \t])": ("a Mermaid diagram", _EDGE_LINES),
    r"@start(?:uml|dot)": ("PlantUML", _EDGE_LINES),
    r"\\(?:begin|documentclass|tikz|node|draw)\b": ("LaTeX", _EDGE_LINES),
    r"(?i:\*(?:vertices|network)\s)": ("a Pajek file", _AS_GRAPHML),
    r"LEDA\.GRAPH\s|(?i:dl\s++n\s*+=)|nodedef>|\(tlp |(?:c\b[^\n]*+\n)*+p (?:edge|sp|max) \d": (
        "a LEDA, UCINET, GDF, Tulip or DIMACS file",
        _AS_GRAPHML,
    ),
    r"(?:1 [^\n]*+\n)(?:\d++ [^\n]*+\n)++#\n\d++ \d": ("Trivial Graph Format", _AS_GRAPHML),
    r"/knowledge\s": ("Tetrad's knowledge, which is no graph", "give the graph itself"),
    r"(?i:@relation\s)": ("a data set in ARFF", "learn a graph from it first"),
    r"version https://git-lfs": ("a Git LFS pointer", "fetch the file with git lfs pull"),
    r"IGRAPH \w++ [DU][-N]": ("igraph's summary of a graph", "save it with write_graph, as GraphML"),
    r"Object of class 'pcAlgo'|A graphNEL graph with": (
        "R's summary of a graph",
        'print its matrix, from as(fit, "amat") or as(graph, "matrix")',
    ),
    r"Bayesian network parameters": ("bnlearn's tables of parameters", "print modelstring() instead"),
    r"structure\((?:c|list)\(": ("R code from dput", f"print the value, or {_FROM_R}"),
    r"<(?:Compressed Sparse|COOrdinate sparse|\d++x\d++ sparse)|\(\d++, \d++\)\t": (
        "scipy's summary of a sparse matrix",
        "print its toarray(), or save it with scipy.io.mmwrite",
    ),
    r"<[\w.]++ (?:object )?at 0x|\w++(?: named [^\n]*?)? with \d++ nodes and \d++ edges|PDAG\(vertices=": (
        "Python's summary of an object",
        "print its edges or its matrix, or save it with cpdagkit.write",
    ),
    r"[\w.]++[ \t]*+(?:=~|~~?)[ \t]*+[\w.*]++(?:[ \t]*+\+[ \t]*+[\w.*]++)*+[ \t]*+(?:[\n,;]|\Z)": (
        "a model in lavaan's or R's formulas",
        "write each y ~ x as x -> y",
    ),
    r"import [\w.]++(?: as \w++)?\n(?=[^=(]*+[=(])|from [\w.]++ import \w|library\(\w++\)": (
        "a program",
        "run it, and save the graph",
    ),
    r"(?:---\n)?[\w-]++:[ \t]*+(?:\n *+- |\n ++[\w-]++:)": ("YAML", EXPORT),
    r'\[\s*+\{\s*+["\']': ("a list of records", "save them as a CSV file with the columns from and to"),
}
_COMMENTS = re.compile(rf"(?:\s++|(?:#|//|%)[^\n]*+|{BLOCK_COMMENT})*+")
_PROLOGUE = (
    r"(?:\s++|<\?(?:[^?]++|\?(?!>))*+\?>|<!--(?:[^-]++|-(?!->))*+-->|<!DOCTYPE[^>\[]*+(?:\[[^\]]*+\]\s*+)?>)"
)
_ROOT = re.compile(rf"{_PROLOGUE}*+<(?:\w++:)?([\w.-]++)(?=>\s*+<|\s++[\w:]++=|\s*+/>)", re.IGNORECASE)
_ADJACENCY_LIST = re.compile(r"#[^\n]*+\n# GMT ")
_HEAD = 2**16


def foreign_bytes(data: bytes) -> str | None:
    """What a binary file is and what to do with it, if that is known."""
    known = (entry for start, entry in _BINARY.items() if re.match(start, data))
    return next((f"this is {what}: {remedy}" for what, remedy in known), None)


def foreign_text(text: str) -> str | None:
    """The same for text."""
    head = text[:_HEAD]
    start = head[end_of(_COMMENTS, head) :]
    entry = next((entry for opening, entry in _OPENINGS.items() if re.match(opening, start)), None)
    if (root := _ROOT.match(head)) and root[1].lower() != "graphml":
        entry = _XML.get(root[1].lower(), ("XML other than GraphML", EXPORT))
    elif _ADJACENCY_LIST.match(head):
        entry = ("an adjacency list of networkx", _AS_GRAPHML)
    return entry and f"this seems to be {entry[0]}, and that is not read: {entry[1]}"
