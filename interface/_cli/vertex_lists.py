"""A list of vertices typed as an option, such as --set "a, b"."""

import json
import re
from collections.abc import Iterator

from cpdagkit._api.names import find_vertices
from cpdagkit.spec import PDAG, FormatError, GraphError, Vertex

_ITEM = re.compile(r'(?:"(?:[^"\\]|\\.)*+"|[^,\s])[^,]*+')


def read_vertices(graph: PDAG, texts: list[str] | None, flag: str) -> list[Vertex]:
    """The vertices in all the uses of an option that may be repeated."""
    try:
        return find_vertices(graph, [name for text in texts or [] for name in _names(text)])
    except GraphError as error:
        raise type(error)(f"in {flag}: {error}", error.witness) from None


def _names(text: str) -> Iterator[str]:
    """Commas separate them. A name that has a comma or a quotation mark is quoted as in the text form."""
    for item in _ITEM.findall(text):
        name = item.strip()
        try:
            yield json.loads(name, strict=False) if name.startswith('"') else name
        except ValueError:
            raise FormatError(f'cannot read the name {name!r:.60}: list names such as a, "b, c"') from None
