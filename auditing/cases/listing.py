"""The cases of an audit, smallest first. They are the same for the same seed, whatever is audited."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.catalogue import (
    MOST_VERTICES,
    Labels,
    all_labellings,
    catalogue,
    catalogue_size,
    labellings,
)
from cpdagkit.auditing.cases.facts import Facts, TooLarge
from cpdagkit.auditing.cases.methods import ASKING, Asking, is_cpdag
from cpdagkit.auditing.cases.questions import Case, Question, labelled, questions_about
from cpdagkit.auditing.cases.random_cases import random_cases
from cpdagkit.spec import SettingError
from cpdagkit.spec.limits import whole_number
from cpdagkit.spec.protocol import OPT_IN_PARAMETERS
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
    asking = ASKING[method]

    def wanted(question: Question) -> bool:
        if not valid and not question.arguments and asking.takes(question.facts):
            # It is valid, and nothing need be listed to know that.
            return False
        return takes(offer, question) and can_answer(question) and question.valid == valid

    if not valid and (scope.valid_only or not asking.refuses):
        for _ in range(scope.ticks):
            tick()
        return
    only_dags = offer.inputs.get(method) == "dag" and method != "learn"
    # Cycles come late, so that hangs on them do not hide what happens on the invalid graphs that users meet.
    for cyclic in (None,) if valid else (False, True):
        for facts, draw in _listed(method, scope):
            if not cyclic:
                tick()
            if only_dags and facts.graph.undirected:
                continue
            if _is_sparing(asking, facts) and not asking.takes(facts):
                continue
            if cyclic is None or facts.is_cyclic == cyclic:
                yield from _labelled_cases(questions_about(method, facts), draw, wanted, scope)
    for index in range(scope.random):
        tick()
        yield from (case for case in random_cases(method, scope.seed, index) if wanted(case.question))


def takes(offer: Capabilities, question: Question) -> bool:
    """Whether the question is within what the subject says that it does."""
    if question.arguments and not _takes_arguments(offer, question):
        return False
    kind = offer.inputs.get(question.method, "pdag")
    if kind == "pdag" or question.method == "learn":
        return True
    if kind == "cpdag":
        return all(map(is_cpdag, question.graphs)) or (can_answer(question) and not question.valid)
    # To `compare`, a cycle is valid input, which code for DAGs would be right to refuse.
    if question.method == "compare":
        return all(facts.is_dag for facts in question.graphs)
    return not any(facts.graph.undirected for facts in question.graphs)


def _takes_arguments(offer: Capabilities, question: Question) -> bool:
    for key in question.arguments:
        if key in offer.omits or (key in OPT_IN_PARAMETERS and key not in offer.parameters):
            return False
    if question.method != "ges_apply":
        return True
    if type(question.arguments["operator"]).__name__ in offer.omits:
        return False
    return "valid" not in offer.omits or not question.valid or question.answer.valid


def can_answer(question: Question) -> bool:
    try:
        _ = question.valid
    except TooLarge:
        return False
    return True


def _is_sparing(asking: Asking, facts: Facts) -> bool:
    """Where a method gets only some labellings, it also gets only the graphs that it takes."""
    return asking.labellings is not None and len(facts.graph.vertices) > _EVERY_LABELLING


def _listed(method: str, scope: Scope) -> Iterator[tuple[Facts, int]]:
    """Every graph gets a random number, so that what a subject leaves out changes nothing for the rest."""
    for p in range(1, scope.vertices + 1):
        rng = Random(f"{scope.seed} {method} {p}")
        yield from ((facts, int(rng.random() * 2**32)) for facts in catalogue(p))


def _labelled_cases(
    questions: list[Question], draw: int, wanted: Callable[[Question], bool], scope: Scope
) -> Iterator[Case]:
    for index, question in enumerate(questions):
        if wanted(question):
            chosen = _labellings(question, draw, index, len(questions))
            for labels in [chosen[(draw + index) % len(chosen)]] if scope.one_labelling else chosen:
                yield labelled(question, labels)


def _labellings(question: Question, draw: int, index: int, questions: int) -> list[Labels]:
    """For the question at this index among those about its graph."""
    facts, p = question.facts, len(question.facts.graph.vertices)
    if p <= _EVERY_LABELLING:
        return labellings(facts)
    if not _in_every_labelling(question):
        rng, every = Random(draw + index), all_labellings(p)
        if (several := ASKING[question.method].labellings or 1) == 1 or not facts.is_cpdag:
            return [every[rng.randrange(len(every))]]
        return rng.sample(labellings(facts), min(several, len(labellings(facts))))
    if question.other is None:
        return labellings(facts)
    # The labellings are dealt out among the partners, so that each of both kinds has its turn.
    every = labellings(facts)
    return every[index::questions] or [every[index % len(every)]]


def _in_every_labelling(question: Question) -> bool:
    """Unless a method sets a number, it gets every labelled CPDAG, and every labelled DAG if it takes one."""
    asking = ASKING[question.method]
    if asking.labellings is not None or question.arguments.keys() - {"other"}:
        return False
    return (question.facts.is_dag and asking.takes is not is_cpdag) or question.facts.is_cpdag
