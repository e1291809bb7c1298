"""From the ways in which a caller may give knowledge to the lists that an engine takes."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

from cpdagkit._api.names import find_vertex, find_vertices, names_by_text
from cpdagkit.spec import PDAG, Edge, Engine, FormatError, GraphError, NoExtensionError, Vertex
from cpdagkit.spec.graphs import as_edges, require_graph
from cpdagkit.spec.knowledge import Statement, conflict_error, require_adjacent, tier_numbers
from cpdagkit.spec.names import show
from cpdagkit.support.options import by_caller, option

Arrows: TypeAlias = Iterable[Edge] | PDAG | str | os.PathLike[str]
Tiers: TypeAlias = Iterable[Iterable[Vertex]] | str
File: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Reading:
    """The options of the command line that also bear on files of knowledge."""

    convention: str | None = None
    encoding: str | None = None
    no_guess: bool = False


_PLAIN = Reading()


def oriented(
    engine: Engine,
    graph: PDAG,
    require: Arrows,
    forbid: Arrows,
    tiers: Tiers,
    knowledge: File | None,
    reading: Reading = _PLAIN,
) -> PDAG:
    """`engine.orient`, with a conflict told in the words of the file that it came from."""
    require_graph(graph)
    arrows = {"require": arrows_of(graph, require, "require"), "forbid": arrows_of(graph, forbid, "forbid")}
    wording: dict[Statement, str] = {}
    if knowledge is not None:
        from cpdagkit._api.knowledge_file import statements_in

        wording = statements_in(knowledge, graph, reading.encoding, reading.no_guess)
    for kind, a, b in wording:
        arrows[kind].append((a, b))
    try:
        return engine.orient(graph, arrows["require"], forbid=arrows["forbid"], tiers=_tiers_of(graph, tiers))
    except NoExtensionError as error:
        if wording.keys().isdisjoint(error.conflict):
            raise
        conflict = [Statement._make(statement) for statement in error.conflict]
        raise conflict_error(conflict, error.witness, error.smallest, wording) from None


def arrows_of(graph: PDAG, given: Arrows, kind: str, reading: Reading = _PLAIN) -> list[Edge]:
    """To forbid an undirected edge is to forbid both of its directions, as in a blacklist of bnlearn."""
    if not isinstance(given, PDAG | str | os.PathLike):
        return as_edges(given)
    if isinstance(given, str) and not given.strip():
        return []
    with _naming(kind):
        listed = given if isinstance(given, PDAG) else _graph_in(given, reading)
        if listed.undirected and kind == "require":
            a, b = listed.undirected[0]
            raise FormatError(f'{show(a)} -- {show(b)} is not an arrow: write arrows such as "a->b, c->d"')
        arrows = [*listed.directed, *(arrow for a, b in listed.undirected for arrow in [(a, b), (b, a)])]
        if not isinstance(given, PDAG):
            ends = find_vertices(graph, (name for arrow in arrows for name in arrow))
            arrows = list(zip(ends[::2], ends[1::2], strict=True))
        if kind == "require":
            require_adjacent(graph, arrows)
    return arrows


def _graph_in(given: File, reading: Reading) -> PDAG:
    from cpdagkit._formats import contains_edge, parse, read

    options: dict[str, Any] = {"allow_cycles": True, "no_guess": reading.no_guess}
    if not isinstance(given, str):
        listed = read(given, None, reading.convention, encoding=reading.encoding, **options)
        if not listed.edge_count:
            raise FormatError(f"{show(os.fsdecode(given))} has no arrow")
        return listed
    remedy = 'write arrows such as "a->b, c->d"'
    if not contains_edge(given):
        file = by_caller(command_line="name a file that exists", python="give a file as a pathlib.Path")
        raise FormatError(f"{show(given[:200])} is not an arrow: {remedy}, or {file}")
    listed = parse(given, "text", **options)
    joined = {vertex for edge in listed.directed + listed.undirected for vertex in edge}
    if strays := [vertex for vertex in listed.vertices if vertex not in joined]:
        raise FormatError(f"{show(strays[0])} is not an arrow: {remedy}")
    return listed


def _tiers_of(graph: PDAG, given: Tiers) -> Iterable[Iterable[Vertex]]:
    if not isinstance(given, str):
        return given
    from cpdagkit._formats.knowledge import parse_tiers

    with _naming("tiers"):
        names = names_by_text(graph)
        tiers = [[find_vertex(names, name) for name in tier] for tier in parse_tiers(given)]
        tier_numbers(graph, tiers)
    return tiers


@contextmanager
def _naming(keyword: str) -> Iterator[None]:
    try:
        yield
    except GraphError as error:
        error.args = (f"in {option(keyword).removesuffix('=')}: {error}",)
        raise
