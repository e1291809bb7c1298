"""The GES operators: their conditions and the kernels, against the change of one arrow of every member."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cpdagkit.fast import probe
from cpdagkit.spec.graphs import Vertex
from cpdagkit.spec.operators import GES_TYPES, GESOperator
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Mask
from cpdagkit.verification.checker.enumeration import Classes, classes_on, keys
from cpdagkit.verification.checker.ges import (
    AMBIGUOUS,
    CHANGES,
    CLIQUE,
    CONDITIONS,
    DELETE,
    INSERT,
    MOST_VERTICES,
    PATHS,
    TURN,
    UNDONE,
    VALID,
)
from cpdagkit.verification.claims.batch import Subject, graph_sizes, has_flag, over_graphs, owners
from cpdagkit.verification.claims.claim import Claim, Example, Figures, Setting, Suite, Tally, total
from cpdagkit.verification.claims.parts import parts, scope, skeletons_of, weight_of

# Computed by a separate program. They are compared with, and never reported as results.
KNOWN_FIGURES = {
    3: {"ges Insert": 36, "ges Turn": 12, "ges Insert pairs": 21, "ges Turn pairs": 6},
    4: {"ges Insert": 1128, "ges Turn": 576, "ges Insert pairs": 756, "ges Turn pairs": 360},
}

_BATCH = 2048


class GESBatch(Subject):
    """Graph i has the candidates operators[starts[i]:starts[i + 1]], with the flags of `checker.ges`."""

    def __init__(self, setting: Setting, classes: Classes) -> None:
        super().__init__(setting, classes.cpdags)
        self.operators, self.starts = bulk.ges_candidates(self.graphs)
        self.flags, self.results = bulk.judge_ges(*classes, self.operators, self.starts)
        self.kind, self.valid = np.ascontiguousarray(self.operators[:, 0]), has_flag(self.flags, VALID)

    def over_operators(self, cases: Mask, wrong: Mask) -> Tally:
        """Tally masks over the candidates. `wrong` counts only among `cases`."""
        failing = np.flatnonzero(cases & wrong)
        if not len(failing):
            return Tally(int(np.count_nonzero(cases)))
        graphs = self.graphs[owners(self.starts)[failing]]
        least = graph_sizes(graphs).argmin()
        operator = to_ges_operator(self.operators[failing[least]].tolist(), range(self.p))
        example = Example(tuple(graphs[least].tolist()), (), f"the operator is {operator}")
        return Tally(int(np.count_nonzero(cases)), len(failing), example)


def to_ges_operator(code: Sequence[int], names: Sequence[Vertex]) -> GESOperator:
    kind, x, y, chosen = code
    return GES_TYPES[kind](names[x], names[y], [name for v, name in enumerate(names) if chosen >> v & 1])


def _batches(setting: Setting, part: str) -> Iterator[GESBatch]:
    cpdags, dags, starts = classes_on(skeletons_of(setting.p, part))
    for first in range(0, len(cpdags), _BATCH):
        last = first + _BATCH
        batch = GESBatch(setting, Classes(cpdags[first:last], dags, starts[first : last + 1]))
        yield batch
        batch.forget()


def _figures(batch: GESBatch) -> Figures:
    counts = {}
    for index, kind in enumerate(GES_TYPES):
        valid = batch.valid & (batch.kind == index)
        counts[f"ges {kind.__name__}"] = int(np.count_nonzero(valid))
        if batch.p in KNOWN_FIGURES:
            pairs = zip(owners(batch.starts)[valid], keys(batch.results[valid]), strict=True)
            counts[f"ges {kind.__name__} pairs"] = len(set(pairs))
    return counts


def _miscount(p: int, figures: Figures) -> str | None:
    expected = {"ges Delete": figures.get("ges Insert", 0), **KNOWN_FIGURES.get(p, {})}
    for what, count in expected.items():
        if figures.get(what, 0) != count:
            return f"the total of {what} is {figures.get(what, 0):,}, and should be {count:,}"
    return None


def _conditions_decide(batch: GESBatch, kind: int) -> Tally:
    return batch.over_operators(batch.kind == kind, batch.valid != (batch.flags & CONDITIONS == CONDITIONS))


def _one_result(batch: GESBatch, among: Mask) -> Tally:
    return batch.over_operators(batch.valid & among, has_flag(batch.flags, AMBIGUOUS))


def _delete_undoes_insert(batch: GESBatch) -> Tally:
    return batch.over_operators(batch.valid & (batch.kind == INSERT), ~has_flag(batch.flags, UNDONE))


def _examine(batch: GESBatch) -> probe.Examined:
    return batch.setting.probe.examine_ges(batch.graphs, batch.operators, batch.starts)


def _fast_conditions(batch: GESBatch) -> Tally:
    wrong = np.zeros(len(batch.flags), np.bool_)
    for theirs, ours in zip(probe.GES_CONDITIONS, (CLIQUE, PATHS, CHANGES), strict=True):
        wrong |= has_flag(batch.once(_examine).flags, theirs) != has_flag(batch.flags, ours)
    return batch.over_operators(np.ones_like(wrong), wrong)


def _fast_moves(batch: GESBatch) -> Tally:
    found = batch.once(_examine)
    misjudged = has_flag(found.flags, probe.LISTED) != batch.valid
    valid_so_far = np.append(0, np.cumsum(batch.valid))
    miscounted = found.counts != np.diff(valid_so_far[batch.starts])
    extra = over_graphs(batch.graphs, miscounted, "the list has the wrong length")._replace(cases=0)
    tally = batch.over_operators(np.ones_like(misjudged), misjudged)
    return tally if tally.failures else total([tally, extra])


def _fast_results(batch: GESBatch) -> Tally:
    return batch.over_operators(batch.valid, ~bulk.same(batch.once(_examine).results, batch.results))


_CLAIMS: list[Claim[GESBatch]] = [
    Claim(
        "ges-insert",
        "An Insert is valid exactly when its local conditions hold.",
        lambda batch: _conditions_decide(batch, INSERT),
        cases_from=2,
    ),
    Claim(
        "ges-delete",
        "A Delete is valid exactly when its local condition holds.",
        lambda batch: _conditions_decide(batch, DELETE),
        cases_from=2,
    ),
    Claim(
        "ges-turn",
        "A Turn is valid exactly when its local conditions hold.",
        lambda batch: _conditions_decide(batch, TURN),
        cases_from=2,
    ),
    Claim(
        "ges-result",
        "The result of an Insert or a Delete does not depend on the member that is changed.",
        lambda batch: _one_result(batch, batch.kind != TURN),
        cases_from=2,
    ),
    Claim(
        "ges-turn-result",
        "The result of a Turn does not depend on the member that is changed.",
        lambda batch: _one_result(batch, batch.kind == TURN),
        cases_from=3,
    ),
    Claim("ges-undo", "Each valid Insert is undone by a valid Delete.", _delete_undoes_insert, cases_from=2),
    Claim(
        "ges-count",
        "As many Inserts as Deletes are valid, and on three and four vertices the totals are the known ones.",
        lambda batch: Tally(int(np.count_nonzero(batch.valid))),
        cases_from=2,
        total=_miscount,
    ),
    Claim(
        "fast-ges-conditions",
        "The kernels decide each local condition on each GES operator rightly.",
        _fast_conditions,
        about="code",
        cases_from=2,
    ),
    Claim(
        "fast-ges-moves",
        "The kernels list each valid GES operator once, and no other.",
        _fast_moves,
        about="code",
        cases_from=2,
    ),
    Claim(
        "fast-ges-results",
        "Applying a valid GES operator locally gives its result.",
        _fast_results,
        about="code",
        cases_from=2,
    ),
]

SUITE = Suite(
    "ges",
    scope,
    parts,
    _batches,
    [replace(claim, up_to=MOST_VERTICES) for claim in _CLAIMS],
    "listed DAGs",
    weight_of,
    _figures,
    lambda batch: [batch.flags.tobytes()],
)
