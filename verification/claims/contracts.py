"""Claims on the public functions, which call them as a user does.

A `Contract` says what one function must answer on one graph. `claims_on` makes it a claim for each engine.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from importlib import import_module
from itertools import islice, permutations
from math import factorial
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from cpdagkit import fast, reference
from cpdagkit.spec import PDAG, GraphError
from cpdagkit.verification.checker.bulk import Integers, Mask, Rows
from cpdagkit.verification.checker.enumeration import keys, to_pdag
from cpdagkit.verification.claims.batch import Subject
from cpdagkit.verification.claims.claim import Claim, Example, Tally, total
from cpdagkit.verification.claims.oracles import beside

S = TypeVar("S", bound=Subject)
Masks = tuple[int, ...]

BOTH_ENGINES = ("fast", "reference")
_UP_TO = 5


class Case(Generic[S]):
    """One graph of a subject, put to one engine."""

    def __init__(self, subject: S, index: int, engine: str) -> None:
        self.subject, self.index, self.engine = subject, index, engine
        self.graph = named(subject.graphs[index])
        self.module = subject.once(_engine_under_test) if engine == "fast" else reference
        # The package's own functions lead to the real engines, and not to a copy with a fault.
        self.through_package = self.module in (fast, reference)
        self._last: tuple[str, tuple[object, ...], object] = ("", (), None)

    def ask(self, function: str, *arguments: object) -> Any:
        """What the function answers, or the `GraphError` that it raises. An iterator becomes a list."""
        # Looked up for each call, and by name since the package's functions lie in a layer above this one.
        offered = getattr(import_module("cpdagkit"), function, None) if self.through_package else None
        if offered and self.module is reference:
            offered = partial(offered, engine="reference")
        self._last = function, arguments, None
        try:
            answer = (offered or getattr(self.module, function))(*arguments)
            if isinstance(answer, Iterator):
                # No class has more DAGs than its vertices have orders, and a faulty listing may never end.
                answer = list(islice(answer, factorial(len(self.graph.vertices)) + 1))
        except GraphError as error:
            answer = error.with_traceback(None)
        self._last = function, arguments, answer
        return answer

    def fault(self, holds: Callable[["Case[S]"], bool]) -> str | None:
        """The last call that was made before the contract failed, or None if it holds."""
        try:
            if holds(self):
                return None
            outcome = f"gives {self._last[2]!r:.400}"
        except Exception as error:
            outcome = f"leads to {error!r:.400}"
        function, arguments, _ = self._last
        return f"with the {self.engine} engine, {function}({', '.join(map(repr, arguments))}) {outcome}"


def _engine_under_test(subject: Subject) -> Any:
    return beside(subject.setting.probe, ".")


def named(rows: Rows | Sequence[int]) -> PDAG:
    """The graph with its vertices named 1, 2, ..., p − 1, 0, so that no name is its position."""
    return _named(tuple(rows.tolist() if isinstance(rows, np.ndarray) else rows))


@lru_cache(2**13)
def _named(masks: Masks) -> PDAG:
    return to_pdag(masks, [*range(1, len(masks)), 0])


def is_graph(answer: object, rows: Rows | Sequence[int]) -> bool:
    """Whether the answer is this graph, with the vertices in the order in which they were given."""
    expected = named(rows)
    return isinstance(answer, PDAG) and answer == expected and answer.vertices == expected.vertices


class Share(NamedTuple):
    """Which graphs are tried from `start` vertices on. Below that size, all are."""

    start: int
    text: str
    choose: Callable[[Any], Mask]


def everything(subject: Subject) -> Mask:
    return np.ones(len(subject.graphs), np.bool_)


def shapes(one_in: int = 1, start: int = 5) -> Share:
    """One labelling of each unlabelled graph, and on five vertices only of about one in `one_in`."""

    def choose(subject: Subject) -> Mask:
        stride = one_in if subject.p == _UP_TO else 1
        scrambled = subject.once(_scrambled_keys)
        chosen = subject.once(_one_of_each_shape).copy()
        chosen[chosen] = scrambled[chosen] // 64 % stride == 0
        return chosen

    some = "every graph" if one_in == 1 else f"about one graph in {one_in}"
    if start < _UP_TO and one_in > 1:
        some = f"every graph, and on five vertices of about one in {one_in}"
    return Share(start, f"one labelling of {some}", choose)


def _scrambled(plain: Integers) -> Integers:
    """A fixed one-to-one scrambling of keys."""
    return (plain * 2654435761) & 0xFFFFFFFF


def _scrambled_keys(subject: Subject) -> Integers:
    return _scrambled(keys(subject.graphs))


@cache
def _relabellings(p: int) -> list[Integers]:
    """For each order of the vertices, what each mask in each row adds to the key of the relabelled graph."""
    members_of_mask = np.arange(1 << p)[:, None] >> np.arange(p) & 1
    new_places = (np.argsort(order) for order in permutations(range(p)))
    return [np.outer(1 << p * place, members_of_mask @ (1 << place)) for place in new_places]


def _one_of_each_shape(subject: Subject) -> Mask:
    """Of the labellings of a graph, choose the one whose scrambled key is least."""
    own, unbeaten = subject.once(_scrambled_keys), np.arange(len(subject.graphs))
    rows = subject.graphs.T
    for shares_of_key in _relabellings(subject.p):
        relabelled = np.add.reduce(list(map(np.take, shares_of_key, rows)))
        stays = own[unbeaten] <= _scrambled(relabelled)
        unbeaten, rows = unbeaten[stays], rows.compress(stays, axis=1)
    return np.isin(np.arange(len(own)), unbeaten)


@dataclass(frozen=True)
class Contract(Generic[S]):
    """What must hold of each graph `among` a subject's, and the share of them on which each engine is tried.

    A share of None is all of them. An engine that is not in `shares` does not offer the function.
    """

    name: str
    statement: str
    holds: Callable[[Case[S]], bool]
    shares: dict[str, Share | None]
    command: str | None = None
    among: Callable[[S], Mask] = everything
    cases_from: int = 1


def claims_on(*contracts: Contract[S]) -> list[Claim[S]]:
    """`public-NAME` for the fast engine, which is what users get, and `reference-NAME` for the other."""
    return [
        claim_on(
            f"{prefix}-{contract.name}",
            f"With the {engine} engine, {contract.statement}",
            [contract],
            [engine],
            contract.shares[engine],
            contract.among,
            command=contract.command if engine == "fast" else None,
            cases_from=contract.cases_from,
        )
        for prefix, engine in zip(("public", "reference"), BOTH_ENGINES, strict=True)
        for contract in contracts
        if engine in contract.shares
    ]


def claim_on(
    id: str,
    statement: str,
    contracts: Sequence[Contract[S]],
    engines: Sequence[str],
    share: Share | None = None,
    among: Callable[[S], Mask] = everything,
    **more: Any,
) -> Claim[S]:
    """A graph is one case, which fails if an engine breaks one of the contracts that speak of it."""

    def check(subject: S) -> Tally:
        chosen = among(subject)
        if share and subject.p >= share.start:
            chosen = chosen & share.choose(subject)
        faults: dict[int, str] = {}
        for contract in contracts:
            indices = np.flatnonzero(chosen & contract.among(subject)).tolist()
            for engine in engines:
                faults |= _faults(contract, engine, subject, indices) if engine in contract.shares else {}
        examples = (Example(tuple(subject.graphs[i].tolist()), (), note) for i, note in faults.items())
        return total([Tally(int(np.count_nonzero(chosen))), *(Tally(0, 1, found) for found in examples)])

    sample = share and (share.start, share.text)
    return Claim(id, statement, check, about="code", up_to=_UP_TO, sample=sample, **more)


def thorough(chapter: str, contracts: Sequence[Contract[S]]) -> Claim[S]:
    """What the default run has no time for."""
    statement = f"Both engines meet every claim on the public functions of {chapter}."
    return claim_on(f"thorough-{chapter}", statement, contracts, BOTH_ENGINES, shapes(), needs_reference=True)


def _faults(contract: Contract[S], engine: str, subject: S, indices: list[int]) -> dict[int, str]:
    known = subject.once(_verdicts).setdefault((contract.name, engine), {})
    for i in indices:
        if i not in known:
            known[i] = Case(subject, i, engine).fault(contract.holds)
    return {i: note for i in indices if (note := known[i])}


def _verdicts(subject: Subject) -> dict[tuple[str, str], dict[int, str | None]]:
    """Claims overlap, so each verdict is kept."""
    return {}
