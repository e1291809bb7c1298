"""Statistics that are computed in Python, on the states that thinning keeps."""

import math
from collections.abc import Callable, Mapping
from numbers import Real
from typing import TypeAlias

import numpy as np

from cpdagkit.sampling.tally import LARGEST_VALUE
from cpdagkit.spec import PDAG, SettingError
from cpdagkit.spec.names import show
from cpdagkit.spec.samplers import STATISTICS

Function: TypeAlias = Callable[[PDAG], float]
CLASS_SIZE = ("class_size", "log10_class_size")


class Measures:
    """The caller's functions, and the class size if `count_members` is given."""

    def __init__(
        self,
        functions: Mapping[str, Function] | None = None,
        count_members: Callable[[PDAG], int] | None = None,
    ) -> None:
        self._functions = _checked(functions, STATISTICS + (CLASS_SIZE if count_members else ()))
        self._count_members = count_members
        self.has_class_size = count_members is not None
        self._last: tuple[PDAG | None, int] = (None, 0)
        self.names = (*(CLASS_SIZE if count_members else ()), *self._functions)

    def __call__(self, graph: PDAG) -> list[float]:
        values = [_number(name, function(graph)) for name, function in self._functions.items()]
        if self._count_members is None:
            return values
        # A uniform chain mostly stays where it is.
        if graph != self._last[0]:
            self._last = graph, self._count_members(graph)
        size = self._last[1]
        return [float(min(size, LARGEST_VALUE)), math.log10(size), *values]


def _checked(functions: Mapping[str, Function] | None, taken: tuple[str, ...]) -> dict[str, Function]:
    if functions is None:
        return {}
    if not isinstance(functions, Mapping):
        raise SettingError('functions must map names to functions of a graph, as in {"name": function}')
    for name, function in functions.items():
        if not isinstance(name, str) or not callable(function):
            raise SettingError(f"functions must map text to functions, not {name!r:.60} to {function!r:.60}")
        if name in taken:
            raise SettingError(f"{name} is a built-in statistic: give your function another name")
    return dict(functions)


def _number(name: str, value: object) -> float:
    if isinstance(value, np.bool_):
        return float(value)
    if not isinstance(value, Real):
        raise SettingError(f"the function {show(name)} must return a number, not {type(value).__name__}")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not abs(number) <= LARGEST_VALUE:
        raise SettingError(
            f"the function {show(name)} returned {number}: it must be finite and within ±{LARGEST_VALUE:g}. "
            "For a huge value, return its logarithm"
        )
    return number
