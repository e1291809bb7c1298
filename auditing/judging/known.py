"""The file of accepted failures, which lets a library with known faults gate on new ones."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from cpdagkit.auditing.judging.judge import MISBEHAVIOUR
from cpdagkit.spec import FormatError
from cpdagkit.spec.limits import MAX_BYTES, require_within
from cpdagkit.support.files import write_atomically

VERSION = 1
# The id of a case, and how it failed.
Entry: TypeAlias = tuple[str, str]


def entry(case_id: str, symptom: str) -> Entry:
    """All wrong answers count alike, since faulty code need not give the same one each time."""
    return case_id, symptom if symptom in MISBEHAVIOUR else "wrong"


def read_known(path: str | os.PathLike[str]) -> frozenset[Entry]:
    def refuse(problem: str) -> FormatError:
        return FormatError(f"{os.fspath(path)}: {problem}")

    with Path(path).open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    require_within(f"bytes in {os.fspath(path)}", len(data), MAX_BYTES)
    try:
        value = json.loads(data)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict) or value.get("format") != "cpdagkit-known":
        raise refuse("this is not a file of known failures: name a new file, and the audit will write one")
    if value.get("version") != VERSION:
        raise refuse(f"the format has version {value.get('version')!r:.20}, not {VERSION}: upgrade cpdagkit")
    failures = value.get("failures")
    if not isinstance(failures, dict) or any(
        kind not in ("wrong", *MISBEHAVIOUR) for kind in failures.values()
    ):
        raise refuse(
            '"failures" must map ids of cases to kinds of failure: delete the file to record it again'
        )
    return frozenset(failures.items())


def write_known(path: str | os.PathLike[str], subject: str, entries: Iterable[Entry]) -> None:
    """One failure on each line, in order, so that a change makes a short diff."""
    value = {
        "format": "cpdagkit-known",
        "version": VERSION,
        "subject": subject,
        "failures": dict(sorted(entries)),
    }
    write_atomically(path, json.dumps(value, indent=1) + "\n")
