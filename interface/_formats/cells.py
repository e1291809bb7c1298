"""The rows and cells that every kind of table is made into."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from cpdagkit._formats.source import Source
from cpdagkit.spec.limits import MAX_CELLS


class Row(NamedTuple):
    line: int
    cells: list[str]
    is_comment: bool = False

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


class Cells(dict[str, str]):
    """The text of each cell as it is written. A cell that recurs is worked out, and held, only once."""

    def __init__(self, source: Source, text_of: Callable[[str], str]) -> None:
        self._source, self._text_of = source, text_of

    def __missing__(self, written: str) -> str:
        if len(self) == MAX_CELLS:
            raise self._source.too_many(None, "different cells", MAX_CELLS)
        text = self[written] = self._text_of(written)
        return text

    def of(self, written: Iterable[str]) -> list[str]:
        return list(map(self.__getitem__, written))
