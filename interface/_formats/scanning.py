"""What the readers of nested formats share, so that their cost is linear with a small constant."""

from dataclasses import dataclass

from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec import GraphError, LimitError
from cpdagkit.spec.limits import MAX_ITEMS

_ORDINARY_SIZE = 64 * 2**20


@dataclass(frozen=True)
class Scanned(Source):
    """A source whose places are offsets plus one. Lines are counted only for a message."""

    def line_at(self, offset: int) -> int:
        return offset + 1

    def place(self, at: int | None) -> str:
        return super().place(at and super().line_at(at - 1))

    def stopped_at(self, offset: int, language: str, remedy: str, *, is_open: bool) -> GraphError:
        """The error for text that does not parse. It `is_open` if nothing later could close what is open."""
        if is_open:
            return self.cut_short(f"the {language} is not closed")
        rest = excerpt(self.text[offset : offset + 50].partition("\n")[0])
        return self.error(offset + 1, f"{language} does not allow {rest} here: {remedy}")


class Items:
    """A count of the attributes, repeated names and other small things that no other limit counts."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._limit = max(MAX_ITEMS, MAX_ITEMS * len(source.text) // _ORDINARY_SIZE)
        self.left = self._limit

    def spend(self, count: int, at: int | None) -> None:
        self.left -= count
        if self.left < 0:
            raise self.too_many(at)

    def too_many(self, at: int | None) -> GraphError:
        problem = f"too many attributes, repeated names and other items: the limit is {self._limit:,}"
        return self._source.error(at, f"{problem}. Export only the vertices and edges", kind=LimitError)
