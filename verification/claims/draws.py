"""The exact distribution of a function that draws from a `random.Random`, by running it on every script."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, MutableSequence, Sequence
from fractions import Fraction
from math import factorial, prod
from typing import Any, NoReturn

_MOST_CHOICES = 16


class _ThirdTry(BaseException):
    """Ends a run. No handler in the code under test may catch it."""


class Scripted(random.Random):
    """Makes the choices given, and after them the first of each. `bounds` has how many each one had."""

    def __init__(self, choices: list[int]) -> None:
        self._script, self.bounds = choices, list[int]()
        self._tries: list[object] = []

    def _choose(self, bound: int) -> int:
        if len(self.bounds) == _MOST_CHOICES:
            raise RuntimeError("it draws again and again")
        if len(self.bounds) == len(self._script):
            self._script.append(0)
        self.bounds.append(bound)
        return self._script[len(self.bounds) - 1]

    def choice(self, options: Any) -> Any:
        self._tries = []
        return options[self._choose(len(options))]

    def randrange(self, *limits: Any) -> Any:
        return self.choice(range(*limits))

    def shuffle(self, items: MutableSequence[Any]) -> None:
        """Shuffling one list twice in a row is trying again, after an order that was barred."""
        self._tries = [*(earlier for earlier in self._tries if earlier is items), items]
        if len(self._tries) == 3:
            raise _ThirdTry
        rank = self._choose(factorial(len(items)))
        for last in range(len(items) - 1, 0, -1):
            rank, other = divmod(rank, last + 1)
            items[last], items[other] = items[other], items[last]

    def random(self, *_: object) -> NoReturn:
        raise RuntimeError("it draws in a way that has no script")

    getrandbits = random


def distribution(draw: Callable[[Scripted], Hashable]) -> dict[Hashable, Fraction]:
    """The chance of each outcome. A third try is taken to go as the second, so it shares out its chance."""
    runs: list[tuple[Hashable, tuple[int, ...], Sequence[int]]] = []
    barred: Counter[tuple[int, ...]] = Counter()
    choices: list[int] | None = []
    while choices is not None:
        source = Scripted(choices)
        try:
            runs.append((draw(source), tuple(choices), source.bounds))
        except _ThirdTry:
            barred[tuple(choices[:-1])] += 1
        choices = _next_script(choices, source.bounds)
    chances: dict[Hashable, Fraction] = defaultdict(Fraction)
    for outcome, made, bounds in runs:
        chances[outcome] += Fraction(1, prod(bound - barred[made[:k]] for k, bound in enumerate(bounds)))
    return chances


def _next_script(choices: list[int], bounds: list[int]) -> list[int] | None:
    """Count up like an odometer."""
    for k in reversed(range(len(bounds))):
        if choices[k] + 1 < bounds[k]:
            return [*choices[:k], choices[k] + 1]
    return None
