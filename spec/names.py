"""How messages show vertices."""

import json
import re
from collections.abc import Hashable, Iterable

_BARE = re.compile(r"[\w.]+")
_MOST = 12


def show(vertex: Hashable) -> str:
    """A name on one line, quoted unless it is a plain word, with no control characters."""
    text = str(vertex)
    if _BARE.fullmatch(text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def show_all(vertices: Iterable[Hashable], between: str = ", ") -> str:
    """Names joined by `between`. The middle of a long list is left out."""
    listed = list(vertices)
    if len(listed) <= _MOST:
        return between.join(map(show, listed))
    head = [show(vertex) for vertex in listed[: _MOST - 1]]
    return between.join([*head, f"({len(listed) - _MOST:,} more)", show(listed[-1])])
