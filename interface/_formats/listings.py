"""Lists as Python, numpy and R print them, made into rows: of numbers, of pairs, or of one edge each."""

import ast
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from cpdagkit._formats.cells import Cells, Row
from cpdagkit._formats.source import Source, end_of
from cpdagkit._formats.stray_syntax import MARK, syntax_in
from cpdagkit.spec.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES

STRING = r"""[ub]?(?:"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+')"""
_COMMENTS = r"(?:\s++|#[^\n]*+)*+"
# Comments, and then a name that the list is assigned to, or a label that was printed before it.
_LEAD = _COMMENTS + r"(?:(?:[\w.]++ ?(?:=|<-) ?|[\w ]++:\s*+)(?=[\w.]*+[\[(]))?"
# The repr of a numpy scalar is a call, such as np.int64(1).
_SCALAR = rf"np\.\w++\((?:{STRING}|[^()]*+)\)"
_ATOM = rf"{_SCALAR}|{STRING}|-?[\d.]++"
_TUPLE = rf"\(\s*+(?:{_ATOM})\s*+,"
# Rows that are printed one by one have no bracket around them all.
_TWO_ROWS = r"\[ *+-?[\d.]++,? [-\d., ]++\],?\s++\["
_NESTED = re.compile(
    rf"{_LEAD}(?:(?P<call>[A-Za-z][\w.]*+)\()?(?P<open>[\[({{])?"
    rf"(?=(?(open)\s*+(?:(?:array\()?\[|{_TUPLE})|(?:{_TUPLE}|{_TWO_ROWS})))"
)
_INNER = re.compile(
    rf"""[\s,]*+(?:(array\()?([\[(])((?:[^\[\]()'"nub]++|{_SCALAR}|{STRING}|[nub])*+)[\])](?(1)[^()]*+\)))?"""
)
_ITEM = re.compile(rf"{_SCALAR}|{STRING}|\{{.*\}}?|[^\s,]++", re.DOTALL)
_KEYWORDS = r"(?:,\s*+\w++=(?:\([^()]*+\)|[^\s,()]++))*+"
_CLOSING = re.compile(rf"(?:[\])}}]{_KEYWORDS}\)?)?[\s;]*+")
# What may stand between the strings of a list: brackets, calls, and the numbers of items or of rows.
_FRAMING = (
    r"""(?:\n[ \t]*+(?:\d++[.:]?|"\d++")(?=[\s,]*+["'])|\[,?\d++,?\]|[^\S\n]++|[\n,;()\[\]{}]|[\w.]++\("""
    r"""|#[^\n]*+|(?:dtype|name|shape)=(?:\([^()]*+\)|[^\s,()]++))*+"""
)
_BEFORE_STRINGS = re.compile(rf"""{_LEAD}(?:(?:"\w++"|\w++)[ \t]*+(?=\n)|\d++[.:]?(?=[\s,]))?""")
_NEXT_STRING = re.compile(rf"{_FRAMING}({STRING})?")
_UNQUOTED_LIST = re.compile(rf"""{_LEAD}\[([^\[\]|"']*+)\]\s*+""")
_NUMBERED_LINES = re.compile(_COMMENTS + r"(?:\w++[ \t]*+\n(?:[ \t]*+<chr>[ \t]*+\n)?)?")
_NUMBERED = re.compile(r"\s*+(?:\d++[.:)]?([ \t][^\n]*+))?")
_PLAIN_EDGE = re.compile(r"(\w++) (-->|---|<--|->) (\w++)")
_TETRAD_NOTES = re.compile(r"\A\s*+\d++\.(?=\s)|(?: (?:dd|nl|pd|pl)){1,2}\s*+\Z")
_NOT_IN_NAME = re.compile(r"[,;\t]|  |[ :(]\d*+\.\d")
_ELLIPSIS = re.compile(r"(?:\.\.\.|…|(?<!\S)\.\.|(?<=\n)[ ]*+---(?=[ ]*+\n))(?![^\s,\]|])")
_HEAD = 2**16
_SAMPLE = 30
_LONGEST_EDGE = 2000

Reader = Callable[[Source], Iterator[Row]]


def listing_reader(text: str) -> Reader | None:
    """What makes rows of this text, if it is a list."""
    if re.fullmatch(_COMMENTS, text[:_HEAD]):
        return None
    if _starts_with_edge_strings(text[: 2 * _HEAD], is_whole=len(text) <= 2 * _HEAD):
        return _edge_strings
    if _NESTED.match(text) and not re.match(r"\s*+\[\[1\]\]\n", text):
        return _nested
    if (items := _UNQUOTED_LIST.fullmatch(text)) and MARK.search(items[1][:_LONGEST_EDGE]):
        return _unquoted_edges
    first = list(islice(_numbered_lines(text[: 2 * _HEAD]), _SAMPLE))
    return _numbered_edges if first and all(line and split_edge(line) for _, line in first) else None


def split_edge(text: str) -> tuple[str, str, str] | None:
    """The two names and the mark in a string such as `a --> b`, if it is one edge and nothing else."""
    if plain := _PLAIN_EDGE.fullmatch(text):
        return plain[1], plain[2], plain[3]
    mark = MARK.search(text) if len(text) <= _LONGEST_EDGE else None
    if mark is None or MARK.search(text, mark.end()):
        return None
    a, b = (_TETRAD_NOTES.sub("", name).strip() for name in (text[: mark.start()], text[mark.end() :]))
    is_clean = a and b and not any(syntax_in(name) or _NOT_IN_NAME.search(name) for name in (a, b))
    return (a, mark[0], b) if is_clean else None


def unquoted(item: str) -> str:
    """The text of a string literal. Anything else stays as it is."""
    if item[-1:] not in ("'", '"') or item.lstrip("ub")[0] != item[-1]:
        return item
    item = item.lstrip("ub")
    if "\\" in item and not re.search(r"""\\[^\\'"ntrxuU]""", item.replace("\\\\", "")):
        with suppress(ValueError, SyntaxError):
            return str(ast.literal_eval(item))
    return item[1:-1]


def refuse_elided(source: Source) -> None:
    if any(sign in source.text for sign in ("..", "…", "---")) and (dots := _ELLIPSIS.search(source.text)):
        raise source.elided(source.line_at(dots.start()))


def _nested(source: Source) -> Iterator[Row]:
    """A row for each inner list, which numpy may wrap over several lines."""
    text, opening = source.text, _NESTED.match(source.text)
    assert opening is not None
    if re.match(rf"(?:\s*+\[){{{MAX_NESTING + 1}}}", text):
        raise source.too_deep(None)
    # networkx's name for the edges of an undirected graph. Those of a directed one are an OutEdgeView.
    kind = re.fullmatch(r"(Out|In)?(?:Multi)?Edge(?:Data)?View", opening["call"] or "")
    mark = [] if kind is None else ["->"] if kind[1] else ["--"]
    cells = Cells(source, _item_text)
    for count, (line, inner) in enumerate(source.scan(_INNER, opening.end(), group=2)):
        if inner[2] is None:
            _require_closing(source, inner.end(), is_open=opening["open"] is not None)
            return
        if count > MAX_EDGES:
            raise source.too_many_edges(line)
        items = inner[3]
        words = items.replace(",", " ").split(None, MAX_VERTICES)
        if len(words) > MAX_VERTICES:
            raise source.too_many_vertices(line)
        is_plain = not any(sign in items for sign in "'\"{")
        row = cells.of(words if is_plain else _ITEM.findall(items))
        if not any(row):
            raise source.error(line, "an inner list is empty: give rows of a matrix, or pairs of names")
        if "..." in items and "..." in row:
            raise source.elided(line)
        yield Row(line, row[:2] + mark + row[2:] if mark else row)


def _item_text(item: str) -> str:
    is_scalar = item.startswith("np.") and item.endswith(")")
    return unquoted(item.partition("(")[2][:-1] if is_scalar else item)


def _require_closing(source: Source, at: int, *, is_open: bool) -> None:
    rest = source.text[at:]
    if is_open and not re.search(r"[\])}]", rest):
        raise source.cut_short("a bracket is not closed")
    if not _CLOSING.fullmatch(rest):
        raise _unreadable(source, at, "one list of rows, or of pairs of names")


def _unreadable(source: Source, at: int, wanted: str) -> Exception:
    refuse_elided(source)
    return source.error(
        source.line_at(at), f"cannot read {source.excerpt_at(at)} in this list: give {wanted}"
    )


def _starts_with_edge_strings(text: str, *, is_whole: bool) -> bool:
    """Whether the first items are all strings, and the very first has an edge mark."""
    offset = end_of(_BEFORE_STRINGS, text)
    for index, item in zip(range(_SAMPLE), _NEXT_STRING.finditer(text, offset), strict=False):
        if item[1] is None:
            is_at_end = is_whole and item.end() == len(text)
            return index > 0 and (is_at_end or text.startswith("...", item.end()))
        if index == 0 and not MARK.search(item[1]):
            return False
    return True


def _edge_strings(source: Source) -> Iterator[Row]:
    text, cells, is_open = source.text, Cells(source, unquoted), False
    for count, (line, item) in enumerate(source.scan(_NEXT_STRING, end_of(_BEFORE_STRINGS, text), group=1)):
        if item[1] is None:
            if item.end() < len(text):
                raise _unreadable(source, item.end(), 'only strings, such as "a --> b"')
            if is_open and not re.search(r"[)\]}]", item[0]):
                raise source.cut_short("a bracket is not closed")
            return
        if count == 0:
            is_open = sum(map(item[0].count, "([{")) > sum(map(item[0].count, ")]}"))
        if count == MAX_EDGES:
            raise source.too_many_edges(line)
        yield Row(line, [cells[item[1]]])


def _unquoted_edges(source: Source) -> Iterator[Row]:
    """As Java prints a list: `[a --> b, c --> b]`."""
    source.limit_edges(",", signs=",", skip="#[^\n]*+")
    items = _UNQUOTED_LIST.fullmatch(source.text)
    assert items is not None
    for line, item in source.scan(re.compile(r"[^\s,\]][^,\]]*+"), items.start(1)):
        yield Row(line, [item[0]])


def _numbered_edges(source: Source) -> Iterator[Row]:
    """As pandas prints a series, or R a frame of one column: `0    a --> b`."""
    refuse_elided(source)
    source.limit_edges(r"\n[ \t]*+\d", signs="\n", skip="#[^\n]*+")
    line, counted = 1, 0
    for offset, edge in _numbered_lines(source.text):
        if edge is None:
            raise _unreadable(source, offset, "a number and one edge on each line")
        line, counted = line + source.text.count("\n", counted, offset), offset
        yield Row(line, [edge])


def _numbered_lines(text: str) -> Iterator[tuple[int, str | None]]:
    """What follows the number on each line, and where. It ends with None at a line that has no number."""
    for found in _NUMBERED.finditer(text, end_of(_NUMBERED_LINES, text)):
        if found[1] is None:
            if found.end() < len(text):
                yield found.end(), None
            return
        yield found.start(1), found[1]
