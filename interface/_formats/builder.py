"""Where every reader puts what it finds, so that all of them refuse the same things in the same words."""

import re
import unicodedata
from array import array
from collections.abc import Mapping

from cpdagkit._formats.cycles import find_cycle
from cpdagkit._formats.marks import BACKWARD, BIDIRECTED, FORWARD, SYMBOLS, UNDIRECTED, MarkError, read_marks
from cpdagkit._formats.source import Source
from cpdagkit.spec import PDAG, CycleError, Edge, Vertex
from cpdagkit.spec.findings import cycle_error
from cpdagkit.spec.graphs import with_packed_edges
from cpdagkit.spec.limits import MAX_EDGES, MAX_VERTICES
from cpdagkit.spec.names import show
from cpdagkit.support.options import option

# What joins a pair, seen from its earlier vertex. Two opposite arcs have the bits of both.
_LINE, _ONWARD, _BACK, _BOTH = range(4)
# The next bit is set for an arrow that can be no half of an undirected edge. Then comes the edge's place.
_UNPAIRED, _PLACE = 4, 3
_CODES = {UNDIRECTED: (_LINE, _LINE), FORWARD: (_ONWARD, _BACK), BACKWARD: (_BACK, _ONWARD)}
_SPELT = {spelling: _CODES[mark] for spelling, mark in SYMBOLS.items() if mark in _CODES}
_LONGEST_COMPARED = 1000
# pandas writes 1 as 1.0 in a column that once had a gap, and R writes 100000 as 1e+05.
_FLOAT = re.compile(r"-?[0-9]{1,15}+(?:[.,]0++|(?:[.,][0-9]++)?[eE]\+[01]?[0-9])")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\xad]")


class Builder:
    """Vertices and edges, each with the place it was found. With `paired`, opposite arcs make one edge."""

    def __init__(self, source: Source, *, paired: bool = False) -> None:
        self.source = source
        self.position: dict[Vertex, int] = {}
        self._paired = paired
        # Two positions in the key, and a place and a code in the value: tuples would take twice the memory.
        self._edges: dict[int, int] = {}
        self._has_doubted_kind = False

    def mention(self, vertex: Vertex, at: int | None) -> int:
        position = self.position.setdefault(vertex, len(self.position))
        if position == MAX_VERTICES:
            raise self.source.too_many_vertices(at)
        return position

    def declare(self, vertex: Vertex, at: int | None) -> int:
        if vertex in self.position:
            raise self.source.error(at, f"two vertices are named {show(vertex)}: rename one", [vertex])
        return self.mention(vertex, at)

    def require_declared(self, at: int | None, *vertices: Vertex) -> None:
        for vertex in vertices:
            if vertex not in self.position:
                problem = f"an edge names {show(vertex)}, which is not among the vertices"
                raise self.source.error(at, f"{problem}: add it, or correct the edge", [vertex])

    def join_with(
        self,
        a: Vertex,
        plain: str,
        b: Vertex,
        attributes: Mapping[str, object],
        at: int | None,
        *,
        any_key: bool = False,
        ordered: bool = True,
    ) -> None:
        """Add an edge that is `plain` unless its attributes or columns hold a mark: see `read_marks`.

        An undirected graph is not `ordered`: it may list the ends of an edge either way round.
        """
        if not attributes:
            return self.join(a, plain, b, at)
        try:
            mark, is_named, unknown = read_marks(attributes, plain, any_key=any_key)
            if not ordered and mark in (FORWARD, BACKWARD):
                problem = "is marked as an arrow, but an undirected graph keeps no order of its ends"
                raise MarkError(f"{problem}: make the graph directed, and mark its undirected edges")
        except MarkError as error:
            raise self.source.error(at, f"the edge between {show(a)} and {show(b)} {error}", [a, b]) from None
        if unknown and not self._has_doubted_kind:
            self._has_doubted_kind = True
            taken, other = f"read as {show(a)} {mark} {show(b)}", f"{unknown} may be another kind of edge"
            self.source.guess(at, taken, other, "write directed or undirected in its place, or remove it")
        return self.join(a, mark, b, at, may_pair=not is_named)

    def join(self, a: Vertex, spelling: str, b: Vertex, at: int | None, *, may_pair: bool = True) -> None:
        try:
            i, j = self.position[a], self.position[b]
        except KeyError:
            i, j = self.mention(a, at), self.mention(b, at)
        codes = _SPELT.get(spelling)
        if codes is None or i == j:
            if i == j or SYMBOLS.get(spelling) != BIDIRECTED or self.source.conflicts == "refuse":
                raise self.source.error(at, _objection(a, spelling, b), dict.fromkeys([a, b]))
            if self.source.conflicts == "drop":
                return
            codes = _CODES[UNDIRECTED]
        pair, code = (i << 32 | j, codes[0]) if i < j else (j << 32 | i, codes[1])
        first = self._edges.setdefault(pair, (at or 0) << _PLACE | code)
        if (before := first & 3) == code:
            if not may_pair:
                self._edges[pair] = first | _UNPAIRED
        elif (before, code) != (_BOTH, _LINE):
            if not (self._paired and may_pair) or first & _UNPAIRED or _LINE in (code, before):
                self._refuse_conflict(a, spelling, b, at, first)
            self._edges[pair] = first | _BOTH
        if len(self._edges) > MAX_EDGES:
            raise self.source.too_many_edges(at)

    def are_paired(self, a: Vertex, b: Vertex) -> bool:
        """Whether the edge between these two came as opposite arcs."""
        return self._entry((a, b)) & 3 == _BOTH

    def _entry(self, edge: Edge) -> int:
        i, j = sorted(self.position[vertex] for vertex in edge)
        return self._edges[i << 32 | j]

    def _refuse_conflict(self, a: Vertex, mark: str, b: Vertex, at: int | None, first: int) -> None:
        first_at, before = first >> _PLACE, first & 3
        where = "" if first_at in (at, 0) else f" ({self.source.place(first_at).rpartition(', ')[2]})"
        tail, head = sorted((a, b), key=self.position.__getitem__, reverse=before == _BACK)
        is_arrow = before in (_ONWARD, _BACK)
        earlier = f"{show(tail)} -> {show(head)}" if is_arrow else f"{show(a)} -- {show(b)}"
        problem = f"{show(a)} {mark} {show(b)} conflicts with {earlier}{where}"
        if is_arrow and SYMBOLS[mark] in (FORWARD, BACKWARD):
            problem += ", and the two make a directed cycle"
        raise self.source.error(at, f"{problem}: keep one edge, undirected if you mean both ways", [a, b])

    def refuse_class(self, name: object, at: int | None) -> None:
        """For a file that says what kind of graph it holds. Call it last, since an edge tells more."""
        if (kind := str(name).strip().upper()) in ("MAG", "PAG"):
            problem = f"this is a {kind}, whose edges mean other things than a PDAG's"
            raise self.source.error(at, f"{problem}: give a dag or a pdag")

    def doubt_last_name(self, name: str, at: int) -> None:
        """A file of lines that is cut inside its last name still parses, so say when it might have been."""
        if self.source.is_file and self.source.text.endswith(name):
            for other in self.position:
                if isinstance(other, str) and other != name and other.startswith(name):
                    taken = f"the last name is read as {show(name)}"
                    remedy = f"check that {show(name)} is not {show(other)} cut short, and end the line"
                    self.source.guess(at, taken, "the last line has no line end", remedy)
                    return

    def graph(self, *, may_be_empty: bool = False) -> PDAG:
        if not self.position and not may_be_empty:
            raise self.source.error(None, "the graph is empty: it needs at least one vertex")
        names = list(self.position)
        self._check_names(names)
        arrows, lines = [], []
        for pair, entry in self._edges.items():
            if entry & 3 == _ONWARD:
                arrows.append(pair)
            elif entry & 3 == _BACK:
                arrows.append((pair & 0xFFFFFFFF) << 32 | pair >> 32)
            else:
                lines.append(pair)
        graph = with_packed_edges(PDAG(names), _packed(arrows), _packed(lines))
        if not self.source.allow_cycles and (cycle := find_cycle(graph)):
            self._refuse_cycle(cycle)
        return graph

    def _check_names(self, names: list[Vertex]) -> None:
        looks: dict[str, str] = {}
        twins = []
        for name in names:
            if not isinstance(name, str):
                continue
            if not name.isascii() and re.search("[\ud800-\udfff]", name):
                raise self.source.error(None, f"the name {show(name)} is not valid Unicode: retype it")
            if len(name) > _LONGEST_COMPARED:
                continue
            look = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFKC", name)).split())
            if _FLOAT.fullmatch(look) and (value := float(look.replace(",", "."))).is_integer():
                look = str(int(value))
            # X and x may well be two vertices, but hardly Rain and rain.
            look = look.casefold().rstrip(".") if len(look) > 3 else look
            if (twin := looks.setdefault(look, name)) != name:
                twins.append(f"{twin!a} and {name!a}")
        # What is typed on one line is meant as it stands.
        if twins and (self.source.is_file or "\n" in self.source.text.strip()):
            taken = f"{twins[0]} look alike, but are read as two vertices"
            self.source.guess(None, taken, "they may be one", "spell them the same, or rename one")

    def _refuse_cycle(self, cycle: list[Vertex]) -> None:
        def found_at(edge: Edge) -> int:
            return self._entry(edge) >> _PLACE

        a, b = last = max(zip(cycle, [*cycle[1:], cycle[0]], strict=True), key=found_at)
        start = cycle.index(b)
        cycle = cycle[start:] + cycle[:start]
        message = f"with the arrow {show(a)} -> {show(b)}, {cycle_error(cycle)}"
        raise self.source.error(found_at(last) or None, message, cycle, CycleError)


def _packed(pairs: list[int]) -> bytes:
    pairs.sort()
    ends = array("i", bytes(8 * len(pairs)))
    ends[::2] = array("i", [pair >> 32 for pair in pairs])
    ends[1::2] = array("i", [pair & 0xFFFFFFFF for pair in pairs])
    return ends.tobytes()


def _objection(a: Vertex, spelling: str, b: Vertex) -> str:
    edge = f"{show(a)} {spelling} {show(b)}"
    remedy = "a PAG or MAG is not a PDAG, so give a DAG or CPDAG, with only arrows and undirected edges"
    if a == b:
        return f"{edge} is a loop: remove it"
    if re.fullmatch("<-+>|[↔⟷]", spelling):
        meaning = "PC writes that where orientations conflict, and in a PAG or MAG it is a hidden cause"
        settle = " or ".join(option("conflicts", choice) for choice in ("undirect", "drop"))
        return f"the edge {edge} is bidirected: {meaning}. For conflicts, give {settle}"
    if re.search("[oO@]", spelling):
        return f"the edge {edge} has a circle mark: {remedy}"
    return f"{edge} is no kind of edge: write ->, <- or --"
