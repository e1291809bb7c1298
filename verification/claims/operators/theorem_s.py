"""The local criteria against the definitions: Chickering's conditions, Theorem S and its repair.

Each true criterion is tried twice: as the checker transcribes it, and as the code under test computes it.
"""

from functools import partial

from cpdagkit.fast import probe
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.criteria import CHICKERING, ORDER_MATTERS, REPAIRED
from cpdagkit.verification.checker.operators import DELETE_D, INSERT_D, INSERT_U, PUBLISHED, REMOVE_V
from cpdagkit.verification.claims.batch import Batch, has_flag
from cpdagkit.verification.claims.claim import Claim, Tally


def _criteria(batch: Batch) -> bulk.Flags:
    return bulk.criteria(batch.graphs, batch.operators, batch.starts)


def _validity_conditions(batch: Batch) -> Tally:
    stated, computed = has_flag(batch.once(_criteria), CHICKERING), has_flag(batch.fast.flags, probe.VALID)
    return batch.over_operators(batch.kind != REMOVE_V, (stated != batch.valid) | (computed != batch.valid))


def _rv_valid(batch: Batch) -> Tally:
    return batch.over_operators((batch.kind == REMOVE_V) & batch.perfect, ~batch.valid)


def _rv_necessary(batch: Batch) -> Tally:
    return batch.over_operators((batch.kind == REMOVE_V) & batch.valid, ~batch.perfect)


def _local(kind: int, batch: Batch) -> Tally:
    flags = batch.once(_criteria)
    stated, computed = has_flag(flags, REPAIRED), has_flag(batch.fast.flags, probe.LOCAL)
    wrong = (stated != batch.perfect) | (computed != batch.perfect)
    return batch.over_operators((batch.kind == kind) & batch.valid, wrong)


def _any_order(batch: Batch) -> Tally:
    cases = (batch.kind == INSERT_D) & batch.valid
    return batch.over_operators(cases, has_flag(batch.once(_criteria), ORDER_MATTERS))


def _published(kind: int, batch: Batch) -> Tally:
    wrong = has_flag(batch.flags, PUBLISHED) != batch.perfect
    return batch.over_operators((batch.kind == kind) & batch.valid, wrong)


CLAIMS: list[Claim[Batch]] = [
    Claim(
        "validity-conditions",
        "An operator other than RemoveV is valid exactly when Chickering's conditions hold.",
        _validity_conditions,
        about="both",
        cases_from=2,
    ),
    Claim("rv-valid", "A RemoveV that meets rv1, rv2 and rv3 is valid.", _rv_valid, cases_from=3),
    Claim(
        "rv-necessary", "A valid RemoveV meets rv1, rv2 and rv3.", _rv_necessary, cases_from=3, fails_from=4
    ),
    Claim("local-iu3", "Algorithm 1.1.1 decides iu3.", partial(_local, INSERT_U), "both", cases_from=2),
    Claim("local-id3", "The repaired 1.1.2 decides id3.", partial(_local, INSERT_D), "both", cases_from=4),
    Claim("local-dd2", "The repaired 1.1.3 decides dd2.", partial(_local, DELETE_D), "both", cases_from=3),
    Claim(
        "any-order",
        "In 1.1.2 and its repair, the order in which arrows into y are undirected makes no difference.",
        _any_order,
        cases_from=4,
    ),
    Claim("published-iu3", "The published 1.1.1 decides iu3.", partial(_published, INSERT_U), cases_from=2),
    Claim(
        "published-id3",
        "The published 1.1.2 decides id3.",
        partial(_published, INSERT_D),
        cases_from=4,
        fails_from=5,
    ),
    Claim(
        "published-dd2",
        "The published 1.1.3 decides dd2.",
        partial(_published, DELETE_D),
        cases_from=3,
        fails_from=4,
    ),
]
