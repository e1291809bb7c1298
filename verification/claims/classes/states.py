"""The suite that visits every CPDAG, and the figures that it counts."""

from collections.abc import Iterator
from functools import cache
from math import comb

import numpy as np

from cpdagkit.spec import OPERATOR_TYPES
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.enumeration import Classes, classes_on
from cpdagkit.verification.checker.operators import REMOVE_V
from cpdagkit.verification.claims.batch import Batch, over_graphs, owners
from cpdagkit.verification.claims.claim import Claim, Figures, Setting, Suite, Tally
from cpdagkit.verification.claims.parts import parts, scope, skeletons_of, weight_of

# Gillispie and Perlman's counts for p = 1 to 9. They are compared with, and never reported as results.
PUBLISHED_CLASSES = (1, 2, 11, 185, 8782, 1067825, 312510571, 212133402500, 326266056291213)

_BATCH = 2048


def states_suite(*claims: Claim[Batch]) -> Suite[Batch]:
    return Suite("states", scope, parts, _batches, claims, None, weight_of, _figures, _record)


def _batches(setting: Setting, part: str) -> Iterator[Batch]:
    cpdags, dags, all_starts = classes_on(skeletons_of(setting.p, part))
    for first in range(0, len(cpdags), _BATCH):
        starts = all_starts[first : first + _BATCH + 1]
        members = dags[starts[0] : starts[-1]]
        batch = Batch(setting, Classes(cpdags[first : first + _BATCH], members, starts - starts[0]))
        yield batch
        batch.forget()


def _figures(batch: Batch) -> Figures:
    sizes, classes = np.unique(np.diff(batch.classes.starts), return_counts=True)
    counts = {
        "classes": len(batch.graphs),
        "dags": len(batch.classes.dags),
        "edges": batch.edges.sum(),
        "v_structures": np.count_nonzero(batch.kind == REMOVE_V),
        "candidates": len(batch.operators),
        **{f"size {size}": count for size, count in zip(sizes, classes, strict=True)},
    }
    for index, kind in enumerate(OPERATOR_TYPES):
        of_kind = batch.kind == index
        counts[f"moves {kind.__name__}"] = np.count_nonzero(batch.perfect & of_kind)
        counts[f"valid {kind.__name__}"] = np.count_nonzero(batch.valid & of_kind)
    return counts


def _record(batch: Batch) -> list[bytes]:
    return [
        batch.graphs.astype("<u2").tobytes(),
        batch.flags.tobytes(),
        batch.results.astype("<u2").tobytes(),
    ]


def _are_cpdags(batch: Batch) -> Tally:
    return over_graphs(batch.graphs, ~bulk.is_essential(batch.graphs), "it fails the characterisation")


@cache
def _dags(p: int) -> int:
    """Robinson's recurrence for the number of labelled DAGs."""
    terms = ((-1) ** (k + 1) * comb(p, k) * 2 ** (k * (p - k)) * _dags(p - k) for k in range(1, p + 1))
    return sum(terms) if p else 1


def _miscount(p: int, figures: Figures) -> str | None:
    for what, expected in (("classes", PUBLISHED_CLASSES[p - 1]), ("dags", _dags(p))):
        if figures.get(what, 0) != expected:
            return f"{figures.get(what, 0):,} {what} were listed, and there are {expected:,}"
    return None


def _completion(batch: Batch) -> Tally:
    cpdags, dags, starts = batch.classes
    shared = cpdags.take(owners(starts), axis=0)
    right = bulk.same(batch.setting.oracle.complete(dags).completion, shared)
    right &= bulk.same(batch.setting.probe.whole(dags).completion, shared)
    return over_graphs(dags, ~right)


CLAIMS: list[Claim[Batch]] = [
    Claim(
        "count",
        "The classes listed meet the characterisation, and they and their DAGs are as many as published.",
        _are_cpdags,
        command="check",
        total=_miscount,
    ),
    Claim(
        "completion",
        "Completing a DAG gives the arrows that all the DAGs of its class share.",
        _completion,
        about="code",
        command="complete",
    ),
]
