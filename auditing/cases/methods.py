"""One entry for each method: what it is asked, and its right answer. `judging/methods.py` has its twin."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any, TypeAlias

from cpdagkit.auditing.cases import answers, variants
from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.variants import Arguments, Variants
from cpdagkit.auditing.cases.wire import Wire, operator_list
from cpdagkit.spec import OPERATOR_TYPES
from cpdagkit.spec.operators import GES_TYPES

Pick: TypeAlias = Callable[[Facts, Random], Arguments | None]


@dataclass(frozen=True)
class Draws:
    """A stream of random cases. Where the reference is slow they are one in so many, and smaller."""

    pick: Pick
    one_in: int = 1
    most: int = 70
    few_lines: bool = False
    sizes: tuple[int, ...] = (6, 7, 6, 8, 4, 7, 9, 6, 10, 5, 7, 12, 6, 8, 16, 7, 9, 3, 8, 24)
    name: str = "random"


@dataclass(frozen=True)
class Asking:
    """How one method is asked."""

    # Whether a graph is valid input.
    takes: Callable[[Facts], bool]
    variants: Callable[[Facts], Variants]
    # From the facts and the arguments to the answer. It raises a GraphError for invalid arguments.
    solve: Callable[..., Any]
    write: Callable[[Any, Wire], dict[str, Any]]
    draws: tuple[Draws, ...]
    # Whether `solve` lists DAGs, and so may find too many.
    lists: bool = False
    # Above four vertices, how many labellings a CPDAG has. With None, DAGs and CPDAGs have them all.
    labellings: int | None = None
    # Whether any of its cases is invalid.
    refuses: bool = True


def is_graph(_: Facts) -> bool:
    return True


def is_extendable(facts: Facts) -> bool:
    return facts.is_extendable


def is_cpdag(facts: Facts) -> bool:
    return facts.is_cpdag


def _among(listed: Callable[[Facts], Variants], often_plain: bool = True) -> Pick:
    """Any of the variants. With `often_plain`, half the time the first, which has no arguments."""

    def pick(facts: Facts, rng: Random) -> Arguments | None:
        if not (choices := list(listed(facts))):
            return None
        return choices[0] if rng.random() < 0.5 and often_plain else rng.choice(choices)

    return pick


_PLAIN = _among(variants.plain)
_LISTABLE = partial(Draws, one_in=2, most=12, few_lines=True)


def _listing(key: str, takes: Callable[[Facts], bool], labellings: int | None = None) -> Asking:
    """The members of a class are the extensions of its CPDAG."""
    write, draws = partial(answers.write_dags, key), (_LISTABLE(_among(variants.list_limits)),)
    return Asking(takes, variants.list_limits, answers.dags, write, draws, lists=True, labellings=labellings)


def _counting(key: str, takes: Callable[[Facts], bool], labellings: int | None = None) -> Asking:
    write, draws = partial(answers.write_count, key), (_LISTABLE(_PLAIN),)
    return Asking(takes, variants.plain, answers.size, write, draws, lists=True, labellings=labellings)


ASKING: dict[str, Asking] = {
    "complete": Asking(
        is_extendable, variants.plain, lambda facts: facts.cpdag, answers.write_graph, (Draws(_PLAIN),)
    ),
    "extend": Asking(
        is_extendable, variants.plain, lambda facts: facts.extension, answers.write_graph, (Draws(_PLAIN),)
    ),
    "orient": Asking(
        is_extendable,
        variants.all_knowledge,
        answers.orientation,
        answers.write_graph,
        (
            Draws(_among(variants.requirements)),
            Draws(_among(variants.knowledge, often_plain=False), one_in=2, most=16, name="knowledge"),
        ),
    ),
    "check": Asking(
        is_graph, variants.plain, is_cpdag, lambda yes, _: {"cpdag": yes}, (Draws(_PLAIN),), refuses=False
    ),
    "equivalent": Asking(
        is_extendable,
        variants.partners,
        answers.equivalence,
        lambda yes, _: {"equivalent": yes},
        (Draws(_among(variants.partners, often_plain=False)),),
    ),
    "moves": Asking(
        is_cpdag,
        variants.edge_limits,
        answers.moves,
        lambda operators, wire: operator_list(wire.operators(operators), OPERATOR_TYPES),
        (Draws(_among(variants.edge_limits), one_in=4, most=8),),
    ),
    "apply": Asking(
        is_cpdag,
        variants.applications,
        Facts.explain,
        answers.write_verdict,
        (Draws(_among(variants.applications, often_plain=False), most=10),),
    ),
    "size": _counting("size", is_cpdag),
    "members": _listing("members", is_cpdag),
    "extensions": _listing("extensions", is_extendable, labellings=1),
    "count_extensions": _counting("count", is_extendable, labellings=1),
    "compare": Asking(
        is_graph,
        variants.listed_truths,
        answers.comparison,
        answers.write_comparison,
        (Draws(_among(variants.truths, often_plain=False)),),
        labellings=1,
        refuses=False,
    ),
    "separated": Asking(
        is_extendable,
        variants.separations,
        answers.open_path,
        answers.write_separation,
        (Draws(variants.random_separation, most=12, few_lines=True),),
        labellings=1,
    ),
    "ges_moves": Asking(
        is_cpdag,
        variants.plain,
        answers.ges_moves,
        lambda operators, wire: operator_list(wire.operators(operators), GES_TYPES),
        (Draws(_PLAIN, one_in=4, most=7, few_lines=True),),
        lists=True,
        labellings=8,
    ),
    "ges_apply": Asking(
        is_cpdag,
        variants.ges_applications,
        answers.ges_verdict,
        answers.write_verdict,
        (Draws(_among(variants.ges_applications, often_plain=False), one_in=2, most=7, few_lines=True),),
        labellings=1,
    ),
    "learn": Asking(
        is_cpdag,
        variants.problems,
        lambda facts, **_: facts.cpdag,
        answers.write_graph,
        (Draws(_among(variants.problems), one_in=2, most=8, sizes=(6, 7, 6, 7, 6, 8)),),
        labellings=8,
        refuses=False,
    ),
}
