"""Claims, each stated once as data plus a check, and the suites that supply their cases.

A suite cuts its cases into parts, which run independently as shards. For each part it makes subjects, and the
check of each of its claims turns a subject into a `Tally`. `table` lists the suites.

- A claim about each CPDAG or operator, at every size, is a `Claim[Batch]` in the table's `states` suite.
- A claim about something else, such as a whole space, comes with a `Suite` of its own.

A check must be deterministic, and must reach the code under test only through `Setting.probe`, or for
a public function through `contracts.Case`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeVar

from cpdagkit.verification.claims.oracles import Oracle, Probe

T = TypeVar("T")
Figures = Mapping[str, int]


@dataclass(frozen=True)
class Setting:
    """The size, what says which answers are right, and the code under test."""

    p: int
    oracle: Oracle
    probe: Probe


class Example(NamedTuple):
    """A failing case: a graph as masks, an operator as (type, x, y, z) if any, and what went wrong."""

    graph: tuple[int, ...]
    operator: tuple[int, ...] = ()
    note: str = ""
    max_edges: int | None = None


class Tally(NamedTuple):
    """How many cases were tried, how many failed, and a smallest one that did. All unweighted."""

    cases: int
    failures: int = 0
    example: Example | None = None


@dataclass(frozen=True)
class Claim(Generic[T]):
    """One statement. Its id is the name of a rule in the specification."""

    id: str
    statement: str
    check: Callable[[T], Tally]
    # Mathematics does not depend on labels, so one labelling settles it for all. Code may.
    about: Literal["mathematics", "code", "both"] = "mathematics"
    # From this size on, having no cases is a failure.
    cases_from: int = 1
    # A statement known to be false must hold below this size, and fail from it on.
    fails_from: int | None = None
    up_to: int = 9
    # Whether it runs only with the reference as the oracle.
    needs_reference: bool = False
    # The size from which it tries only some of the cases, and which ones.
    sample: tuple[int, str] | None = None
    # The command that shows a counterexample with no operator, such as "moves".
    command: str | None = None
    # For a claim about totals: given p and the figures of the whole run, what is wrong with them, or None.
    total: Callable[[int, Figures], str | None] | None = None


@dataclass(frozen=True)
class Suite(Generic[T]):
    """Claims that share their cases. The names of parts are short, and safe in a file name."""

    name: str
    # What the cases are at size p, such as "every labelled CPDAG".
    scope: Callable[[int], str]
    parts: Callable[[int], Sequence[str]]
    subjects: Callable[[Setting, str], Iterable[T]]
    claims: Sequence[Claim[T]]
    # Whether the setting's oracle says what is right. If not, `judge` names what does.
    judge: str | None = None
    # How many labelled cases each case of a part stands for.
    weight: Callable[[str], int] = lambda part: 1
    # Counts to add up over the run, and bytes for the shard's digest.
    figures: Callable[[T], Figures] = lambda subject: {}
    record: Callable[[T], Iterable[bytes]] = lambda subject: ()


def total(tallies: Iterable[Tally]) -> Tally:
    """The sum of tallies, with the smallest of their examples."""
    listed = list(tallies)
    return Tally(
        sum(int(tally.cases) for tally in listed),
        sum(int(tally.failures) for tally in listed),
        min((tally.example for tally in listed if tally.example is not None), key=_size, default=None),
    )


def _size(example: Example) -> tuple[int, int, str]:
    """Fewest vertices in use, then fewest edges. The text breaks ties, so that order plays no part."""
    masks = [int(mask) for mask in example.graph]
    edges = {frozenset((a, b)) for a, mask in enumerate(masks) for b in range(16) if mask >> b & 1}
    return len(frozenset().union(*edges)), len(edges), repr(example)
