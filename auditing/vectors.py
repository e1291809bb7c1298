"""The cases of an audit with their answers, as files that need no Python."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import lru_cache
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from cpdagkit import reference
from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.listing import Scope, cases
from cpdagkit.auditing.cases.questions import Case, Question
from cpdagkit.auditing.cases.results import expected_result
from cpdagkit.auditing.flags import FLAGS, MORE_FLAGS, flags_of
from cpdagkit.spec import PDAG, SettingError
from cpdagkit.spec.protocol import BASIC_METHODS, METHODS, OPT_IN_PARAMETERS
from cpdagkit.support.files import replacing

VERSION = 1
_encode = json.JSONEncoder(separators=(",", ":")).encode


def write_vectors(
    folder: str | os.PathLike[str],
    scope: Scope,
    on_progress: Callable[[int, int], None] | None = None,
    everything: bool = False,
) -> dict[str, Any]:
    """Write a file for each method, and return the index. Old files go only when all the new are ready.

    A harness may run every line of every file, so only `everything` adds to the basic methods and parameters.
    """
    offer = Capabilities(BASIC_METHODS)
    if everything:
        offer = Capabilities(tuple(METHODS), parameters=frozenset(OPT_IN_PARAMETERS))
    if Path(folder).exists() and not Path(folder).is_dir():
        raise SettingError(f"{os.fspath(folder)} is a file: name a folder for the vectors")
    Path(folder).mkdir(parents=True, exist_ok=True)
    ticks, total = count(1), 2 * len(offer.methods) * scope.ticks

    def tick() -> None:
        if on_progress is not None and (done := next(ticks)) % 16 == 0:
            on_progress(done, total)

    files = {}
    with ExitStack() as stack:
        index_stream = stack.enter_context(replacing(Path(folder, "index.json")))
        for method in offer.methods:
            stream = stack.enter_context(replacing(Path(folder, f"{method}.jsonl")))
            digest, written = sha256(), 0
            for vector in _vectors(method, scope, offer, tick):
                stream.write(line := _encode(vector).encode() + b"\n")
                digest.update(line)
                written += 1
            files[method] = {"file": f"{method}.jsonl", "vectors": written, "sha256": digest.hexdigest()}
        settings = {"vertices": scope.vertices, "random": scope.random, "seed": scope.seed}
        index = {
            "format": "cpdagkit-vectors",
            "version": VERSION,
            **settings,
            "methods": files,
            "flags": FLAGS | MORE_FLAGS if everything else FLAGS,
        }
        index_stream.write(json.dumps(index, indent=2).encode() + b"\n")
    return index


def _vectors(
    method: str, scope: Scope, offer: Capabilities, tick: Callable[[], None]
) -> Iterator[dict[str, Any]]:
    seen = set()
    for valid in (True, False):
        for case in cases(method, scope, offer, valid, tick):
            if (identifier := case.id) in seen:
                continue
            seen.add(identifier)
            vector = {"id": identifier, "flags": _flags(case), "params": case.params}
            if not valid:
                yield {**vector, "refused": True}
            elif choices := _choices(case.question):
                yield {
                    **vector,
                    "result": expected_result(case),
                    "choices": [case.wire.graph(g) for g in choices],
                }
            else:
                yield {**vector, "result": expected_result(case)}


def _flags(case: Case) -> list[str]:
    vertices = case.wire.order
    shuffled = {"shuffled-labels"} if vertices != list(range(len(vertices))) else set()
    return sorted(flags_of(case.question) | shuffled)


@lru_cache(maxsize=64)
def _choices(question: Question) -> list[PDAG] | None:
    """The DAGs that an answer may choose from, where it has a choice and they are few enough to list."""
    if "limit" in question.arguments:
        return question.facts.extensions
    if question.method == "extend" and len(question.facts.graph.undirected) <= 10:
        return reference.consistent_extensions(question.facts.graph)
    return None
