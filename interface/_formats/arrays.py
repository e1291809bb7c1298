"""Matrices as numpy and scipy save them: `.npy` and Matrix Market. The vertices are 0 to p − 1."""

import io
import math
import re
import warnings

import numpy as np

from cpdagkit._formats.entries import entries_of, graph_of
from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import PDAG
from cpdagkit.spec.limits import MAX_EDGES, MAX_VERTICES

_BANNER = re.compile(
    r"\s*+%%?MatrixMarket\s++matrix\s++(coordinate|array) (integer|unsigned-integer|real|double|pattern)"
    r" (general|symmetric|skew-symmetric)[ \t]*+\n(?:\s++|%[^\n]*+)*+"
    r"([0-9]{1,18})[ \t]++([0-9]{1,18})(?:[ \t]++([0-9]{1,18}))?[ \t]*+(?:\n|\Z)",
    re.IGNORECASE,
)
_VALUES = {
    "pattern": "",
    "integer": r"-?[0-9]{1,18}+",
    "real": r"-?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]{1,3}+)?",
}


def read_npy(data: bytes, source: Source) -> PDAG:
    stream, headers = io.BytesIO(data), np.lib.format
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            is_first = headers.read_magic(stream) == (1, 0)
            read_header = headers.read_array_header_1_0 if is_first else headers.read_array_header_2_0
            shape, by_column, dtype = read_header(stream)
    except Exception:
        # numpy evaluates the header as a Python literal, which can fail in many ways.
        raise source.error(None, "the header of this numpy array is damaged: save it again") from None
    if dtype.kind not in "biuf":
        what = "objects, and a pickle is never loaded" if dtype.hasobject else f"{dtype}, not real numbers"
        raise source.error(None, f"this numpy array holds {what}: save the adjacency matrix as integers")
    size, count = len(data) - stream.tell(), math.prod(shape)
    expected = count * dtype.itemsize
    if size != expected or min(shape, default=0) < 0 or not count:
        what = "is empty" if not count else "is cut short" if size < expected else "has more after it"
        raise source.error(None, f"this numpy array {what}: save one matrix with numpy.save")
    if len(shape) != 2:
        raise source.error(None, f"this numpy array has {len(shape)} dimensions: save a square matrix")
    array = np.frombuffer(data, dtype, count, stream.tell()).reshape(shape, order="F" if by_column else "C")
    return graph_of(entries_of(array, source), range(shape[0]), source)


def read_market(source: Source) -> PDAG:
    from scipy.io import mmread

    text, size = _checked(source)
    try:
        array = mmread(io.BytesIO(text))
    except (ValueError, OverflowError) as error:
        problem = re.sub(r"^Line \d+: ", "", str(error)).rstrip(".").lower()
        raise source.error(
            None, f"this Matrix Market file is not as its header says ({problem}): save it again"
        ) from None
    if not isinstance(array, np.ndarray):
        # scipy would add up the values of a cell that is listed twice, and 1 + 1 is another edge.
        keys = np.sort(array.row.astype(np.int64) * size + array.col)
        for key in keys[1:][keys[1:] == keys[:-1]][:1]:
            row, column = divmod(key, size)
            raise source.error(None, f"row {row + 1}, column {column + 1} is given twice: keep one")
    return graph_of(entries_of(array, source), range(size), source)


def _checked(source: Source) -> tuple[bytes, int]:
    """The file and the matrix's size. scipy trusts the sizes, and skips whatever follows a number."""
    banner = _BANNER.match(source.text)
    if banner is None or (banner[1].lower() == "array") != (banner[6] is None):
        raise source.error(
            1, "only a real, integer or pattern matrix is read from Matrix Market, with its sizes first"
        )
    layout, field, symmetry = (word.lower() for word in banner.groups()[:3])
    field = field if field == "pattern" else "integer" if "integer" in field else "real"
    size, line = int(banner[4]), source.line_at(banner.start(4))
    if size != int(banner[5]) or not size:
        raise source.error(line, f"a matrix must be square and not empty, and this is {size} by {banner[5]}")
    if size > MAX_VERTICES:
        raise source.too_many_vertices(line)
    if int(banner[6] or 0) > 2 * MAX_EDGES:
        raise source.too_many_edges(line)
    parts = filter(None, [r"[0-9]{1,9}+[ \t]++[0-9]{1,9}+" * (layout == "coordinate"), _VALUES[field]])
    entry = r"[ \t]++".join(parts) or "(?!)"
    body = source.text[banner.end() :].rstrip() + "\n"
    # A dense file has few different lines, and a set finds them far sooner than a pattern checks them all.
    valid, entries, start = re.compile(rf"[ \t]*+(?:{entry}[ \t]*+)?"), 0, 0
    while start < len(body):
        end = body.index("\n", min(start + 2**20, len(body) - 1))
        lines, start = body[start:end].split("\n"), end + 1
        distinct = set(lines)
        if not all(map(valid.fullmatch, distinct)):
            bad = next(index for index, text in enumerate(lines) if not valid.fullmatch(text))
            at = line + body.count("\n", 0, end) + 2 + bad - len(lines)
            raise source.error(at, f"{excerpt(lines[bad])} is no entry of a {field} matrix: correct it")
        entries += len(lines) - (lines.count("") if "" in distinct else 0)
    needed = int(banner[6]) if banner[6] else size * (size - 1) // 2
    if entries < needed:
        raise source.cut_short(f"its header promises more than {entries:,} entries")
    head = f"%%MatrixMarket matrix {layout} {field} {symmetry}\n{size} {size} {banner[6] or ''}\n"
    return (head + body).encode(), size
