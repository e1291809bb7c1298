"""The design of the study and the figures that its authors report. They are shown, and never computed with.

Y. He, J. Jia and B. Yu, "Reversible MCMC on Markov equivalence classes of sparse directed acyclic graphs",
Annals of Statistics 41(4), 2013.
"""

from typing import NamedTuple

SMALL_SIZES = (3, 4, 6)
SIZES = (100, 200, 500, 1000)
RATIOS = (1.2, 1.5, 3.0)
STATISTICS = ("directed_fraction", "chain_components", "largest_chain_component", "v_structures")

STEPS = 1_000_000
ALPHA = dict(zip(SIZES, (0.1, 0.05, 0.01, 0.001), strict=True))

# One rough figure for all sizes of each ratio.
_MEDIAN_DIRECTED_FRACTION = dict(zip(RATIOS, (0.92, 0.95, 0.98), strict=True))
# By size, for 1.5 edges a vertex. The numbers of chain components are rough.
_QUANTILES = {
    ("v_structures", 0.5): (108, 220, 557, 1110),
    ("chain_components", 0.5): (5, 10, 20, 40),
    ("largest_chain_component", 0.5): (4, 5, 6, 7),
    ("largest_chain_component", 0.95): (8, 9, 10, 13),
}


class Dispute(NamedTuple):
    """A quantile that the chains find to be higher. Values under `rounds_below` round to at most `paper`."""

    vertices: int
    max_edges: int
    statistic: str
    level: float
    paper: float
    rounds_below: float


# Those at the least size, where independent draws are quick.
DISPUTES = (
    Dispute(100, 150, "largest_chain_component", 0.95, 8, 8.5),
    Dispute(100, 300, "directed_fraction", 0.5, 0.98, 0.985),
)


def quantiles(statistic: str, vertices: int, ratio: float) -> dict[float, float]:
    """Those that are known for this space, by level."""
    if statistic == "directed_fraction":
        return {0.5: _MEDIAN_DIRECTED_FRACTION[ratio]}
    known = {level: row for (name, level), row in _QUANTILES.items() if name == statistic and ratio == 1.5}
    return {level: row[SIZES.index(vertices)] for level, row in known.items()}
