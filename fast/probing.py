"""The kernels behind `cpdagkit.fast.probe`, which run the real rules on many small graphs in one call."""

from typing import NamedTuple

from cpdagkit.fast.classes.characterisation import SOUND, find_defect
from cpdagkit.fast.classes.completion import complete
from cpdagkit.fast.graphs.extension import Ordering, place
from cpdagkit.fast.graphs.transforms import DONE, EXTENSION, ORIENTATION, transformed
from cpdagkit.fast.operators import ges, ges_listing
from cpdagkit.fast.operators.application import apply, retract
from cpdagkit.fast.operators.census import BY_TYPE, EDITS, KEPT, NEAR, REACH, TOTAL, Census, open_sink
from cpdagkit.fast.operators.codes import DELETE_D, INSERT_D, INSERT_U, MAKE_V, decode, encode
from cpdagkit.fast.operators.crowded import Survey, survey
from cpdagkit.fast.operators.levels import assign_levels
from cpdagkit.fast.operators.perfect import Limits
from cpdagkit.fast.operators.verdicts import LISTED, VALID, list_all, verdict
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.dice import (
    ANY_SIDE,
    FAVOURABLE,
    LENGTH,
    LINE_LENGTH,
    SCRIPT,
    SIDES,
    STATE,
    WORD,
    chance,
    roll,
)
from cpdagkit.fast.runtime.graph import IN, LINE, LOGGED, OUT, REPAIRS, Graph, clear, logged, mark, put, undo
from cpdagkit.fast.runtime.machine import Floats, Ints, bare, vertices_in, wrapping_product, wrapping_sum
from cpdagkit.fast.runtime.rows import Rows, fill, spill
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
    levels: bool  # whether each graph gets its levels, as in a chain under way, or keeps them all 0


class Findings(NamedTuple):
    operators: Ints
    starts: Ints
    flags: Ints
    results: Ints
    counts: Ints


class Steps(NamedTuple):
    room: int
    sources: Ints
    results: Ints
    numerators: Ints
    denominators: Ints
    weights: Floats
    shown: Ints


@jit.kernel
def _load(g: Graph, batch: Batch, index: int) -> None:
    for v in range(0 if batch.levels else g.size):
        g.level[v] = v  # New memory may hold anything, though it often happens to hold zeros.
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
def _take_back(g: Graph, batch: Batch) -> None:
    retract(g)
    if not batch.levels:
        g.counters[REPAIRS] = 0  # Enough repairs would assign them.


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
        if batch.levels:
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
                _take_back(g, batch)


@jit.inline
def _ges_cell(batch: Batch, kind: int, x: int, y: int, chosen: int) -> int:
    return ((kind * batch.p + x) * batch.p + y) << batch.p | chosen


@jit.entry
def examine_ges(
    graph: Graph, graphs: Batch, findings: Findings, listing: ges_listing.Listing, chosen: Ints, listed: Ints
) -> None:
    """Each vertex sits at its own label."""
    g, batch, found, out = bare(graph), bare(graphs), bare(findings), bare(listing)
    chosen, listed = bare(chosen), bare(listed)
    for index in range(batch.length):
        _load(g, batch, index)
        ges_listing.list_all(g, out)
        found.counts[index] = out.counts[ges_listing.OPERATORS]
        for i in range(min(out.operator_room, found.counts[index])):
            kind, x, _, y = decode(out.codes[i])
            mask = 0
            for at in range(out.starts[i], out.starts[i + 1]):
                mask |= 1 << out.vertices[at]
            listed[_ges_cell(batch, kind, x, y, mask)] = index
        for i in range(found.starts[index], found.starts[index + 1]):
            # Adding 0 widens them to the type that the public function passes.
            kind, x = found.operators[4 * i] + 0, found.operators[4 * i + 1] + 0
            y, mask, size = found.operators[4 * i + 2] + 0, found.operators[4 * i + 3] + 0, 0
            for v in vertices_in(mask, 0):
                chosen[size] = v
                size += 1
            move = ges.Move(kind, x, y, chosen, size)
            bits = ges.conditions(g, move)
            found.flags[i] = bits | (LISTED if listed[_ges_cell(batch, kind, x, y, mask)] == index else 0)
            if bits == ges.VALID:
                ges.apply(g, move)
                _write_changed(g, batch, index, found.results, i * batch.p)
                undo(g, 0)


@jit.inline
def _list_edges(batch: Batch, index: int, ends: Ints) -> tuple[int, int]:
    """Write the arrows and then the undirected edges. Returns the numbers of arrows and of edges."""
    first, arrows, edges = index * batch.p, 0, 0
    for both_ways in range(2):
        arrows = edges
        for a in range(batch.p):
            for b in vertices_in(batch.rows[first + a], 0):
                if batch.rows[first + b] >> a & 1 == both_ways and not (both_ways and b < a):
                    ends[2 * edges], ends[2 * edges + 1] = batch.places[a], batch.places[b]
                    edges += 1
    return arrows, edges


@jit.inline
def _write_rows(r: Rows, batch: Batch, edges: int, ends: Ints, out: Ints, at: int) -> None:
    arrows = spill(r, ends)
    for i in range(edges):
        a, b = batch.labels[ends[2 * i]], batch.labels[ends[2 * i + 1]]
        out[at + a] |= 1 << b
        out[at + b] |= (i >= arrows) << a


@jit.entry
def whole(
    rows: Rows, ordering: Ordering, graphs: Batch, given: Ints, ends: Ints, answers: Ints, out: Ints
) -> None:
    """`answers` gets two flags for each graph. `out` gets all extensions, completions and orientations."""
    r, o, batch = bare(rows), bare(ordering), bare(graphs)
    given, ends, answers, out = bare(given), bare(ends), bare(answers), bare(out)
    for index in range(batch.length):
        arrows, edges = _list_edges(batch, index, given)
        fill(r, given, arrows, edges)
        answers[2 * index + 1] = find_defect(r, o)[0] == SOUND
        fill(r, given, arrows, edges)
        if transformed(r, o, EXTENSION) == DONE:
            answers[2 * index] = 1
            _write_rows(r, batch, edges, ends, out, index * batch.p)
            complete(r)
            _write_rows(r, batch, edges, ends, out, (batch.length + index) * batch.p)
            fill(r, given, arrows, edges)
            transformed(r, o, ORIENTATION)
            _write_rows(r, batch, edges, ends, out, (2 * batch.length + index) * batch.p)


@jit.inline
def _spread_ranks(r: Rows, o: Ordering, batch: Batch) -> None:
    """`place` keeps a graph's vertices together. Give them its increasing `places` instead, in that order."""
    found = 0
    for i in range(r.size):
        v = o.order[i]
        o.rank[v] = batch.places[found] if batch.labels[v] >= 0 else v
        found += batch.labels[v] >= 0
    for v in range(r.size):
        o.order[o.rank[v]] = v


@jit.entry
def examine_crowded(
    rows: Rows,
    ordering: Ordering,
    sets: Survey,
    graphs: Batch,
    findings: Findings,
    ends: Ints,
    sink: Ints,
    listed: Ints,
) -> None:
    """A count is -1 where counting and listing disagree."""
    r, o, s, batch, found = bare(rows), bare(ordering), bare(sets), bare(graphs), bare(findings)
    ends, sink, listed = bare(ends), bare(sink), bare(listed)
    for index in range(batch.length):
        for room in (0, 3 * r.size * r.size + batch.p**3):
            arrows, edges = _list_edges(batch, index, ends)
            fill(r, ends, arrows, edges)
            place(r, o)
            _spread_ranks(r, o, batch)
            open_sink(sink, 0, room)
            survey(r, o, s, ends, edges, True, sink)
            for kind in range(6):
                agrees = room == 0 or found.counts[6 * index + kind] == sink[BY_TYPE + kind]
                found.counts[6 * index + kind] = sink[BY_TYPE + kind] if agrees else -1
        for i in range(min(room, sink[TOTAL])):
            kind, x, z, y = decode(sink[KEPT + i])
            in_order = x < y or kind == INSERT_D or kind == DELETE_D
            if batch.labels[x] >= 0 and batch.labels[y] >= 0 and in_order:
                listed[_cell(batch, kind, batch.labels[x], batch.labels[z], batch.labels[y])] = index
        for i in range(found.starts[index], found.starts[index + 1]):
            kind, x = found.operators[4 * i], found.operators[4 * i + 1]
            y, z = found.operators[4 * i + 2], found.operators[4 * i + 3]
            found.flags[i] = LISTED if listed[_cell(batch, kind, x, z, y)] == index else 0


@jit.inline
def _first_word(side: int, sides: int) -> int:
    """⌈2⁶⁴ × side / sides⌉, the least word that stands for this side."""
    quotient, remainder = divmod(1 << 62, sides)
    return wrapping_sum(wrapping_product(4 * side, quotient), (4 * side * remainder + sides - 1) // sides)


@jit.inline
def _alike(dice: Ints, choice: int, side: int) -> int:
    """How many sides, from this one on, give the same answer to a choice that the last run made."""
    line = SCRIPT + LINE_LENGTH * choice
    sides, favourable = dice[line + SIDES], dice[line + FAVOURABLE]
    if favourable == ANY_SIDE:
        return 1
    return (favourable if side < favourable else sides) - side


@jit.kernel
def _next_script(dice: Ints, shown: Ints) -> bool:
    """Count up like an odometer over the choices of the last run. `shown` has the side of each."""
    for choice in range(dice[STATE] - 1, -1, -1):
        line = SCRIPT + LINE_LENGTH * choice
        shown[choice] += _alike(dice, choice, shown[choice])
        if shown[choice] < dice[line + SIDES]:
            dice[line + WORD] = _first_word(shown[choice], dice[line + SIDES])
            return True
        shown[choice] = dice[line + WORD] = 0
    return False


@jit.entry
def outcomes(
    graph: Graph, limits: Limits, census: Census, graphs: Batch, exact: bool, dice: Ints, steps: Steps
) -> int:
    g, space, c, batch = bare(graph), bare(limits), bare(census), bare(graphs)
    dice, out, found = bare(dice), bare(steps), 0
    for index in range(batch.length):
        _load(g, batch, index)
        if batch.levels:
            assign_levels(g)
        first = found
        while found == first or _next_script(dice, out.shown):
            dice[STATE] = 0
            if exact:
                _forget(g, c)
                out.weights[found] = exact_step(g, space, c, dice)
            else:
                out.weights[found] = uniform_step(g, space, dice)
            if not 0 <= dice[STATE] <= dice[LENGTH]:
                dice[STATE] = 0  # It ran past the script. Calling this outcome certain makes the claim fail.
            out.sources[found], out.numerators[found], out.denominators[found] = index, 1, 1
            for choice in range(dice[STATE]):
                out.numerators[found] *= _alike(dice, choice, out.shown[choice])
                out.denominators[found] *= dice[SCRIPT + LINE_LENGTH * choice + SIDES]
            _write_changed(g, batch, index, out.results, found * batch.p)
            _take_back(g, batch)
            found += 1
            if found == out.room:
                return found
    return found


@jit.entry
def choices(dice: Ints, sides: Ints, favourable: Ints, out: Ints, length: int) -> None:
    dice, sides, favourable, out = bare(dice), bare(sides), bare(favourable), bare(out)
    for i in range(length):
        out[i] = roll(dice, sides[i]) if favourable[i] == ANY_SIDE else chance(dice, favourable[i], sides[i])


@jit.entry
def tickets(graph: Graph, limits: Limits, lottery: Lottery, graphs: Batch, out: Ints, counts: Ints) -> int:
    """Write the graph's index, type, x, y, z and number of each ticket but the blanks, and both counts."""
    g, space, draw, batch = bare(graph), bare(limits), bare(lottery), bare(graphs)
    out, counts, found = bare(out), bare(counts), 0
    for index in range(batch.length):
        _load(g, batch, index)
        issued, m = issue_tickets(g, space, draw)
        counts[2 * index], counts[2 * index + 1] = m, issued
        for ticket in range(issued):
            kind, x, z, y = decode(candidate(g, draw, ticket))
            if kind >= INSERT_U:
                if kind == INSERT_U:
                    x, y = min(x, y), max(x, y)
                at = 6 * found
                out[at], out[at + 1], out[at + 2], out[at + 3] = index, kind, x, y
                out[at + 4], out[at + 5] = z if kind >= MAKE_V else -1, ticket
                found += 1
    return found
