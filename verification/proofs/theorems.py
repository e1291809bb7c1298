"""Which theorems the Coq development states. Reading this needs no Coq, and checks no proof."""

import re
from pathlib import Path

import cpdagkit.spec

SOURCES = Path(str(cpdagkit.spec.__file__)).parent / "coq"

# What the documentation says is proved. `prove` fails if Theorems.v lacks one.
# `verify` marks a claim with one of these ids as proved, so the theorem must state the claim's mathematics.
REQUIRED = (
    "extension",
    "meek-rules",
    "orientation",
    "cpdag",
    "characterisation",
    "completion",
    "class-members",
    "validity-conditions",
    "rv-valid",
    "space",
    "restricted-spaces",
    "valid",
    "distinguishable",
    "reversible",
    "irreducible",
    "descent",
    "local-iu3",
    "local-id3",
    "local-dd2",
    "local-application",
    "ges-insert",
    "ges-delete",
    "ges-turn",
    "ges-result",
    "ges-turn-result",
    "published-id3",
    "published-dd2",
    "detailed-balance",
    "exact-chain",
    "decidable-limits",
    "orders-exist",
    "small-counts",
    "ges-small-counts",
    "model-input",
    "model-extend",
    "model-complete",
    "model-check",
    "model-moves",
    "model-apply",
)


def theorem_ids(sources: Path = SOURCES) -> list[str]:
    """The ids that have a theorem in Theorems.v, in its order. For an erratum it is the refutation."""
    text = without_comments((sources / "Theorems.v").read_text(encoding="utf-8"))
    return [name.replace("_", "-") for name in re.findall(r"\bTheorem\s+(\w+)", text)]


def without_comments(text: str) -> str:
    """Coq's comments nest, and none starts or ends in a string. Line breaks are kept, for line numbers."""
    kept, depth = [], 0
    for piece in re.split(r'("[^"]*"|\(\*|\*\))', text):
        if piece == "(*":
            depth += 1
        elif piece == "*)" and depth:
            depth -= 1
        else:
            kept.append(" " + "\n" * piece.count("\n") if depth else piece)
    return "".join(kept)
