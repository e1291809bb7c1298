"""A covariance in which every dependence of a DAG is strong, and which is the same on every machine.

It is that of a linear model, whose weights are found by hill climbing. They are multiples of 1/4, so the
covariance is exact in floating point. The search uses only the four operations that IEEE 754 rounds in one
way, a number at a time: no matrix product, whose order of summation varies from one machine to another.
"""

from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cpdagkit.auditing.cases.independences import Independence
from cpdagkit.reference.graphs.paths import topological_order
from cpdagkit.spec import PDAG
from cpdagkit.spec.protocol import strength

_Floats: TypeAlias = NDArray[np.float64]

_WEIGHTS = (-1.5, -1.25, -1.0, -0.75, -0.5, 0.5, 0.75, 1.0, 1.25, 1.5)
_NOISES = (0.5, 1.0, 1.5, 2.0)
_AT_ONCE = 16
_ROUNDS = 40
# A squared partial correlation below this is zero but for rounding.
_ZERO = 1e-16


def faithful_covariance(dag: PDAG, independences: Iterable[Independence]) -> list[list[float]] | None:
    """In the order of the DAG's vertices, or None if the search does not reach the strength promised."""
    p = len(dag.vertices)
    independent = _marked(dag, independences)
    dependent = _tests(p) & ~independent
    menus = [_WEIGHTS] * len(dag.directed) + [_NOISES] * p
    rng = Random(0)
    models = [[_pick(menu, rng) for menu in menus] for _ in range(_AT_ONCE)]
    for _ in range(_ROUNDS):
        covariances = _covariances(dag, np.array(models))
        squares = _squared_partial_correlations(covariances)
        weakest = squares[:, dependent].min(axis=1, initial=1.0)
        best = int(weakest.argmax())
        if weakest[best] >= strength(p).correlation ** 2:
            if squares[best, independent].max(initial=0.0) > _ZERO:
                raise AssertionError(f"a d-separation of {dag} is not an independence of its model")
            # Adding zero turns −0.0, which JSON spells differently, into 0.0.
            return [[float(entry) + 0.0 for entry in row] for row in covariances[best]]
        models = [_varied(models[best], menus, rng) for _ in range(_AT_ONCE)]
    return None


def _pick(menu: Sequence[float], rng: Random) -> float:
    """Only `random` is promised to give the same numbers in every version of Python."""
    return menu[int(rng.random() * len(menu))]


def _varied(model: list[float], menus: Sequence[Sequence[float]], rng: Random) -> list[float]:
    varied = list(model)
    for _ in range(2):
        place = int(rng.random() * len(menus))
        varied[place] = _pick(menus[place], rng)
    return varied


def _tests(p: int) -> NDArray[np.bool_]:
    """Entry [s, i, j] says whether i < j, and both are outside the set whose bits are those of s."""
    outside = (np.arange(2**p)[:, None] >> np.arange(p) & 1) == 0
    return np.asarray(outside[:, :, None] & outside[:, None, :] & (np.arange(p)[:, None] < np.arange(p)))


def _marked(dag: PDAG, independences: Iterable[Independence]) -> NDArray[np.bool_]:
    p = len(dag.vertices)
    marked = np.zeros((2**p, p, p), dtype=np.bool_)
    for x, y, given in independences:
        i, j = sorted((dag.position(x), dag.position(y)))
        marked[sum(1 << dag.position(v) for v in given), i, j] = True
    return marked


def _covariances(dag: PDAG, models: _Floats) -> _Floats:
    """A model is the weight of each arrow, and then the variance of each vertex's own noise."""
    p = len(dag.vertices)
    covariances, noises = np.zeros((len(models), p, p)), models[:, len(dag.directed) :]
    for vertex in topological_order(dag):
        y = dag.position(vertex)
        terms = [(dag.position(a), models[:, k]) for k, (a, b) in enumerate(dag.directed) if b == vertex]
        for x, weight in terms:
            covariances[:, y] += weight[:, None] * covariances[:, x]
        covariances[:, :, y] = covariances[:, y]
        covariances[:, y, y] = noises[:, y] + sum(weight * covariances[:, y, x] for x, weight in terms)
    return covariances


def _squared_partial_correlations(covariances: _Floats) -> _Floats:
    """For each model, indexed as `_tests` is. Each vertex in turn doubles the sets that are given."""
    partial = covariances[:, None]
    for k in range(covariances.shape[1]):
        row = partial[:, :, k]
        explained = row[..., :, None] * (row / row[..., k, None])[..., None, :]
        partial = np.concatenate([partial, partial - explained], axis=1)
    variances = np.diagonal(partial, axis1=2, axis2=3)
    # A vertex that is given has no variance left, and its entries are never read.
    with np.errstate(all="ignore"):
        return np.asarray(partial * partial / (variances[..., :, None] * variances[..., None, :]))
