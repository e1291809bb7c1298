"""Reading the output of somebody else's sampler."""

import gzip
import json
import os
import zlib
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from cpdagkit.spec import PDAG, FormatError, GraphError, Vertex
from cpdagkit.spec.json_values import graph_from_json
from cpdagkit.spec.limits import MAX_BYTES

VERSION = 1
_KEYS = {"graph", "weight", "step", "chain", "version"}


@dataclass
class Draws:
    """Draw i is graphs[drawn[i]]. `lines` says where each different graph first occurs."""

    graphs: list[PDAG] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    drawn: "array[int]" = field(default_factory=lambda: array("q"))
    chains: "array[int]" = field(default_factory=lambda: array("q"))
    weights: "array[float]" = field(default_factory=lambda: array("d"))

    @property
    def names(self) -> tuple[Vertex, ...]:
        """In order of first mention, since a sampler may leave out isolated vertices."""
        return tuple(dict.fromkeys(vertex for graph in self.graphs for vertex in graph.vertices))


def read_draws(
    path: str | os.PathLike[str], most_vertices: int, on_progress: Callable[[int, int], None] | None = None
) -> Draws:
    draws, seen, chains, weighted = Draws(), dict[str, int](), dict[str, int](), None
    for number, line in _lines(path, on_progress):
        try:
            value = _draw(line)
            if weighted is None:
                weighted = "weight" in value
            if weighted != ("weight" in value):
                raise FormatError('some lines have a "weight" and some have none: give one on all or on none')
            if (key := repr(value["graph"])) not in seen:
                seen[key] = len(draws.graphs)
                draws.graphs.append(graph_from_json(value["graph"]))
                draws.lines.append(number)
            if (p := len(draws.graphs[-1].vertices)) > most_vertices:
                raise FormatError(f"the graph has {p} vertices: sample a space with at most {most_vertices}")
        except GraphError as error:
            raise FormatError(f"{os.fspath(path)}, line {number}: {error}", error.witness) from None
        draws.drawn.append(seen[key])
        draws.weights.append(value.get("weight", 1))
        draws.chains.append(chains.setdefault(repr(value.get("chain")), len(chains)))
    return draws


def _lines(
    path: str | os.PathLike[str], on_progress: Callable[[int, int], None] | None
) -> Iterator[tuple[int, bytes]]:
    with open(path, "rb") as raw:
        stream = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
        size, most = os.fstat(raw.fileno()).st_size, MAX_BYTES >> 8
        try:
            for number, line in enumerate(iter(lambda: stream.readline(most), b""), 1):
                if len(line) == most:
                    raise FormatError(f"{os.fspath(path)}, line {number}: put one small graph on each line")
                if on_progress is not None and size and number % 4096 == 0:
                    on_progress(raw.tell(), size)
                if not line.isspace():
                    yield number, line
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise FormatError(f"{os.fspath(path)}: the gzip data is damaged or cut short") from None


def _draw(line: bytes) -> dict[str, Any]:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise FormatError('each line must be one JSON object, such as {"weight": 0.5, "graph": {...}}')
    if "graph" not in value:
        return {"graph": value}
    if (version := value.get("version", VERSION)) != VERSION:
        raise FormatError(f"the format has version {version!r:.20}, not {VERSION}: upgrade cpdagkit")
    if "weight" not in value and (unknown := value.keys() - _KEYS):
        raise FormatError(
            f'there is no "weight", but there is {min(unknown)!r:.40}: rename it, or give a weight'
        )
    weight = value.get("weight", 1)
    if type(weight) not in (int, float) or not 0 < weight < 1e300:
        raise FormatError(f'"weight" must be a positive number, not {weight!r:.40}')
    return value
