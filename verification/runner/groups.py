"""The five groups in which a report shows the claims, and what each may be said to show."""

from typing import Any, NamedTuple

from cpdagkit.verification.claims import samplers
from cpdagkit.verification.claims.claim import Claim

THEOREM_P, ERRATA, LEMMAS, ENGINE, SAMPLERS = GROUPS = (
    "Theorem P",
    "The errata",
    "Lemmas",
    "The engine",
    "The samplers",
)


class Sentence(NamedTuple):
    """It may be printed only if every claim in `needs` had cases, and held, or failed if it is an error."""

    text: str
    needs: str


# For each group, the first sentence that a run has earned is the one shown.
SENTENCES = {
    THEOREM_P: [
        Sentence(
            "Every move gives another CPDAG and can be undone, and the moves connect them all.",
            "valid distinguishable reversible irreducible",
        )
    ],
    ERRATA: [
        Sentence(
            "The published id3 and dd2 checks are wrong and its weight is biased. The repairs are right.",
            "published-id3 published-dd2 published-weight local-id3 local-dd2 unbiased-weight",
        ),
        Sentence(
            "The published id3 and dd2 checks are wrong. The repairs are right.",
            "published-id3 published-dd2 local-id3 local-dd2",
        ),
        Sentence(
            "The published dd2 check is wrong, and its repair is right. id3 first fails at p = 5.",
            "published-dd2 local-dd2",
        ),
    ],
    LEMMAS: [
        Sentence(
            "The classes are as many as published, and the steps of the proofs hold.",
            "count component-parents",
        )
    ],
    ENGINE: [
        Sentence(
            "The public graph functions and their kernels agree with the definitions in every case tried.",
            "fast-moves fast-results public-complete public-extend public-moves public-apply public-members",
        ),
        Sentence(
            "The kernels find and apply the right moves. The public functions are checked to p = 5.",
            "fast-moves fast-results",
        ),
    ],
    SAMPLERS: [
        Sentence(
            "The compiled steps tried have the specified chances, and the default weights are right.",
            "fast-exact-step fast-uniform-step fast-accelerated-step fast-accelerated-weight fast-choices "
            "unbiased-weight detailed-balance uniform-symmetric",
        ),
        Sentence(
            "Seeded runs make only allowed steps. Their exact chances are checked to p = 5.", "fast-runs"
        ),
    ],
}

_THEOREM_P = {
    "valid",
    "distinguishable",
    "reversible",
    "irreducible",
    "descent",
    "connected",
    "restricted-spaces",
}
_REPAIRS = {"local-iu3", "local-id3", "local-dd2", "unbiased-weight"}


def group_of(claim: Claim[Any]) -> str:
    if claim.id in _THEOREM_P or claim.id.startswith("without-"):
        return THEOREM_P
    if claim.id.startswith("published-lemma"):
        return LEMMAS
    if claim.id in _REPAIRS or claim.id.startswith("published-"):
        return ERRATA
    if any(claim in suite.claims for suite in samplers.SUITES):
        return SAMPLERS
    return LEMMAS if claim.about == "mathematics" else ENGINE


def earned_sentence(group: str, shown: set[str]) -> str:
    earned = (sentence.text for sentence in SENTENCES[group] if shown >= set(sentence.needs.split()))
    return next(earned, "Those that were run came out as expected.")
