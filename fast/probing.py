"""The kernels behind `cpdagkit.fast.probe`, which run the real rules on many small graphs in one call."""

from typing import NamedTuple

from cpdagkit.fast.classes.characterisation import SOUND, find_defect
from cpdagkit.fast.classes.completion import complete
from cpdagkit.fast.graphs.extension import Ordering
from cpdagkit.fast.graphs.transforms import DONE, EXTENSION, ORIENTATION, transformed
from cpdagkit.fast.operators.application import apply, retract
from cpdagkit.fast.operators.census import BY_TYPE, EDITS, KEPT, NEAR, REACH, TOTAL, Census
from cpdagkit.fast.operators.codes import DELETE_D, INSERT_D, INSERT_U, MAKE_V, decode, encode
from cpdagkit.fast.operators.levels import assign_levels
from cpdagkit.fast.operators.perfect import Limits
from cpdagkit.fast.operators.verdicts import LISTED, VALID, list_all, verdict
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.dice import DENOMINATOR, NUMERATOR, SCRIPT, SCRIPTED, USED
from cpdagkit.fast.runtime.graph import IN, LINE, LOGGED, OUT, Graph, clear, logged, mark, put
from cpdagkit.fast.runtime.machine import Floats, Ints, bare
from cpdagkit.fast.samplers.accelerated import Lottery, candidate, issue_tickets
from cpdagkit.fast.samplers.exact import exact_step
from cpdagkit.fast.samplers.uniform import uniform_step


class Batch(NamedTuple):
    """Graphs on p vertices, as p masks each, and where their vertices sit in the real graph."""

    length: int
    p: int
    rows: Ints
    places: Ints
    labels: Ints  # the inverse of `places`, and -1 for the other vertices


class Findings(NamedTuple):
    operators: Ints
    starts: Ints
    flags: Ints
    results: Ints
    counts: Ints


@jit.kernel
def _load(g: Graph, batch: Batch, index: int) -> None:
    clear(g)
    first = index * batch.p
    for b in range(batch.p):
        for a in range(b):
            forwards, backwards = batch.rows[first + a] >> b & 1, batch.rows[first + b] >> a & 1
            if forwards or backwards:
                put(g, batch.places[a], batch.places[b], OUT * forwards | IN * backwards)


@jit.inline
def _write_pair(g: Graph, batch: Batch, a: int, b: int, out: Ints, at: int) -> None:
    kind = mark(g, batch.places[a], batch.places[b])
    forwards, backwards = kind == OUT or kind == LINE, kind == IN or kind == LINE
    out[at + a] = out[at + a] & ~(1 << b) | forwards << b
    out[at + b] = out[at + b] & ~(1 << a) | backwards << a


@jit.kernel
def _write_changed(g: Graph, batch: Batch, index: int, out: Ints, at: int) -> None:
    """Write the graph, which differs from the one loaded only in the pairs of the log."""
    for a in range(batch.p):
        out[at + a] = batch.rows[index * batch.p + a]
    for entry in range(g.counters[LOGGED]):
        a, b = logged(g, entry)
        _write_pair(g, batch, batch.labels[a], batch.labels[b], out, at)


@jit.inline
def _forget(g: Graph, c: Census) -> None:
    for v in range(g.size):
        c.stale[v] = EDITS | REACH | NEAR


@jit.inline
def _cell(batch: Batch, kind: int, x: int, z: int, y: int) -> int:
    """A small number for an operator in the labels of the batch."""
    if kind != INSERT_D and kind != DELETE_D:
        x, y = min(x, y), max(x, y)
    return ((kind * batch.p + x) * batch.p + (z if kind >= MAKE_V else 0)) * batch.p + y


@jit.entry
def examine(
    graph: Graph, limits: Limits, census: Census, graphs: Batch, findings: Findings, sink: Ints, listed: Ints
) -> None:
    g, space, c, batch, found = bare(graph), bare(limits), bare(census), bare(graphs), bare(findings)
    sink, listed = bare(sink), bare(listed)
    room = 3 * g.size * g.size + batch.p**3
    for index in range(batch.length):
        _load(g, batch, index)
        assign_levels(g)
        _forget(g, c)
        list_all(g, space, c, sink, room)
        for kind in range(6):
            found.counts[6 * index + kind] = sink[BY_TYPE + kind]
        for i in range(min(room, sink[TOTAL])):
            kind, x, z, y = decode(sink[KEPT + i])
            if batch.labels[x] >= 0 and batch.labels[y] >= 0:
                listed[_cell(batch, kind, batch.labels[x], batch.labels[z], batch.labels[y])] = index
        for i in range(found.starts[index], found.starts[index + 1]):
            kind, x = found.operators[4 * i], found.operators[4 * i + 1]
            y, z = found.operators[4 * i + 2], found.operators[4 * i + 3]
            operator = encode(kind, batch.places[x], batch.places[z] if z >= 0 else 0, batch.places[y])
            bits = verdict(g, space, operator)
            found.flags[i] = bits | (LISTED if listed[_cell(batch, kind, x, z, y)] == index else 0)
            if bits & VALID:
                apply(g, operator)
                _write_changed(g, batch, index, found.results, i * batch.p)
                retract(g)


@jit.entry
def whole(graph: Graph, ordering: Ordering, graphs: Batch, answers: Ints, out: Ints) -> None:
    """`answers` gets two flags for each graph. `out` gets all extensions, completions and orientations."""
    g, o, batch, answers, out = bare(graph), bare(ordering), bare(graphs), bare(answers), bare(out)
    for index in range(batch.length):
        for goal in range(3):
            _load(g, batch, index)
            if goal == 0:
                answers[2 * index + 1] = find_defect(g, o)[0] == SOUND
            if transformed(g, o, ORIENTATION if goal == 2 else EXTENSION) != DONE:
                break
            if goal == 1:
                complete(g)
            answers[2 * index] = 1
            for b in range(batch.p):
                for a in range(b):
                    _write_pair(g, batch, a, b, out, (goal * batch.length + index) * batch.p)


@jit.kernel
def _next_script(dice: Ints) -> bool:
    """Count up like an odometer over the choices that the last run made. False after the last script."""
    for choice in range(dice[USED] - 1, -1, -1):
        cell = SCRIPT + 2 * choice
        dice[cell] += 1
        if dice[cell] < dice[cell + 1]:
            return True
        dice[cell] = 0
    return False


@jit.entry
def outcomes(
    graph: Graph,
    limits: Limits,
    census: Census,
    graphs: Batch,
    exact: bool,
    dice: Ints,
    results: Ints,
    odds: Ints,
    weights: Floats,
) -> int:
    g, space, c, batch = bare(graph), bare(limits), bare(census), bare(graphs)
    dice, results, odds, weights = bare(dice), bare(results), bare(odds), bare(weights)
    dice[SCRIPTED], found = 1, 0
    for index in range(batch.length):
        _load(g, batch, index)
        assign_levels(g)
        first = found
        while found == first or _next_script(dice):
            dice[USED], dice[NUMERATOR], dice[DENOMINATOR], weights[found] = 0, 1, 1, 1.0
            if exact:
                _forget(g, c)
                weights[found] = exact_step(g, space, c, dice)
            else:
                uniform_step(g, space, dice)
            odds[3 * found], odds[3 * found + 1], odds[3 * found + 2] = (
                index,
                dice[NUMERATOR],
                dice[DENOMINATOR],
            )
            _write_changed(g, batch, index, results, found * batch.p)
            retract(g)
            found += 1
    return found


@jit.entry
def tickets(graph: Graph, limits: Limits, lottery: Lottery, graphs: Batch, out: Ints, counts: Ints) -> int:
    """Write the graph's index, and the type, x, y and z, of each ticket but the blanks. `counts` gets m."""
    g, space, draw, batch = bare(graph), bare(limits), bare(lottery), bare(graphs)
    out, counts, found = bare(out), bare(counts), 0
    for index in range(batch.length):
        _load(g, batch, index)
        issued, counts[index] = issue_tickets(g, space, draw)
        for ticket in range(issued):
            kind, x, z, y = decode(candidate(g, draw, ticket))
            if kind >= INSERT_U:
                if kind == INSERT_U:
                    x, y = min(x, y), max(x, y)
                at = 5 * found
                out[at], out[at + 1], out[at + 2], out[at + 3] = index, kind, x, y
                out[at + 4] = z if kind >= MAKE_V else -1
                found += 1
    return found
