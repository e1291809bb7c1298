"""The verification, cut into rungs: one claim of `verify` at one size."""

from collections.abc import Callable, Collection, Iterable
from contextlib import redirect_stdout
from functools import partial
from io import StringIO
from typing import Any, NamedTuple

from cpdagkit.verification.checker.enumeration import classes_on, skeleton_rows
from cpdagkit.verification.checker.skeletons import weighted_skeletons
from cpdagkit.verification.claims.batch import Batch
from cpdagkit.verification.claims.claim import Claim
from cpdagkit.verification.claims.graphs.whole import Graphs
from cpdagkit.verification.claims.oracles import Probe
from cpdagkit.verification.claims.samplers.moves import moves_of
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.runner.shards import Task, claims_of, failures, is_expected, setting_of

_MOVES = {"fast-moves", "fast-counts", "fast-results", "fast-crowded"}
_WHOLE = {"extension", "pdag-completion", "orientation", "characterisation"}
_SEEDED = {"fast-larger-runs", "fast-levels", "fast-recounts", "fast-larger-graphs", "fast-larger-crowded"}
_TOO_SLOW = {
    "fast-scattered",
    "fast-scattered-graphs",
    "fast-crowded",
    "fast-larger-graphs",
    "fast-larger-crowded",
}
_TOO_SLOW |= {"fast-recounts", "fast-degree-recounts"}

# Many cheap claims reach these modules without being able to see their faults.
MEANT_FOR: dict[str, tuple[str, ...]] = {
    "classes.arrowed_tree": ("public-count-extensions", "public-random-extension"),
    "classes.linear_extensions": ("public-count-extensions", "public-random-extension"),
    "classes.separation": ("public-find-open-path",),
    "graphs.conflicts": ("public-knowledge",),
    "classes.api": ("public-find-defect",),
    "classes.clique_tree": ("public-random-member",),
    "classes.members": ("public-class-size", "public-members"),
    "classes.witnesses": ("public-find-d",),
    "graphs.api": ("public-no-extension",),
    "graphs.witnesses": ("public-no-extension",),
    "operators.api": ("public-explain",),
    "operators.levels": ("fast-levels",),
    "operators.limits": ("fast-restricted",),
    "operators.perfect": ("fast-edge-limit", "fast-restricted"),
    "operators.staleness": ("fast-recounts",),
    "samplers.accelerated": ("fast-accelerated-step",),
    **dict.fromkeys(["graphs.closure", "graphs.extension", "runtime.rows"], ("fast-larger-graphs",)),
    **dict.fromkeys(["operators.crowded", "operators.supports"], ("fast-larger-crowded",)),
}


class Rung(NamedTuple):
    """A rung is climbed only in a forked process, since its subjects keep what the code has said."""

    name: str
    fails: Callable[[], bool]


def warm_up(probe: Probe, only: Collection[str] = ()) -> None:
    """Compile or load every kernel, or those that some claims need, so that no forked process has to."""
    list(failures(3, probe, only or _about_code(3)))
    moves_of(4), moves_of(5)


def plain_rungs(probe: Probe) -> list[Rung]:
    """What plain Python can afford."""
    small = _about_code(3) - _TOO_SLOW
    list(failures(2, probe, small))  # This loads the checker's kernels.
    return [*_as_verify(3, probe, small), *_one_labelling(4, probe, _MOVES | _WHOLE)]


def compiled_rungs(probe: Probe, only: Collection[str] = ()) -> list[Rung]:
    only = only or _about_code(4)
    return [
        *_as_verify(4, probe, only),
        *_as_verify(5, probe, _SEEDED.intersection(only)),
        *_one_labelling(5, probe, (_MOVES | _WHOLE).intersection(only)),
        *_one_labelling(6, probe, _MOVES.intersection(only)),
    ]


def deep_rungs(probe: Probe) -> list[Rung]:
    return [
        *compiled_rungs(probe),
        *_as_verify(5, probe, _about_code(5) - _SEEDED),
        *(rung for p in (6, 7, 8, 9) for rung in _as_verify(p, probe, {"fast-runs"})),
        *_one_labelling(6, probe, {"completion"}),
        *_one_labelling(7, probe, {*_MOVES, "completion"}),
    ]


def rung_of_test(test: str) -> Rung:
    """A test by its pytest id. It sees the real engine only."""
    import pytest

    def fails() -> bool:
        return pytest.main(["-x", "--tb=no", "-p", "no:cacheprovider", test]) != 0

    # Its imports and kernels take longer to load than it takes to run, so they are loaded once, here.
    with redirect_stdout(StringIO()):
        fails()
    return Rung(test, fails)


def _about_code(p: int) -> set[str]:
    claims = (claim for suite in SUITES for claim in claims_of(Task(p), suite) if is_expected(claim, p))
    return {c.id for c in claims if c.about != "mathematics" and not c.id.startswith("reference-")}


def _as_verify(p: int, probe: Probe, only: Collection[str]) -> list[Rung]:
    def fails(claim: str) -> bool:
        return next(failures(p, probe, [claim]), None) is not None

    return [Rung(f"{claim} at p = {p}", partial(fails, claim)) for claim in sorted(only)]


def _one_labelling(p: int, probe: Probe, only: Collection[str]) -> Iterable[Rung]:
    """Every graph on one labelling of each skeleton. The oracle's answers are worked out here, once."""

    def fails(claim: Claim[Any], subjects: list[Any]) -> bool:
        return any(claim.check(subject).failures for subject in subjects)

    task = Task(p, only=tuple(only))
    setting, codes = setting_of(task, probe), [code for code, _ in weighted_skeletons(p)]
    for suite in SUITES:
        if only and (claims := claims_of(task, suite)):
            parts = [skeleton_rows(p, codes[first : first + 8]) for first in range(0, len(codes), 8)]
            is_whole = suite.name == "graphs"
            subjects = [
                Graphs(setting, rows) if is_whole else Batch(setting, classes_on(rows)) for rows in parts
            ]
            for claim in claims:
                yield Rung(f"{claim.id} at p = {p}, one labelling", partial(fails, claim, subjects))
