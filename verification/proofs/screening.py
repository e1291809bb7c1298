"""Keeping the files that nobody reads from changing what the two trusted files say.

Theorems.v loads them without importing them, which keeps out their names and notations. The commands here
take effect all the same, or switch off one of Coq's checks, or change the extracted model.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from cpdagkit.verification.proofs.build import Rejection, listed_files
from cpdagkit.verification.proofs.theorems import without_comments

TRUSTED = ("Definitions.v", "Theorems.v")
# Some other libraries set global flags, or replace functions in the extracted model.
LIBRARIES = {"Arith", "Bool", "ExtrOcamlBasic", "FMapPositive", "Lia", "List", "PArith", "QArith_base"}

_BARRED = re.compile(
    r"""\b(?: Global | global | Declare | Load | LoadPath | ML | Cd | Redirect | Register
        | \w+\s+Checking | Definitional\s+UIP | bypass_check
        | Extract | Extraction\s+(?:Implicit|Inline) | (?:Bind|Delimit|Undelimit)\s+Scope
        | Existing\s+Class | Typeclasses | Remove\s+Hints )\b | :>""",
    re.VERBOSE,
)
# Outside a section these are global unless they say otherwise.
_HINT = re.compile(r"(\#\[(?:export|local)\]\s*|\bLocal\s+)?\b((?:Existing\s+)?Instances?|Hint)\b")
_ARGUMENTS = re.compile(r"\bArguments\b(?:\s+(\w+)[\w\s{}]*\.(?=\s|$))?")
_REQUIRE = re.compile(
    r"(?:\bFrom\s+(\S+)\s+)?\bRequire\b(?:\s+(?:Import|Export)\b)?(.*?)\.(?=\s|$)", re.DOTALL
)


def screen(sources: Path) -> Rejection | None:
    """The first command of an untrusted file that could reach Theorems.v or the model."""
    texts = {
        file: without_comments((sources / file).read_bytes().decode(errors="replace"))
        for file in listed_files(sources)
    }
    trusted_words = set(re.findall(r"\w+", " ".join(texts.pop(file, "") for file in TRUSTED)))
    for file, text in texts.items():
        for command in _reaching(text, trusted_words):
            words = " ".join(command[0].split())
            why = "it could change what Theorems.v means, what Coq checks, or the model"
            line = text.count("\n", 0, command.start()) + 1
            return Rejection(file, line, f"`{words}` is not allowed in this file: {why}")
    return None


def _reaching(text: str, trusted_words: set[str]) -> Iterator[re.Match[str]]:
    yield from _BARRED.finditer(text)
    yield from (hint for hint in _HINT.finditer(text) if not hint[1])
    # A file may make arguments implicit, in names that the statements do not use.
    yield from (found for found in _ARGUMENTS.finditer(text) if not found[1] or found[1] in trusted_words)
    for found in _REQUIRE.finditer(text):
        if found[1] != "Cpdagkit" and not (found[1] == "Coq" and set(found[2].split()) <= LIBRARIES):
            yield found
