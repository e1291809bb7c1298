"""How the suites that visit every skeleton cut them into parts."""

from collections.abc import Sequence
from math import comb

from cpdagkit.verification.checker.bulk import Rows
from cpdagkit.verification.checker.enumeration import MOST_LABELLED, Classes, classes_on, skeleton_rows
from cpdagkit.verification.checker.skeletons import weighted_skeletons


def parts(p: int) -> Sequence[str]:
    """Ranges of labelled skeletons, `first-last`, or one skeleton and its weight, `code_weight`."""
    if p > MOST_LABELLED:
        return [f"{code:x}_{weight}" for code, weight in weighted_skeletons(p)]
    count = 2 ** comb(p, 2)
    step = min(count, 256 if p == 6 else 32)
    return [f"{first:x}-{first + step - 1:x}" for first in range(0, count, step)]


def skeletons_of(p: int, part: str) -> Rows:
    first, _, last = part.partition("_")[0].partition("-")
    return skeleton_rows(p, range(int(first, 16), int(last or first, 16) + 1))


def weight_of(part: str) -> int:
    return int(part.partition("_")[2] or 1)


def scope(p: int) -> str:
    return "every labelled CPDAG" if p <= MOST_LABELLED else "every CPDAG on one labelling of each skeleton"


def all_classes(p: int) -> Classes:
    return classes_on(skeleton_rows(p, range(2 ** comb(p, 2))))
