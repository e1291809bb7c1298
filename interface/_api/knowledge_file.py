"""What a Tetrad knowledge file says of the edges of one graph."""

import os
import re
from collections.abc import Collection, Iterator
from fnmatch import translate
from typing import TypeAlias

from cpdagkit._api.names import find_vertex, names_by_text
from cpdagkit._formats.knowledge import Names, Rule, Tier, read_knowledge
from cpdagkit._formats.source import Source
from cpdagkit.spec import PDAG, FormatError, GraphError, Vertex
from cpdagkit.spec.knowledge import Statement, require_adjacent
from cpdagkit.spec.names import show

# A statement, and the words for it in a refusal.
Worded: TypeAlias = tuple[Statement, str]


def statements_in(
    path: str | os.PathLike[str], graph: PDAG, encoding: str | None, no_guess: bool
) -> dict[Statement, str]:
    """Each with its words. Tiers become the arrows that they forbid, since a file may hold several orders."""
    if not isinstance(path, str | os.PathLike) or re.search(r"[\0\n]", str(path)):
        raise FormatError(f"knowledge must be the path of a Tetrad knowledge file, not {path!r:.60}")
    names = names_by_text(graph)
    file = read_knowledge(path, names, encoding, no_guess)
    meaning = _Meaning(graph, names, file.source)
    statements: dict[Statement, str] = {}
    for worded in (*map(meaning.of_tiers, file.orders), *map(meaning.of_rule, file.rules)):
        for statement, words in worded:
            statements.setdefault(statement, words)
    return statements


class _Meaning:
    def __init__(self, graph: PDAG, names: dict[str, Vertex], source: Source) -> None:
        self._graph, self._names, self._source = graph, names, source
        self._matches: dict[str, list[Vertex]] = {}

    def of_rule(self, rule: Rule) -> Iterator[Worded]:
        tails, heads = self._vertices(rule.tails), dict.fromkeys(self._vertices(rule.heads))
        for a in tails:
            for b in self._among_adjacent(a, heads) if rule.kind == "forbid" else heads:
                if a != b:
                    self._require_edge(a, b, rule.tails.line)
                    statement = Statement(rule.kind, a, b)
                    yield statement, f"{statement} ({self._place(rule.tails.line, rule.heads.line)})"

    def of_tiers(self, tiers: list[Tier]) -> Iterator[Worded]:
        tier_of: dict[Vertex, Tier] = {}
        for tier in tiers:
            for vertex in self._vertices(tier.members):
                if (first := tier_of.setdefault(vertex, tier)).number != tier.number:
                    problem = f"{show(vertex)} is in two tiers, {first.number} and {tier.number}"
                    raise self._source.error(tier.members.line, f"{problem}: keep it in one", [vertex])
        marked = {(tier.number, mark): tier.members.line for tier in tiers for mark in tier.marks}
        for a, from_tier in tier_of.items():
            for b in self._among_adjacent(a, tier_of):
                start, end = from_tier.number, tier_of[b].number
                statement = Statement("forbid", a, b)
                if end < start:
                    place = self._place(tier_of[b].members.line, from_tier.members.line)
                    yield statement, f"{Statement('tiers', b, a)} ({place})"
                elif end == start and (line := marked.get((start, "*"))):
                    yield statement, f"{statement} within tier {start} ({self._place(line)})"
                elif end > start + 1 and (line := marked.get((start, "-"))):
                    yield (
                        statement,
                        f"{statement}, as tier {start} may cause only the next ({self._place(line)})",
                    )

    def _among_adjacent(self, a: Vertex, among: Collection[Vertex]) -> list[Vertex]:
        """It goes through the shorter list, so that neither a hub nor a large group is slow."""
        graph = self._graph
        around = graph.parents(a), graph.children(a), graph.neighbours(a)
        if len(among) < sum(map(len, around)):
            return sorted((b for b in among if graph.adjacent(a, b)), key=graph.position)
        return sorted((b for side in around for b in side if b in among), key=graph.position)

    def _require_edge(self, a: Vertex, b: Vertex, line: int) -> None:
        try:
            require_adjacent(self._graph, [(a, b)])
        except GraphError as error:
            error.args = (f"{self._source.place(line)}: {error}",)
            raise

    def _vertices(self, names: Names) -> list[Vertex]:
        try:
            return list(dict.fromkeys(vertex for name in names.names for vertex in self._matching(name)))
        except GraphError as error:
            raise self._source.error(names.line, str(error), error.witness) from None

    def _matching(self, name: str) -> list[Vertex]:
        """A star stands for any text, unless a vertex has that very name."""
        if name in self._names or "*" not in name:
            return [find_vertex(self._names, name)]
        if name not in self._matches:
            pattern = re.compile(translate(re.sub(r"[?\[]", r"[\g<0>]", name)))
            self._matches[name] = [vertex for text, vertex in self._names.items() if pattern.match(text)]
        if not self._matches[name]:
            raise GraphError(f"the graph has no vertex that matches {show(name)}", [name])
        return self._matches[name]

    def _place(self, line: int, other: int | None = None) -> str:
        if other in (None, line):
            return self._source.place(line)
        return f"{self._source.name}, lines {line} and {other}"
