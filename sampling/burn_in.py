"""How long a chain runs before it is trusted.

The constants come from measured autocorrelation times, with a margin of ten or more (see docs/sampling.md).
Nothing here is a proved bound.
"""

from cpdagkit.spec.samplers import Space

_UNIFORM_SWEEPS = 300
_DEGREE_SWEEPS = 60
_EXACT_SWEEPS = 20


def default_burn_in(space: Space, warm_up: bool) -> int:
    """In uniform steps if `warm_up`, and otherwise in exact steps."""
    if space.most_edges == 0:
        return 0
    if not warm_up:
        return _EXACT_SWEEPS * space.most_edges
    pairs = space.vertices * (space.vertices - 1) // 2
    unhindered = _UNIFORM_SWEEPS * (space.most_edges + space.vertices)
    # However few proposals a limit lets through, it is enough to propose every pair many times.
    ceiling = (_DEGREE_SWEEPS if space.allowed is None else _UNIFORM_SWEEPS) * pairs
    share = _open_share(space, pairs)
    return max(unhindered, round(min(unhindered / share, ceiling)) if share else ceiling)


def _open_share(space: Space, pairs: int) -> float:
    """Roughly the share of pairs that the degree limit and the allowed pairs leave open in a full graph."""
    share = 1.0
    if space.allowed is not None:
        share *= (len(space.allowed) - space.most_edges) / pairs
    if space.max_degree is not None:
        spare = 1 - 2 * space.most_edges / (space.vertices * space.max_degree)
        share *= min(space.max_degree * spare**2, 1)
    return share
