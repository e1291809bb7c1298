"""The tables from which DAGs are drawn layer by layer, in floating point. See `layer-weights`."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.operators.limits import limits_of
from cpdagkit.fast.samplers.attempt import Ladder, Law
from cpdagkit.spec.rules import implements
from cpdagkit.spec.samplers import Space

Reals = NDArray[np.float64]

# The share of the weight that may lie in DAGs with a layer too wide for the tables.
_NEGLIGIBLE = 2.0**-100
# Spaces that need larger tables, or smaller numbers in them, keep far too few attempts to be of use.
_MOST_PRODUCTS = 10**8
_LEAST_TOTAL = 1e-280
# Where the edge limit binds, a draw also builds some √n DAGs with the wrong number of edges.
_MOST_WASTED_EDGES = 5 * 10**8
_GOLDEN = (math.sqrt(5) - 1) / 2


class Tables(NamedTuple):
    """`log_weight` is the logarithm of the sum of w^edges over the DAGs that the tables can give."""

    w: float
    log_weight: float
    non_sources: Reals
    shares: Reals
    totals: Reals


class Prepared(NamedTuple):
    """An attempt gives each class of the space with the chance exp(−`log_odds`)."""

    law: Law
    log_odds: float


def prepare(space: Space) -> Prepared | None:
    """None where the tables are out of reach."""
    p, n = space.vertices, space.most_edges
    tables = _best_tables(p, n)
    if tables is None or tables.totals[:, 0].min() < _LEAST_TOTAL:
        return None
    limits = limits_of(space)
    law = Law(
        size=p,
        most_edges=n,
        most_degree=limits.degree,
        restricted=space.allowed is not None,
        allowed=limits.allowed,
        log_w=math.log(tables.w),
        non_sources=_ladder(tables.non_sources),
        gaps=_ladder(_reach(tables.w, np.arange(1, p + 2))),
        width=tables.shares.shape[1],
        shares=tables.shares.reshape(-1),
        totals=tables.totals.reshape(-1),
    )
    return Prepared(law, _log_odds(tables, n))


@implements("layer-weights")
def tables_for(p: int, n: int, w: float) -> Tables:
    """Row m is for the last m vertices. Its greatest share is 1, and `log_g` carries the scale."""
    rows, widest = min(max(p - 1, 0), n) + 1, widest_layer(p, n, w)
    sizes, log_c = np.arange(widest + 1), _log_layer_weights(p, w)
    powers = _reach(w, sizes)[:, None] ** sizes
    shares, totals, log_g = np.zeros((3, rows, widest + 1))
    totals[0] = 1
    with np.errstate(divide="ignore"):
        for m in range(1, rows):
            s = sizes[1 : m + 1]
            log_f = log_c[s] + log_g[m - s, s]
            scale = log_f.max()
            shares[m, s] = np.exp(log_f - scale)
            # einsum adds in one order, and a matrix product in an order that depends on the cores.
            totals[m] = np.einsum("ks,s->k", powers, shares[m])
            totals[m, 0] = (shares[m] * _reach(w, np.array(p - m)) ** sizes).sum()
            log_g[m] = np.log(totals[m]) + scale
    log_first = log_c[p - np.arange(rows)] + log_g[:, 0]
    below = np.cumsum(np.exp(log_first - log_first.max()))
    log_weight = math.lgamma(p + 1) + math.comb(p, 2) * math.log1p(w) + log_first.max() + math.log(below[-1])
    return Tables(w, float(log_weight), below / below[-1], shares, totals)


def widest_layer(p: int, n: int, w: float) -> int:
    """The most vertices that a layer after the first may have. Halving a wider one gains too much weight."""
    k = np.arange(2, min(p - 1, n) + 1)
    a, b, log_c = k // 2, k - k // 2, _log_layer_weights(p, w)
    log_gain = log_c[a] + log_c[b] - log_c[k] + b * np.log(_reach(w, a)) + k * np.log(_reach(w, b))
    return int(k[log_gain < math.log(max(p, 1) ** 2 / _NEGLIGIBLE)].max(initial=1))


def _best_tables(p: int, n: int) -> Tables | None:
    """Any w of at most 1 gives the same draws in law. This seeks the one that keeps the most attempts.

    Given the rest of a DAG, the odds on an edge are w or 2w, which brackets the w that makes n edges typical.
    """
    odds = n / max(math.comb(p, 2) - n, 1e-9) if n else math.inf
    low, high = math.log(min(odds / 2, 1)), math.log(min(odds, 1))
    if n**1.5 * -math.expm1(high) > _MOST_WASTED_EDGES:
        return None
    if min(p, n) * widest_layer(p, n, math.exp(high)) ** 2 > _MOST_PRODUCTS:
        return None
    best, at = tables_for(p, n, math.exp(high)), high
    while (high - low) * math.sqrt(n) > 0.5:
        tried = at + (1 - _GOLDEN) * (low - at if at - low > high - at else high - at)
        other = tables_for(p, n, math.exp(tried))
        if _log_odds(other, n) < _log_odds(best, n):
            best, at, tried = other, tried, at
        low, high = (tried, high) if tried < at else (low, tried)
    return best


def _log_odds(tables: Tables, n: int) -> float:
    return tables.log_weight - n * math.log(tables.w)


def _log_layer_weights(p: int, w: float) -> Reals:
    """The logarithm of c_k, for k from 0 to p + 1."""
    return np.array([-math.lgamma(k + 1) - k * (k - 1) / 2 * math.log1p(w) for k in range(p + 2)])


def _reach(w: float, k: NDArray[np.int64]) -> Reals:
    """x_k: the chance that at least one of k vertices is a parent."""
    reach: Reals = -np.expm1(-k * math.log1p(w))
    return reach


def _ladder(bounds: Reals) -> Ladder:
    cells = 4 * len(bounds) + 256
    scale = cells / float(bounds[-1])
    # A little early, so that rounding cannot make a search begin past its answer.
    guide = bounds.searchsorted(np.arange(cells + 1) / scale * (1 - 1e-12))
    return Ladder(bounds, guide.astype(np.int32), scale)
