"""Knowledge as text: Tetrad's knowledge files, and tiers such as `a, b < c`. Names stay text here."""

import json
import os
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from cpdagkit._formats.decoding import decode, tidy, unpack
from cpdagkit._formats.source import QUOTED, Source, excerpt, printable
from cpdagkit.spec import FormatError

_HEADING = re.compile(r"/knowledge(\s+comma)?", re.IGNORECASE)
_SECTION = re.compile(
    r"(addtemporal|forbiddirect|requiredirect|forbiddengroup|requiredgroup)|(tierstructure)(\s.*)?",
    re.IGNORECASE,
)
_SECTIONS = "addtemporal, tierstructure, forbiddirect, requiredirect, forbiddengroup or requiredgroup"
_TIER = re.compile(r"([0-9]{1,9})([*-]*)(?:\s+(.*))?")
_SPACED_NAME = re.compile(r'(?:"([^"]+)"|([^"\s]++))(?:\s++|$)')
_COMMA_NAME = re.compile(r'(?:"([^"]+)"|([^",]++))\s*+(?:,[,\s]*+|$)')
_NAME_IN_TIERS = re.compile(rf'\s*+(?:({QUOTED})|([^",<]++))\s*+([,<]|\Z)')


class Names(NamedTuple):
    line: int
    names: list[str]


class Rule(NamedTuple):
    """Every arrow from a tail to a head is required, or is forbidden."""

    kind: Literal["require", "forbid"]
    tails: Names
    heads: Names


class Tier(NamedTuple):
    number: int
    marks: str
    members: Names


@dataclass
class KnowledgeFile:
    source: Source
    rules: list[Rule] = field(default_factory=list)
    # The tiers of addtemporal, and then those of each tierstructure, which is an order of its own.
    orders: list[list[Tier]] = field(default_factory=lambda: [[]])


def read_knowledge(
    path: str | os.PathLike[str],
    vertices: Container[str],
    encoding: str | None = None,
    no_guess: bool = False,
) -> KnowledgeFile:
    """A line that starts with one of the `vertices` is never taken for a comment."""
    source = Source(printable(os.fsdecode(path)), is_file=True, no_guess=no_guess)
    with open(path, "rb") as stream:
        text = decode(unpack(stream, source), source, encoding)
    if not text.strip():
        raise source.error(None, "the knowledge file is empty")
    return _Reader(replace(source, text=tidy(text, source))).read(vertices)


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source, self._file, self._name = source, KnowledgeFile(source), _SPACED_NAME

    def read(self, vertices: Container[str]) -> KnowledgeFile:
        sections: list[tuple[str, list[tuple[int, str]]]] = []
        for index, (line, text) in enumerate(self._lines(vertices)):
            if index == 0 and (heading := _HEADING.fullmatch(text)):
                self._name = _COMMA_NAME if heading[1] else _SPACED_NAME
            elif section := _SECTION.fullmatch(text):
                sections.append(((section[1] or section[2]).lower(), []))
            elif sections:
                sections[-1][1].append((line, text))
            else:
                problem = f"{excerpt(text)} does not begin a section of a Tetrad knowledge file"
                raise self._source.error(line, f"{problem}: expected {_SECTIONS}")
        for title, lines in sections:
            self._read_section(title, lines)
        return self._file

    def _lines(self, vertices: Container[str]) -> Iterator[tuple[int, str]]:
        for line, match in self._source.scan(re.compile(r"\S.*")):
            text = match[0].rstrip()
            if not text.startswith(("//", "#")) or re.split(r"[\s,]", text, maxsplit=1)[0] in vertices:
                yield line, text

    def _read_section(self, title: str, lines: list[tuple[int, str]]) -> None:
        kind: Literal["require", "forbid"] = "require" if title.startswith("require") else "forbid"
        if title == "addtemporal":
            self._file.orders[0] += [self._tier(*line, marks="*-") for line in lines]
        elif title == "tierstructure":
            self._file.orders.append([self._tier(*line, marks="*") for line in lines])
        elif title.endswith("direct"):
            self._file.rules += [Rule(kind, *self._pair(*line)) for line in lines]
        elif len(lines) % 2:
            problem = "a group is a line of tails and then a line of heads, and this one has no second line"
            raise self._source.error(lines[-1][0], problem)
        else:
            sides = [self._names(*line) for line in lines]
            self._file.rules += [Rule(kind, *group) for group in zip(sides[::2], sides[1::2], strict=True)]

    def _tier(self, line: int, text: str, marks: str) -> Tier:
        tier = _TIER.fullmatch(text)
        if tier is None or tier[2].strip(marks):
            form = f"a number, perhaps {' or '.join(marks)}, a space and names"
            raise self._source.error(line, f"{excerpt(text)} is neither a section nor a tier: write {form}")
        return Tier(int(tier[1]), tier[2], self._names(line, tier[3] or ""))

    def _pair(self, line: int, text: str) -> tuple[Names, Names]:
        names = self._names(line, text).names
        if len(names) != 2:
            problem = f"{excerpt(text)} is neither a section nor an arrow"
            raise self._source.error(line, f"{problem}: write just two names, the tail and then the head")
        if names[0] == names[1] and "*" not in names[0]:
            raise self._source.error(line, f"{excerpt(text)} is a loop: remove it")
        return Names(line, names[:1]), Names(line, names[1:])

    def _names(self, line: int, text: str) -> Names:
        names, at = [], 0
        while at < len(text):
            if not (name := self._name.match(text, at)):
                problem = f"cannot read {excerpt(text[at:])} as names"
                raise self._source.error(line, f"{problem}: put double quotes only round a whole name")
            names.append(name[1] or name[2].rstrip())
            at = name.end()
        return Names(line, names)


def parse_tiers(text: str) -> list[list[str]]:
    """Names, with commas within a tier and < between tiers. Quotes are those of the text form."""
    if not text.strip():
        return []
    tiers: list[list[str]] = [[]]
    at, sign = 0, ","
    while sign:
        if not (name := _NAME_IN_TIERS.match(text, at)):
            where = f"at {excerpt(text[at:])}" if text[at:].strip() else "at the end"
            raise FormatError(f'expected a name {where}: write tiers as "a, b < c", earliest first')
        try:
            tiers[-1].append(json.loads(name[1], strict=False) if name[1] else name[2].rstrip())
        except ValueError:
            raise FormatError(f"{excerpt(name[1])} has a bad escape: double each backslash") from None
        at, sign = name.end(), name[3]
        if sign == "<":
            tiers.append([])
    if len(tiers) == 1:
        raise FormatError(
            f'{excerpt(text)} has no <, and one tier says nothing: write "a, b < c", earliest first'
        )
    return tiers
