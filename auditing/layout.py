"""Keeping the lines of a report short and harmless, whatever the audited code says."""

from collections.abc import Iterator
from textwrap import fill

# A line is left whole if it is not much too long.
_WIDTH, _LONGEST = 110, 160


def escaped(text: str) -> str:
    """What the audited code says is shown, and must not be able to drive the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in text)


def folded(text: str, first: str = "", hanging: str = "  ") -> str:
    """Text that starts with `first`, and whose other lines start with `hanging`."""
    lines = []
    for index, line in enumerate(escaped(text).split("\n")):
        start = hanging if index else first
        is_short = len(start + line) <= _LONGEST
        filled = fill(line, _WIDTH, initial_indent=start, subsequent_indent=hanging, break_on_hyphens=False)
        lines.append(start + line if is_short else filled)
    return "\n".join(lines)


def folded_code(code: str) -> str:
    """Code that still runs, since it is broken only after a comma within brackets."""
    return "\n".join(piece for line in escaped(code).split("\n") for piece in _pieces(line))


def _pieces(line: str) -> Iterator[str]:
    start, depth, quote = 0, 0, ""
    for at, c in enumerate(line if len(line) > _LONGEST else ""):
        if quote:
            quote = "" if c == quote and line[at - 1] != "\\" else quote
        elif c in "'\"":
            quote = c
        elif c == "#":
            break
        elif c == "," and depth > 0 and at - start > _WIDTH - 30:
            yield line[start : at + 1]
            start = at + 1
        else:
            depth += (c in "([{") - (c in ")]}")
    yield line[start:]
