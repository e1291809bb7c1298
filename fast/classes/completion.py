"""From a DAG to its CPDAG."""

from cpdagkit.fast.graphs.closure import begin, close, mark_v_structures
from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.graph import IN
from cpdagkit.fast.runtime.machine import bare, vertices_in
from cpdagkit.fast.runtime.rows import MARKED, Rows, cells_for, turn, word
from cpdagkit.spec.rules import implements


@jit.kernel
@implements("completion")
def complete(r: Rows) -> None:
    """Turn a DAG into its CPDAG: keep its v-structures, and direct what they force."""
    for b in range(r.size):
        mark_v_structures(r, b)
        for cell in cells_for(r, b, IN):
            for a in vertices_in(word(r, cell, IN) & ~word(r, cell, MARKED), r.which[cell]):
                turn(r, a, b, -1)
    begin(r)
    close(r)


@jit.entry
def complete_in_place(rows: Rows) -> None:
    complete(bare(rows))
