"""The verification, cut into rungs of growing cost. Every check is a claim that `verify` runs."""

import copy
from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple

from cpdagkit.verification.checker.enumeration import classes_on, skeleton_rows
from cpdagkit.verification.checker.skeletons import weighted_skeletons
from cpdagkit.verification.claims.batch import Batch
from cpdagkit.verification.claims.claim import Claim
from cpdagkit.verification.claims.graphs.whole import Graphs
from cpdagkit.verification.claims.oracles import Probe
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.runner.shards import Task, claims_of, failures, setting_of

_MOVES = {"fast-moves", "fast-counts", "fast-results"}
_WHOLE = {"extension", "pdag-completion", "orientation", "characterisation"}
_REASONS = {"fast-required", "fast-witnesses"}


class Rung(NamedTuple):
    """`failing` yields the ids of the claims that fail, as they are found."""

    p: int
    failing: Callable[[], Iterator[str]]


def first_rungs(probe: Probe) -> list[Rung]:
    """What plain Python can afford."""
    return [
        _as_verify(2, probe, _about_code(2) - {"fast-scattered"}),
        _as_verify(3, probe, _about_code(3) - {"fast-scattered"}),
        _one_labelling(4, probe, _MOVES | _WHOLE),
        _one_labelling(5, probe, _MOVES),
    ]


def middle_rungs(probe: Probe) -> list[Rung]:
    return [
        _as_verify(4, probe, _about_code(4) - _REASONS),
        _one_labelling(5, probe, _WHOLE),
        _one_labelling(6, probe, _MOVES),
    ]


def last_rungs(probe: Probe) -> list[Rung]:
    return [
        *(_as_verify(p, probe, {"fast-runs"}) for p in (6, 7, 8, 9)),
        _one_labelling(6, probe, {"completion"}),
        _as_verify(4, probe, {"fast-witnesses"}),
        _as_verify(5, probe, _MOVES | _WHOLE),
        _one_labelling(7, probe, {*_MOVES, "completion"}),
        _as_verify(4, probe, {"fast-required"}),
        _as_verify(5, probe, _about_code(5) - _MOVES - _WHOLE),
    ]


def _about_code(p: int) -> set[str]:
    return {
        claim.id for suite in SUITES for claim in claims_of(Task(p), suite) if claim.about != "mathematics"
    }


def _as_verify(p: int, probe: Probe, only: Collection[str]) -> Rung:
    return Rung(p, lambda: (name for name, _ in failures(p, probe, only)))


def _one_labelling(p: int, probe: Probe, only: Collection[str]) -> Rung:
    """Every graph on one labelling of each skeleton. The oracle's answers are worked out here, once."""
    task = Task(p, only=tuple(only))
    setting, codes = setting_of(task, probe), [code for code, _ in weighted_skeletons(p)]
    work: list[tuple[Any, list[Claim[Any]]]] = []
    for suite in SUITES:
        if claims := claims_of(task, suite):
            for first in range(0, len(codes), 16):
                rows = skeleton_rows(p, codes[first : first + 16])
                subject = (
                    Graphs(setting, rows) if suite.name == "graphs" else Batch(setting, classes_on(rows))
                )
                work.append((subject, claims))

    def failing() -> Iterator[str]:
        for subject, claims in work:
            # A subject keeps what the probe has said, and that must not pass from one mutant to the next.
            fresh = copy.copy(subject)
            vars(fresh).update(
                {name: dict(kept) for name, kept in vars(subject).items() if type(kept) is dict}
            )
            yield from (claim.id for claim in claims if claim.check(fresh).failures)

    return Rung(p, failing)
