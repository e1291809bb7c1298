"""What the words in a header, and the cells under it, say about a table."""

import re
from collections.abc import Sequence
from functools import lru_cache

TITLE_ROWS = 20
# How programs number rows and columns that have no names, the plainest first.
COUNTERS = ("{}", "{}:", "[{},]", "[,{}]", "V{}", "X{}")

_ENDS = {
    "from": "to",
    "source": "target destination dest sink",
    "src": "dst dest tgt target",
    "cause": "effect outcome",
    "causes": "effects",
    "parent": "child",
    "parents": "children",
    "tail": "head",
    "start": "end",
    "origin": "destination target",
    "regulator": "target",
    "node1": "node2",
    "nodea": "nodeb",
    "vertex1": "vertex2",
    "von": "nach zu",
    "quelle": "ziel",
    "ursache": "wirkung",
}
_NUMBER = re.compile(r"[-+−]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_TRUTH = {
    **dict.fromkeys(["true", "wahr", "vrai", "verdadero", "vero", "waar", "t", "yes", "np.true_"], 1.0),
    **dict.fromkeys(["false", "falsch", "faux", "falso", "onwaar", "f", "no", "np.false_"], 0.0),
}
# A tibble and a data.table have a line of types under the header.
TYPES = re.compile(r"(?: *+<\w++>)++ *+")
_ROW_NUMBER = re.compile(r"\d++[.:]|\[\d++,\]")


def keyword(cell: str) -> str:
    """A header cell without its case and punctuation, so that `From_Node` is `from`."""
    word = re.sub(r"[\W_]", "", cell[:1000].lower())
    return re.sub("(?<=.)(?:node|vertex|variable|var|name|id)$", "", word) if len(word) > 5 else word


def end_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of tails and of heads, if this row is a header that names them."""
    words = [keyword(cell) for cell in cells[:50]]
    for tail, heads in _ENDS.items():
        for head in heads.split() if tail in words else ():
            if head in words:
                return words.index(tail), words.index(head)
    return None


def names_edges(cell: str) -> bool:
    """Whether a header says that its column holds whole edges."""
    return keyword(cell).removesuffix("s") in ("edge", "arc", "link")


def is_unordered(tail: str) -> bool:
    """Whether the header only numbers the ends, as that of a skeleton would."""
    return keyword(tail) in ("node1", "nodea", "vertex1")


def is_reversed(header: Sequence[str]) -> bool:
    """Whether one of two words says that the heads come first, as in `node,parent`."""
    first, second = map(keyword, header)
    heads_first = first in ("to", "target", "effect", "child")
    return heads_first or second in ("from", "source", "cause", "parent", "parents")


@lru_cache(maxsize=256)
def number(cell: str) -> float | None:
    """The value of a cell, with a decimal point or comma, or of a truth value."""
    if _NUMBER.fullmatch(cell):
        return float(cell.replace(",", ".").replace("−", "-"))
    return _TRUTH.get(cell.lower())


def zero_of(cells: Sequence[str]) -> str:
    """How a row of a matrix seems to spell zero."""
    return next((cell for cell in cells[1:50] if number(cell) == 0), "0")


def is_numeric(cells: Sequence[str]) -> bool:
    """Whether a row looks like one of a matrix. It may start with a name, and have one odd cell."""
    values = [number(cell) for cell in cells[len(cells) > 1 : 20]]
    may_have_odd_cell = len(values) > 2 or (len(values) == 2 and "" in cells[1:])
    return values.count(None) <= may_have_odd_cell


def counter_of(cells: Sequence[str]) -> str | None:
    """The one of `COUNTERS` in which the cells run 0, 1, 2, ... or 1, 2, 3, ..., if any."""
    for form in COUNTERS if cells else ():
        if any(all(cell == form.format(i) for i, cell in enumerate(cells, start)) for start in (0, 1)):
            return form
    return None


def is_row_number(cell: str) -> bool:
    return cell.isdigit() or _ROW_NUMBER.fullmatch(cell) is not None
