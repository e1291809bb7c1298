"""What the readers of nested formats share, so that their cost is linear with a small constant."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from cpdagkit._formats.source import Source
from cpdagkit.spec import GraphError, LimitError
from cpdagkit.spec.limits import MAX_ITEMS

# Each vertex and each edge may bring this many items that are not counted.
FREE_ITEMS = 5
_ORDINARY_SIZE = 64 * 2**20


@contextmanager
def without_collection() -> Iterator[None]:
    """What a reader makes has no cycles, and looking for them among millions of objects is slow."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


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
        return self.error(offset + 1, f"{language} does not allow {self.excerpt_at(offset)} here: {remedy}")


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

    def spend_on_comments(self, *openings: str) -> None:
        """Comments are skipped in bulk, so they count for little."""
        self.spend(sum(map(self._source.text.count, openings)) // 16, None)

    def earn(self, count: int) -> None:
        """For a vertex or an edge. What it leaves unused is not saved up past the limit."""
        self.left = min(self.left + count, self._limit)

    def too_many(self, at: int | None) -> GraphError:
        problem = f"too many attributes, repeated names and other items: the limit is {self._limit:,}"
        return self._source.error(at, f"{problem}. Export only the vertices and edges", kind=LimitError)
