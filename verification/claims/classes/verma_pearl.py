"""Verma and Pearl's theorem: the classes are the sets of d-separations."""

from collections.abc import Iterator
from math import comb

import numpy as np

from cpdagkit.verification.checker.bulk import Integers, Rows
from cpdagkit.verification.checker.enumeration import Classes
from cpdagkit.verification.claims.batch import over_graphs, owners
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally, total
from cpdagkit.verification.claims.classes.paths import MOST_VERTICES, open_given
from cpdagkit.verification.claims.classes.states import PUBLISHED_CLASSES
from cpdagkit.verification.claims.parts import all_classes


def _all_classes(setting: Setting, part: str) -> Iterator[Classes]:
    yield all_classes(setting.p)


def _number_the_separations(dags: Rows) -> Integers:
    """A number for each DAG. Two have the same one exactly when they have the same d-separations."""
    by_ends = np.split(open_given(dags), max(1, comb(dags.shape[1], 2)))
    not_separating = np.stack([np.bitwise_or.reduce(paths) for paths in by_ends], axis=1)
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in not_separating])


def _are_the_classes(classes: Classes) -> Tally:
    """A case is a distinct set of d-separations. It fails unless the DAGs that have it are one class."""
    p, of_class = classes.dags.shape[1], owners(classes.starts)
    of_set = _number_the_separations(classes.dags)
    _, first_dags = np.unique(of_set, return_index=True)
    its_class = of_class[first_dags]
    dags_with_it = np.bincount(of_set)
    those_in_its_class = np.bincount(of_set, of_class == its_class[of_set])
    whole_class = (dags_with_it == those_in_its_class) & (dags_with_it == np.diff(classes.starts)[its_class])
    note = "the DAGs that have its d-separations are not its class"
    found = over_graphs(classes.dags[first_dags], ~whole_class, note)
    if found.failures or found.cases == PUBLISHED_CLASSES[p - 1]:
        return found
    note = f"there are {found.cases:,} sets of d-separations, and {PUBLISHED_CLASSES[p - 1]:,} classes"
    return total([found, Tally(0, 1, Example((0,) * p, (), note))])


SEPARATIONS = Suite(
    "separations",
    lambda p: "every distinct set of d-separations of a labelled DAG",
    lambda p: ["all"],
    _all_classes,
    [
        Claim(
            "verma-pearl",
            "Two DAGs have the same d-separations exactly when they are in one class.",
            _are_the_classes,
            up_to=MOST_VERTICES,
        )
    ],
    judge="listed paths",
)
