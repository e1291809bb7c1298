"""The cases of an audit, smallest first. They are the same for the same seed, whatever is audited."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.catalogue import (
    MOST_VERTICES,
    all_labellings,
    catalogue,
    catalogue_size,
    labellings,
)
from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.questions import Case, Question, TooLarge, labelled
from cpdagkit.auditing.cases.random_cases import random_case
from cpdagkit.auditing.cases.variants import CPDAG_METHODS, questions_about
from cpdagkit.spec import SettingError
from cpdagkit.spec.limits import whole_number
from cpdagkit.spec.rules import implements

_EVERY_LABELLING = 4
_MOST_RANDOM = 1_000_000


@dataclass(frozen=True)
class Scope:
    """Everything up to `vertices`, and then `random` seeded random cases for each method.

    With `one_labelling`, a listed question is asked under one labelling. With `valid_only`, no input is sent
    that should be refused. Each leaves a subset of the cases, so a file of known failures still applies.
    """

    vertices: int = 5
    random: int = 200
    seed: int = 0
    one_labelling: bool = False
    valid_only: bool = False

    def __post_init__(self) -> None:
        whole_number("the seed", self.seed)
        if whole_number("the number of vertices", self.vertices, 1) > MOST_VERTICES:
            raise SettingError(
                f"every graph is listed for at most {MOST_VERTICES} vertices, not {self.vertices}: "
                "raise the number of random cases to try more large graphs"
            )
        if whole_number("the number of random cases", self.random) > _MOST_RANDOM:
            raise SettingError(f"at most {_MOST_RANDOM:,} random cases can be asked for, not {self.random:,}")

    @property
    def ticks(self) -> int:
        """How often `cases` calls `tick`."""
        return sum(map(catalogue_size, range(1, self.vertices + 1))) + self.random


@implements("audit-cases")
def cases(
    method: str, scope: Scope, offer: Capabilities, valid: bool, tick: Callable[[], None]
) -> Iterator[Case]:
    """The cases with valid input, or those with invalid input, that a subject with this offer can take."""

    def wanted(question: Question) -> bool:
        return takes(offer, question) and question.valid == valid

    if scope.valid_only and not valid:
        for _ in range(scope.ticks):
            tick()
        return
    # Cycles come late, so that hangs on them do not hide what happens on the invalid graphs that users meet.
    for cyclic in (None,) if valid else (False, True):
        for facts, draw in _listed(method, scope):
            if not cyclic:
                tick()
            if offer.inputs.get(method) == "dag" and facts.graph.undirected:
                continue
            if cyclic is None or facts.is_cyclic == cyclic:
                yield from _labelled_cases(facts, questions_about(method, facts), draw, wanted, scope)
    for index in range(scope.random):
        tick()
        case = random_case(method, scope.seed, index)
        if case is not None and can_answer(case.question) and wanted(case.question):
            yield case


def takes(offer: Capabilities, question: Question) -> bool:
    """Whether the question is within what the subject says that it does."""
    if any(getattr(question, name, None) is not None for name in offer.omits):
        return False
    kind = offer.inputs.get(question.method, "pdag")
    graphs = [question.facts] if question.other is None else [question.facts, question.other]
    if kind == "dag":
        return not any(facts.graph.undirected for facts in graphs)
    return kind == "pdag" or not question.valid or all(facts.is_cpdag for facts in graphs)


def can_answer(question: Question) -> bool:
    try:
        _ = question.valid
    except TooLarge:
        return False
    return True


def _listed(method: str, scope: Scope) -> Iterator[tuple[Facts, int]]:
    """Every graph gets a random number, so that what a subject leaves out changes nothing for the rest."""
    for p in range(1, scope.vertices + 1):
        rng = Random(f"{scope.seed} {method} {p}")
        yield from ((facts, int(rng.random() * 2**32)) for facts in catalogue(p))


def _labelled_cases(
    facts: Facts, questions: list[Question], draw: int, wanted: Callable[[Question], bool], scope: Scope
) -> Iterator[Case]:
    p = len(facts.graph.vertices)
    for index, question in enumerate(questions):
        if not wanted(question):
            continue
        if p <= _EVERY_LABELLING:
            chosen = labellings(facts)
        elif not _in_every_labelling(question):
            chosen = [all_labellings(p)[Random(draw + index).randrange(len(all_labellings(p)))]]
        elif question.other is None:
            chosen = labellings(facts)
        else:
            # The labellings are dealt out among the partners, so that each of both kinds has its turn.
            every = labellings(facts)
            chosen = every[index :: len(questions)] or [every[index % len(every)]]
        for labels in [chosen[(draw + index) % len(chosen)]] if scope.one_labelling else chosen:
            yield labelled(question, labels)


def _in_every_labelling(question: Question) -> bool:
    """Every labelled CPDAG goes to every method, and every labelled DAG to those that take one."""
    if any(
        value is not None
        for value in (question.require, question.operator, question.max_edges, question.limit)
    ):
        return False
    return question.facts.is_cpdag or (question.facts.is_dag and question.method not in CPDAG_METHODS)
