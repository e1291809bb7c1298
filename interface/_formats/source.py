"""The input being read, and messages that point into it."""

import logging
import re
import sys
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from html.entities import html5
from itertools import islice
from operator import attrgetter

from cpdagkit.spec import FormatError, GraphError, LimitError, SettingError
from cpdagkit.spec.limits import MAX_EDGES, MAX_NESTING, MAX_VERTICES
from cpdagkit.support.options import option

# What may be done with a bidirected edge, which PC writes where two orientations conflict.
CONFLICTS = ("refuse", "undirect", "drop")
# An escaped quote opens nothing, or else a search would scan an unclosed string again from each one.
QUOTED = r'"(?<![\\]")[^"\\]*+(?:\\[\s\S][^"\\]*+)*+"'
BLOCK_COMMENT = r"\/\*[^*]*+\*++(?:[^\/*][^*]*+\*++)*+\/"
_LONGEST_MESSAGE = 2000
EXPORT = "export the graph as DOT or GraphML, or as a CSV file with the columns from and to"


@dataclass(frozen=True)
class Source:
    """Decoded text, or an object in memory, with what the user said about it."""

    name: str
    text: str = ""
    convention: str | None = None
    allow_cycles: bool = False
    is_file: bool = False
    unit: str = "line"
    conflicts: str = "refuse"
    no_guess: bool = False
    # The format, if the user named it.
    format: str | None = None
    # The rows of a printed list have no title, and a header only if its words are known.
    is_listing: bool = False
    # A trial on the start of a long input only looks for a refusal, and the true reading gives the warnings.
    is_trial: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.conflicts, str) or self.conflicts not in CONFLICTS:
            choices = ", ".join(CONFLICTS)
            raise SettingError(f"conflicts must be one of {choices}, not {excerpt(self.conflicts)}")

    def place(self, at: int | None) -> str:
        return self.name if at is None else f"{self.name}, {self.unit} {at}"

    def error(
        self,
        at: int | None,
        message: str,
        witness: Iterable[Hashable] = (),
        kind: type[GraphError] = FormatError,
    ) -> GraphError:
        return kind(f"{self.place(at)}: {_shortened(message)}", witness)

    def guess(self, at: int | None, taken: str, other: str, remedy: str) -> None:
        """Declare the reading `taken`, the `other` readings, and what settles it. `no_guess` refuses."""
        message = f"{taken}, though {other}: {remedy}"
        if self.no_guess:
            raise self.error(at, f"{message}. This is a guess, which {option('no_guess', True)} refuses")
        if not self.is_trial:
            logging.getLogger("cpdagkit").warning("%s: %s", self.place(at), _shortened(message))

    def cut_short(self, detail: str) -> GraphError:
        line = self.line_at(len(self.text.rstrip()))
        return self.error(line, f"the input is cut short ({detail}): save or copy the whole of it again")

    def unknown(self, at: int | None, detail: str) -> GraphError:
        """The refusal of a reader that ran only because no other recognised the input."""
        if self.format is not None:
            return self.error(at, f"this cannot be read as {self.format}, since {detail}: {EXPORT}")
        remedy = f"{EXPORT}, or name its format with {from_option()}"
        return self.error(at, f"the format is unknown, since {detail}: {remedy}")

    def elided(self, at: int) -> GraphError:
        problem = "the console left part of this out (elided with ... or a note)"
        remedy = (
            "print all of it, as with to_string() or tolist(), or save it with to_csv, savetxt or write.csv"
        )
        return self.error(at, f"{problem}: {remedy}")

    def too_many(self, at: int | None, what: str, limit: int) -> GraphError:
        return self.error(at, f"too many {what}: the limit is {limit:,}", kind=LimitError)

    def too_many_vertices(self, at: int | None) -> GraphError:
        return self.too_many(at, "vertices", MAX_VERTICES)

    def too_many_edges(self, at: int | None) -> GraphError:
        return self.too_many(at, "edges are listed", MAX_EDGES)

    def too_deep(self, at: int | None) -> GraphError:
        return self.error(at, f"the nesting is too deep: the limit is {MAX_NESTING} levels", kind=LimitError)

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def excerpt_at(self, offset: int) -> str:
        return excerpt(self.text[offset : offset + 50].partition("\n")[0])

    def scan(
        self, pattern: re.Pattern[str], start: int = 0, group: int = 0
    ) -> Iterator[tuple[int, re.Match[str]]]:
        """Each match, with the line that it starts on, or that its `group` does."""
        line, counted, count = 1, 0, self.text.count
        for match in pattern.finditer(self.text, start):
            if (offset := match.start(group)) > counted:
                line, counted = line + count("\n", counted, offset), offset
            yield line, match

    def has_more_than(self, most: int, signs: str) -> bool:
        """Whether these characters occur more than `most` times in all. It is far quicker than a pattern."""
        return sum(self.text.count(sign) for sign in signs if sign in self.text) > most

    def limit_edges(self, *marks: str, signs: str, skip: str, spare: int = 0) -> None:
        """Refuse far too long a list before parsing it, by counting the marks outside what `skip` matches.

        Each mark goes with one of the characters `signs`. Each alternative of the patterns should start with
        a literal character, which makes the search fast.
        """
        if self.has_more_than(MAX_EDGES, signs):
            pattern = "|".join([skip, *(f"{mark}()" for mark in marks)])
            found = filter(attrgetter("lastindex"), re.finditer(pattern, self.text))
            if beyond := next(islice(found, MAX_EDGES + spare, None), None):
                raise self.too_many_edges(self.line_at(beyond.end() - 1))


def from_option(format: str | None = None) -> str:
    """The option that names the input's format."""
    return option("format", format, flag="--from")


def printable(name: str) -> str:
    """The name of a file, for messages."""
    return name if name.isprintable() else ascii(name)


def end_of(pattern: re.Pattern[str], text: str, start: int = 0) -> int:
    """Where the text goes on after whatever the pattern matches at `start`."""
    found = pattern.match(text, start)
    return found.end() if found else start


def _shortened(message: str) -> str:
    """A message without the middle of a huge name."""
    half = _LONGEST_MESSAGE // 2
    return message if len(message) <= _LONGEST_MESSAGE else f"{message[:half]}...{message[-half:]}"


def unescape(text: str) -> str:
    """Undo `&amp;` and `&#233;`, as GML and DOT labels have them. A lone ampersand stays."""

    def character(entity: re.Match[str]) -> str:
        if entity[3]:
            return html5.get(entity[3], entity[0])
        code = int(entity[1]) if entity[1] else int(entity[2], 16)
        return chr(code) if code <= sys.maxunicode else entity[0]

    return re.sub(r"&(?:#([0-9]{1,7});|#[xX]([0-9a-fA-F]{1,6});|(\w{1,30};))", character, text)


def excerpt(text: object) -> str:
    """A short piece of the input, safe to print."""
    shown = str(text).strip()
    return repr(shown if len(shown) <= 40 else shown[:40] + "...")
