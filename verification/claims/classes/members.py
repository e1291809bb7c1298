"""The DAGs of each class, against those that the enumeration listed."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from cpdagkit import reference
from cpdagkit.spec import PDAG
from cpdagkit.verification.checker.bulk import Mask
from cpdagkit.verification.checker.enumeration import to_rows
from cpdagkit.verification.claims.batch import Batch, over_graphs
from cpdagkit.verification.claims.claim import Claim, Setting, Suite, Tally
from cpdagkit.verification.claims.contracts import (
    BOTH_ENGINES,
    Case,
    Contract,
    Share,
    claim_on,
    claims_on,
    named,
    shapes,
    thorough,
)
from cpdagkit.verification.claims.parts import all_classes
from cpdagkit.verification.claims.uniformity import draws_uniformly

# The scripts of a class grow with the square of its size.
_MOST_DRAWN = 20


def _dags(case: Case[Batch]) -> list[PDAG]:
    return list(map(named, case.subject.classes.members(case.index)))


def _counts(case: Case[Batch]) -> bool:
    size = case.ask("class_size", case.graph)
    return type(size) is int and size == len(case.subject.classes.members(case.index))


def _lists(case: Case[Batch]) -> bool:
    listed = case.ask("members", case.graph)
    return isinstance(listed, list) and Counter(listed) == Counter(_dags(case))


def _small_shapes(batch: Batch) -> Mask:
    chosen: Mask = shapes().choose(batch) & (np.diff(batch.classes.starts) <= _MOST_DRAWN)
    return chosen


_CLASS_SIZE = Contract(
    "class-size",
    "class_size is the number of DAGs in the class.",
    _counts,
    {"fast": None, "reference": shapes(4)},
    "size",
)
_MEMBERS = Contract(
    "members",
    "members lists each DAG of the class once.",
    _lists,
    {"fast": shapes(), "reference": shapes(4)},
    "members",
)
_RANDOM_MEMBER = Contract[Batch](
    "random-member",
    "random_member gives each DAG of the class exactly the same chance, and a seed fixes the draw.",
    lambda case: draws_uniformly(case, "random_member", _dags(case)),
    {"fast": Share(5, f"one labelling of every class of at most {_MOST_DRAWN} DAGs", _small_shapes)},
)

CLAIMS = [
    *claims_on(_CLASS_SIZE, _MEMBERS, _RANDOM_MEMBER),
    claim_on(
        "members",
        "Both engines list and count the DAGs of each class.",
        [_CLASS_SIZE, _MEMBERS],
        BOTH_ENGINES,
        command="members",
        needs_reference=True,
    ),
    thorough("members", [_CLASS_SIZE, _MEMBERS, _RANDOM_MEMBER]),
]


def _the_setting(setting: Setting, part: str) -> Iterator[Setting]:
    yield setting


def _sorted(graphs: Iterable[PDAG]) -> list[list[int]]:
    return sorted(to_rows(graph).tolist() for graph in graphs)


def _same_classes(setting: Setting) -> Tally:
    classes = all_classes(setting.p)
    ours = {
        tuple(cpdag): sorted(classes.members(i).tolist()) for i, cpdag in enumerate(classes.cpdags.tolist())
    }
    theirs = {
        tuple(to_rows(reference.shared_graph(dags)).tolist()): _sorted(dags)
        for dags in reference.classes(range(setting.p))
    }
    either = sorted(ours.keys() | theirs.keys())
    wrong = np.array([ours.get(rows) != theirs.get(rows) for rows in either])
    return over_graphs(np.array(either, np.uint16), wrong)


LISTED_CLASSES = Suite(
    "classes",
    lambda p: "every labelled DAG",
    lambda p: ["all"],
    _the_setting,
    [
        Claim(
            "listed-classes",
            "The classes that are enumerated are those that the reference lists.",
            _same_classes,
            about="code",
            up_to=5,
            needs_reference=True,
        )
    ],
)
