"""JSON with its limits enforced, and with line numbers for messages."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from cpdagkit._formats.names import is_plain
from cpdagkit._formats.scanning import FREE_ITEMS, Items
from cpdagkit._formats.source import QUOTED, Source, end_of, excerpt
from cpdagkit.spec import Vertex
from cpdagkit.spec.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES

_BETWEEN = re.compile(r"[\s,:]*")
# The rest of a text that stops within a value or between two.
_UNFINISHED = re.compile(r"""(?:"(?:[^"\\\n]++|\\.?)*+(?<![}\]])|\\?[-+.\w]*+)\s*+\Z""")
# Text up to a point outside strings, in pieces that are cheap to hold.
_PIECE = re.compile(rf'(?:[^"]{{1,100}}+|{QUOTED}){{1,10000}}+')
_KEY = 2**32


def _item(depth: int, stop: str = ",") -> str:
    """A pattern for the text up to the next comma, with lists and objects nested at most this deep."""
    plain, nested = rf'[^"\[\]{{}}{stop}]*+', rf"|[\[{{]{_item(depth - 1, '')}[\]}}]" if depth else ""
    return f"{plain}(?:(?:{QUOTED}{nested}){plain})*+"


def _values_in(text: str) -> int:
    return sum(map(text.count, ",[{"))


@dataclass(frozen=True)
class Document(Source):
    """A JSON object. Places are items of its lists, and are turned into lines only when one is reported."""

    entered: list[int] = field(default_factory=list)

    def load(self, *, members: int) -> dict[str, Any]:
        """The object, which has up to this many vertices and edges."""
        self._limit_items(members)
        try:
            value = json.loads(self.text, object_pairs_hook=self._object)
        except json.JSONDecodeError as error:
            if _UNFINISHED.match(self.text, error.pos) and error.msg != "Extra data":
                raise self.cut_short("the JSON is not closed") from None
            problem = "text after the JSON value" if error.msg == "Extra data" else error.msg.lower()
            problem = f"{problem.removesuffix(' at')} at column {error.colno}"
            raise self.error(error.lineno, f"{problem}: correct the JSON") from None
        except RecursionError:
            raise self.too_deep(None) from None
        except ValueError as error:
            if type(error) is not ValueError:
                raise
            raise self.error(None, "a number has thousands of digits: put it in quotes") from None
        self._limit_nesting(value)
        if not isinstance(value, dict):
            raise self.error(1, 'expected a JSON object, such as {"directed": [["a", "b"]]}')
        return value

    def enter(self, value: dict[str, Any], key: str) -> dict[str, Any]:
        """The object under a key. From here on, places are in that object."""
        self.entered.append(list(value).index(key) + 1)
        return dict(value[key])

    def items(self, value: dict[str, Any], key: str) -> Iterator[tuple[int, Any]]:
        """Each item of a list, with its place."""
        if key not in value:
            return iter(())
        first = self.place_of(value, key)
        if not isinstance(value[key], list):
            raise self.error(first, f'"{key}" must be a list, not {excerpt(json.dumps(value[key]))}')
        return enumerate(value[key], first + 1)

    @staticmethod
    def place_of(value: dict[str, Any], key: str) -> int:
        return (list(value).index(key) + 1) * _KEY

    def vertex(self, name: object, at: int) -> Vertex:
        if type(name) not in (str, int):
            raise self.error(at, f"a name must be a string or an integer, not {excerpt(json.dumps(name))}")
        return name

    def place(self, at: int | None) -> str:
        if at is None or at < _KEY:
            return super().place(at)
        key, item = divmod(at, _KEY)
        offset = self.text.index("{")
        for position in (*self.entered, key):
            offset = self._skip(offset + 1, 2 * position - 1)
        return super().place(self.line_at(self._skip(offset + 1, item - 1) if item else offset))

    def _skip(self, offset: int, values: int) -> int:
        decoder = json.JSONDecoder()
        for _ in range(values):
            offset = decoder.raw_decode(self.text, end_of(_BETWEEN, self.text, offset))[1]
        return end_of(_BETWEEN, self.text, offset)

    def _object(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        made = dict(pairs)
        if len(made) < len(pairs):
            key = next(key for key, count in Counter(key for key, _ in pairs).items() if count > 1)
            raise self.error(None, f"the key {excerpt(key)} occurs twice in one object: merge the two")
        return made

    def _limit_items(self, members: int) -> None:
        """Count the values ahead of the parser, which needs up to 250 bytes for each."""
        items = Items(self)
        # Parsing them is so quick that four values are one item.
        items.left = 4 * items.left + (FREE_ITEMS + 3) * min(members, MAX_EDGES + MAX_VERTICES)
        if _values_in(self.text) > items.left:
            offset = 0
            while piece := _PIECE.match(self.text, offset):
                items.spend(_values_in(re.sub(QUOTED, "", piece[0])), None)
                offset = piece.end()

    def limit_lists(self, vertex_keys: str, edge_keys: str = "(?!)") -> None:
        """Count the items under these keys of the outer object. Parsing millions would take gigabytes."""
        if not self.has_more_than(MAX_VERTICES - 1, ","):
            return
        item = rf"(?:(?!,){_item(6)},)"
        vertices = rf'"(?:{vertex_keys})"\s*+:\s*+\[{item}{{{MAX_VERTICES}}}+()'
        edges = rf'"(?:{edge_keys})"\s*+:\s*+\[{item}{{{MAX_EDGES}}}+'
        if found := re.match(rf"\s*+\{{{item}{{0,100}}?\s*+(?:{vertices}|{edges})", self.text):
            too_many = self.too_many_vertices if found.lastindex else self.too_many_edges
            raise too_many(self.line_at(found.end()))

    def _limit_nesting(self, value: object) -> None:
        level: list[Any] = [value] if isinstance(value, list | dict) else []
        for _ in range(MAX_NESTING):
            inner = (item for part in level for item in (part.values() if type(part) is dict else part))
            level = [item for item in inner if type(item) in (list, dict)]
        if level:
            raise self.too_deep(None)


def lay_out(value: dict[str, Any]) -> str:
    """An object with each item of its lists on a line of its own."""

    def dump(part: object) -> str:
        text = json.dumps(part, ensure_ascii=False)
        return text if is_plain(text) else json.dumps(part)

    def member(key: str, part: object) -> str:
        if isinstance(part, list) and part and isinstance(part[0], list | dict):
            return f'  "{key}": [\n    ' + ",\n    ".join(map(dump, part)) + "\n  ]"
        return f'  "{key}": {dump(part)}'

    return "{\n" + ",\n".join(member(key, part) for key, part in value.items()) + "\n}\n"
