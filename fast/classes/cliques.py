"""The maximal cliques of each chain component of a CPDAG, as maximum cardinality search meets them."""

from typing import NamedTuple

import numpy as np

from cpdagkit.fast.graphs.extension import Ordering, new_ordering, place
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import LINE
from cpdagkit.fast.runtime.machine import Ints, bare, vertices_in
from cpdagkit.fast.runtime.rows import Rows, cells, field, word
from cpdagkit.fast.runtime.state import call, filled
from cpdagkit.spec.graphs import PDAG, packed_edges


class Clique(NamedTuple):
    separator: list[int]  # its vertices that are in earlier cliques
    own: list[int]


def chain_components(cpdag: PDAG) -> list[list[Clique]]:
    """Those that have an edge, in the order of their first vertices. The graph must be a CPDAG."""
    ends = np.frombuffer(bytearray(packed_edges(cpdag)[1]), np.intc)
    size, edges = len(cpdag.vertices), len(ends) // 2
    out = np.empty(edges + 3 * size, np.intc)
    length = call(edges, list_cliques, filled(size, ends, 0), new_ordering(size, edges), out)
    listed, at = out[:length].tolist(), 0
    components: list[list[Clique]] = []
    while at < length:
        middle, stop = listed[at], listed[at + 1]
        if middle == at + 2:
            components.append([])
        components[-1].append(Clique(listed[at + 2 : middle], listed[middle:stop]))
        at = stop
    return components


@jit.entry
def list_cliques(rows: Rows, ordering: Ordering, out: Ints) -> int:
    """For each clique, write where its own vertices start and stop, its separator, and its own vertices."""
    r, o, out = bare(rows), bare(ordering), bare(out)
    place(r, o)
    head = length = 0
    for i in range(r.size):
        v, earlier = o.order[i], 0
        if field(r, v, LINE) == 0:
            continue
        for cell in cells(r, v):
            for w in vertices_in(word(r, cell, LINE), r.which[cell]):
                if o.rank[w] < i:
                    out[length + 2 + earlier] = w
                    earlier += 1
        joins_last_clique = earlier == length - head - 2
        if not joins_last_clique:
            head, length = length, length + 2 + earlier
            out[head] = length
        out[length] = v
        length += 1
        out[head + 1] = length
    return length
