"""Tables as R and pandas print them: aligned with spaces, and wrapped into blocks if they are wide."""

import re
from itertools import chain, pairwise

from cpdagkit._formats.cells import Row
from cpdagkit._formats.columns import TYPES, is_numeric, is_row_number, number
from cpdagkit._formats.console import LONGEST_PASTE
from cpdagkit._formats.listings import refuse_elided, unquoted
from cpdagkit._formats.source import Source

_WORD = re.compile(r'"(?:[^"\\]++|\\.|"")*+"(?!\S)|`[^`]*+`(?!\S)|\S++')
_MOST_LINES = 100_000

Line = tuple[int, str]


def is_labelled_by_r(text: str) -> bool:
    """Whether it has R's `[1,]` or `[,1]`, whose commas separate nothing."""
    return re.search(r"^ *+(?:\[1,\] |\[,1\](?!\S))", text[:2000], re.MULTILINE) is not None


def printed_rows(source: Source) -> list[Row] | None:
    """The rows, if they need more than splitting at spaces, which is left to `split_rows`."""
    text = source.text
    if len(text) > LONGEST_PASTE or text.count("\n") > _MOST_LINES:
        return None
    lines = [(at, line.rstrip().removesuffix(" \\").rstrip()) for at, line in enumerate(text.split("\n"), 1)]
    lines = [(at, line) for at, line in lines if line and not line.lstrip().startswith("# ")]
    is_typed = len(lines) > 1 and TYPES.fullmatch(lines[1][1]) is not None
    is_left_aligned = is_labelled_by_r(text) or "<chr>" in text
    lines = [(at, line) for at, line in lines if not (is_typed and TYPES.fullmatch(line))]
    if len(lines) < 2:
        return None
    if is_typed or lines[0][1].startswith(" ") or is_row_number(lines[1][1].split()[0]):
        refuse_elided(source)
    blocks = _blocks(lines)
    tables = []
    for block in blocks:
        header, *body = table = [_WORD.findall(line) for _, line in block]
        if all(len(words) == len(header) + 1 and _has_label(words) for words in body):
            # Without one of these signs the first line may be a title, or a header that lacks its last name.
            if not (is_typed or len(blocks) > 1 or block[0][1].startswith(" ") or is_left_aligned):
                return None
            tables.append([["", *header], *body])
        elif table := _aligned([line for _, line in block], is_left_aligned):
            tables.append(table)
        else:
            return None
    if any([cells[0] for cells in table] != [cells[0] for cells in tables[0]] for table in tables):
        return None
    return [
        Row(at, list(map(_text, chain(first, *(cells[1:] for cells in others)))))
        for (at, _), first, *others in zip(blocks[0], *tables, strict=True)
    ]


def _has_label(words: list[str]) -> bool:
    """Whether the first word is a row's number, or the name of a row of numbers."""
    return is_row_number(words[0]) or is_numeric(words)


def _text(cell: str) -> str:
    return cell[1:-1] if cell[:1] == cell[-1:] == "`" else unquoted(cell) if cell[:1] == '"' else cell


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """Each block of a wrapped table has an indented header, and the same labels down its side."""
    labels = [line.split(None, 1)[0] for _, line in lines]
    for height in range(2, len(lines) // 2 + 1):
        starts = range(0, len(lines), height)
        if len(lines) % height == 0 and all(
            lines[start][1].startswith(" ") and labels[start + 1 : start + height] == labels[1:height]
            for start in starts[1:]
        ):
            return [lines[start : start + height] for start in starts]
    return [lines]


def _aligned(lines: list[str], is_left_aligned: bool) -> list[list[str]]:
    """The cells, which may hold spaces, by where they stand under the header, if they are aligned."""
    header, width = lines[0], max(map(len, lines))
    is_flush = is_left_aligned or all(len(line) == width for line in lines)
    if not header.startswith(" ") or not is_flush or width * len(lines) > 2 * LONGEST_PASTE:
        return []
    columns = zip(*(line.ljust(width) for line in lines), strict=True)
    gaps = "".join(" " if set(column) == {" "} else "x" for column in columns)
    words = [word.span() for word in _WORD.finditer(header)]
    find = gaps.rfind if is_left_aligned else gaps.find
    between_words = (find(" ", end, start) for (_, end), (start, _) in pairwise(words))
    cuts = [0, *(cut for cut in between_words if cut > 0), width]
    # The first words of a long name have no number under them.
    cuts = [0, *(end for start, end in pairwise(cuts) if start == 0 or lines[1][start:end].strip())]
    if len(cuts) > 2 and not lines[1][words[0][0] : cuts[1]].strip():
        del cuts[1]
    table = [[line[start:end].strip() for start, end in pairwise(cuts)] for line in lines]
    if cuts[-1] != width or not all(cell and "  " not in cell for cells in table for cell in cells[1:]):
        return []
    return _with_labels(table)


def _with_labels(table: list[list[str]]) -> list[list[str]]:
    """The labels of the rows have no header, so they are still in the first column."""
    header, *body = table
    if all(number(cells[0].rpartition(" ")[2]) is not None for cells in body):
        parts = [cells[0].rpartition(" ") for cells in body]
    elif all(is_row_number(cells[0].partition(" ")[0]) for cells in body):
        parts = [cells[0].partition(" ") for cells in body]
    else:
        return table
    if not all(label and cell for label, _, cell in parts):
        return table
    rows = [
        [label.strip(), cell.strip(), *cells[1:]] for (label, _, cell), cells in zip(parts, body, strict=True)
    ]
    return [["", *header], *rows]
