"""What a structure-learning function is given, in each of the forms that such functions take."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpdagkit.spec import Vertex
from cpdagkit.spec.protocol import strength


class Problem:
    """The distribution of an unknown DAG. An audit's vertices are 0 to p − 1, so each is its own column.

    >>> problem = Problem([0, 1], [[0, 1, []]], [[1, 0], [0, 4]])
    >>> problem.independent(1, 0), problem.data.shape, problem.data.var(axis=0, ddof=1).round(9).tolist()
    (True, (10000, 2), [1.0, 4.0])
    """

    def __init__(
        self,
        vertices: Iterable[Vertex],
        independences: Iterable[Sequence[Any]],
        covariance: Sequence[Sequence[float]],
    ) -> None:
        self.vertices = tuple(vertices)
        self._known = frozenset(self.vertices)
        self.independences = [(x, y, tuple(given)) for x, y, given in independences]
        self.covariance: NDArray[np.float64] = np.array(covariance, dtype=np.float64)
        # The function may well overwrite the matrix that it is given.
        self._covariance = self.covariance.copy()
        self._true = {(frozenset((x, y)), frozenset(given)) for x, y, given in self.independences}

    @classmethod
    def from_params(cls, params: Mapping[str, Any]) -> "Problem":
        """From the parameters of the protocol's method `learn`."""
        return cls(params["vertices"], params["independences"], params["covariance"])

    def independent(self, x: Vertex, y: Vertex, given: Iterable[Vertex] = ()) -> bool:
        """The test that is never wrong: whether the given vertices d-separate x and y."""
        pair, others = frozenset((x, y)), frozenset(given)
        if len(pair) < 2 or pair & others or not pair | others <= self._known:
            # A fault in the function under test. A ValueError would pass for its refusal of the input.
            wanted = f"they must differ, and be among {list(self.vertices)}"
            raise LookupError(f"there is no test of {x!r} and {y!r} given {list(others)}: {wanted}")
        return (pair, others) in self._true

    @property
    def sample_size(self) -> int:
        """The number of rows of `data`, at which the usual tests and scores see every dependence."""
        return strength(len(self.vertices)).rows

    @cached_property
    def data(self) -> NDArray[np.float64]:
        """A column for each vertex, with mean 0, whose sample covariance is `covariance` up to rounding."""
        return _white_noise(self.sample_size, len(self.vertices)) @ np.linalg.cholesky(self._covariance).T

    def __repr__(self) -> str:
        return f"<Problem with {len(self.vertices)} vertices and {len(self.independences)} independences>"


@cache
def _white_noise(rows: int, columns: int) -> NDArray[np.float64]:
    """Normal draws, adjusted so that their mean is 0 and their sample covariance is the identity."""
    draws = np.random.default_rng(0).standard_normal((rows, columns))
    orthonormal, _ = np.linalg.qr(draws - draws.mean(axis=0))
    return np.asarray(orthonormal * (rows - 1) ** 0.5, dtype=np.float64)
