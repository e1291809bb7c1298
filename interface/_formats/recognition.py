"""Telling the format from the content."""

import re

from cpdagkit._formats.listings import listing_reader
from cpdagkit._formats.source import BLOCK_COMMENT, QUOTED, end_of
from cpdagkit._formats.table_signs import has_table_signs

VERTEX_HEADING, EDGE_HEADING = "# vertices\n", "# edges\n"
_HEAD = 2**16

_FILLER = re.compile(r"(?:[\s,;]*\n|#[^\n]*+\n++)++")
_PREAMBLE = re.compile(rf"(?:\s++|(?:#|//|%)[^\n]*+\s*+|{BLOCK_COMMENT})*+")
_GAP = rf"(?:\s++|//[^\n]*+|{BLOCK_COMMENT})*+"
_OPENINGS = {
    "graphml": r"<(?:\?xml|!|[\w:]+(?:>\s*<|\s+[\w:]+=))",
    "json": r"""\{\s*(?:["'}]|\Z)""",
    "dot": rf"(?:strict\s+)?(?:(?:di)?graph\b{_GAP}(?:[\w.]++|{QUOTED})?{_GAP}\{{|digraph\b\s*+\w*\s*\Z)",
    "dagitty": rf"(?:strict\s+)?(?:p?dag|mag|pag)\b\s*+(?:[\w.]++|{QUOTED})?\s*\{{",
    "gml": rf"(?:\w++[ \t]++(?:{QUOTED}|[\d.]++)\s++)*+graph\s*\["
    r"|creator[ \t]+\"[^\"\n]*\"(?>\s*?\n)\s*version",
    "bif": r"(?:network|variable)\s[^{}\n<>]*+\s*\{(?![}'])|network\s[^{}\n<>]*\{\}\s*variable",
    # A lone bracket that holds a list is more likely JSON, or a row of a matrix.
    "modelstring": r"""(?:\[1\]\s+)?["']?(?:(?:\[[^\[\]|]*+\]\s*+)*+\[[^\[\]|]*+\||\[[^\[\]]++\]\["""
    r"""|\[(?!\s*(?:\{\s*"|"[^"]*",|[-\d.]+[, ]))[^\[\]]++(?:\]\s*(?:\[|["']?\Z)|\Z))""",
}
_TETRAD = re.compile(r'^[ \t"]*graph[ \t]+(?:nodes|edges)[ \t]*:', re.IGNORECASE | re.MULTILINE)
_TABLE_OPENING = re.compile(r'(?:"")?[,;]|\[\s*\[|"?from"?[,;\t ]+"?to"?\s*\Z', re.IGNORECASE)
_SIGNS = "-→←↔⟶⟵—–−"
_HIDDEN = re.compile(rf"{QUOTED}|#[^\n]*")
# An edge mark, seen from its first dash or its arrow.
_MARK = r"-[->]|(?<=<)-|(?<=\so)-o\s|[→←↔⟶⟵]|(?<=\s)[—–−]\s"
_UNMARKED = re.compile(rf'(?:[^{_SIGNS}"#]++|#[^\n]*+\s*+|{QUOTED}|(?!{_MARK}).)*+')


def recognise(text: str) -> str | None:
    """The name of the format, or None for a table of cells, which may be a matrix or a list of arcs."""
    if text.startswith(VERTEX_HEADING) and (text.endswith(EDGE_HEADING) or _has_mark(text)):
        return "text"
    if listing_reader(text) or re.match(r"\s*+\[(?:,1|1,)\] ", text):
        return None
    if name := recognise_opening(text):
        return name
    head = _after_preamble(text)
    bare = _HIDDEN.sub(lambda hidden: "" if hidden[0][0] == "#" else "_", head)
    if _TETRAD.search(bare):
        return "tetrad"
    if _has_mark(text):
        return None if has_table_signs(head) else "text"
    lines = [line for line in map(str.strip, bare.split("\n")) if line]
    has_columns = len(lines) > 1 and any(re.search(r"[,;|\s]", line) for line in lines)
    return None if has_columns or _TABLE_OPENING.match(head) else "text"


def recognise_opening(text: str) -> str | None:
    """The format, if it is one that announces itself."""
    head = _after_preamble(text)
    name = next((name for name, opening in _OPENINGS.items() if re.match(opening, head, re.IGNORECASE)), None)
    return "node-link" if name == "json" and _is_node_link(text) else name


def _after_preamble(text: str) -> str:
    return head_of(text, end_of(_PREAMBLE, text))


def head_of(text: str, start: int = 0) -> str:
    """Enough text to judge the rest by. If it ends among comments or blank rows, it goes on after them."""
    head = text[start : start + _HEAD]
    cut = head.rfind("\n") + 1
    if len(head) == _HEAD and (filler := _FILLER.match(text, start + cut)):
        return head[:cut] + text[filler.end() : filler.end() + _HEAD]
    return head


def contains_edge(text: str) -> bool:
    """Whether an argument is a graph and not the name of a file. `run--2.csv` is a file."""
    is_file = re.fullmatch(r"[^<>\s]*\.(?:txt|csv|tsv|json|dot|gml|graphml|xlsx|npy|mtx|gz)", text)
    return not is_file and (_has_mark(text) or (text[:1] == "[" and listing_reader(text) is not None))


def _has_mark(text: str) -> bool:
    """Whether an edge mark occurs outside quoted names and comments."""
    # A minus sign starts no mark, and a matrix may have millions.
    may_have = any(sign in text for sign in ("--", "->", "<-", "o-o", *_SIGNS[1:]))
    return may_have and _UNMARKED.fullmatch(text) is None


def has_edge_sign(text: str) -> bool:
    return any(sign in text for sign in _SIGNS)


def _is_node_link(text: str) -> bool:
    return re.search(r'"(?:nodes|links|multigraph)"\s*:', text) is not None
