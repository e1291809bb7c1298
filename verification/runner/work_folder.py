"""Finished shards on disk, one file each, so that a run can be killed at any moment and resumed."""

import json
import logging
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from cpdagkit.spec import FormatError, SettingError
from cpdagkit.support.files import write_atomically
from cpdagkit.support.options import option
from cpdagkit.verification.runner.code import source_hash
from cpdagkit.verification.runner.shards import Outcome, Task, digest

FORMAT, VERSION = "cpdagkit-shard", 1
_MOST_BYTES = 2**24

_log = logging.getLogger("cpdagkit")


class WorkFolder:
    def __init__(self, path: str | os.PathLike[str], task: Task) -> None:
        chosen = f"-{digest(task.only)[:8]}" if task.only else ""
        self._folder = Path(path, f"p{task.p}-{task.oracle}{chosen}")
        self._task = {"vertices": task.p, "oracle": task.oracle, "only": list(task.only)}
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise SettingError(
                f"cannot make the work folder {self._folder} ({error.strerror}): choose another"
            ) from None

    def finished(self, shards: Sequence[str]) -> Iterator[Outcome]:
        """The outcomes that are whole, and were made by this code for this task."""
        found: Counter[str] = Counter()
        for shard in shards:
            state, outcome = self._read(shard)
            found[state] += 1
            if outcome is not None:
                yield outcome
        if found["damaged"]:
            _log.warning("Redoing the shards in %s that are damaged: %d.", self._folder, found["damaged"])
        if found["foreign"]:
            _log.warning("Redoing the shards in %s that other code made: %d.", self._folder, found["foreign"])
        if found["whole"]:
            _log.info("Resuming: %d of %d shards are finished.", found["whole"], len(shards))

    def keep(self, outcome: Outcome) -> None:
        body = {
            "format": FORMAT,
            "version": VERSION,
            "source_hash": source_hash(),
            "task": self._task,
            "outcome": outcome,
        }
        try:
            write_atomically(self._file(outcome["shard"]), json.dumps({**body, "seal": digest(body)}) + "\n")
        except OSError as error:
            advice = f"the finished shards are kept, so put this right and keep the same {option('work_dir')}"
            raise OSError(error.errno, f"{error.strerror or error}: {advice}", error.filename) from None

    def _file(self, shard: str) -> Path:
        return self._folder / f"{shard}.json"

    def _read(self, shard: str) -> tuple[str, Outcome | None]:
        file = self._file(shard)
        if not file.exists():
            return "absent", None
        if not file.is_file():
            raise SettingError(f"the work folder is damaged: {file} should be a file, so remove it")
        try:
            with file.open("rb") as stream:
                body = json.loads(stream.read(_MOST_BYTES))
            later = body["format"] == FORMAT and body["version"] > VERSION
            whole = not later and body.pop("seal") == digest(body) and body["outcome"]["shard"] == shard
            ours = whole and body["source_hash"] == source_hash() and body["task"] == self._task
        except (ValueError, KeyError, TypeError, RecursionError):
            return "damaged", None
        if later:
            raise FormatError(
                f"{file} has format version {body['version']}, and this cpdagkit reads {VERSION}: "
                "upgrade it, or choose another work folder"
            )
        return ("whole", body["outcome"]) if ours else ("foreign" if whole else "damaged", None)
