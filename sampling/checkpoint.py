"""The file from which a run resumes: JSON, with a checksum over everything that it holds."""

import hashlib
import json
from pathlib import Path
from typing import Any

from cpdagkit.spec import FormatError, SettingError
from cpdagkit.spec.limits import MAX_BYTES, require_within
from cpdagkit.support.files import write_atomically

FORMAT = "cpdagkit-checkpoint"
VERSION = 1
_WORDING = {"start": "another start graph", "allowed": "other allowed pairs"}


def save(path: Path, settings: dict[str, Any], state: dict[str, Any]) -> None:
    content = _canonical({"settings": settings, "state": state})
    require_within("bytes in a checkpoint (use fewer chains)", len(content), MAX_BYTES - 1000)
    head = f'"format":"{FORMAT}","version":{VERSION},"sha256":"{_checksum(content)}"'
    write_atomically(path, f"{{{head},{content[1:]}\n")


def load(path: Path) -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings and the state."""
    with path.open("rb") as stream:
        try:
            value = json.loads(stream.read(MAX_BYTES))
        except (ValueError, RecursionError):
            value = None
    if not isinstance(value, dict) or value.get("format") != FORMAT:
        raise damaged(path, "or is not a checkpoint at all")
    if (version := value.get("version")) != VERSION:
        raise FormatError(
            f"the checkpoint {path} has version {version!r:.20}, and this release reads version {VERSION}: "
            "upgrade cpdagkit, or name another file to start again"
        )
    settings, state = value.get("settings"), value.get("state")
    if not isinstance(settings, dict) or not isinstance(state, dict):
        raise damaged(path, "it lacks its settings or its state")
    if value.get("sha256") != _checksum(_canonical({"settings": settings, "state": state})):
        raise damaged(path, "its checksum is wrong")
    return settings, state


def require_same_settings(path: Path, saved: dict[str, Any], wanted: dict[str, Any]) -> None:
    for key, value in wanted.items():
        if saved.get(key) != value:
            difference = f"{key} {json.dumps(saved.get(key)):.80}, not {json.dumps(value):.80}"
            raise SettingError(
                f"the checkpoint {path} comes from a run with other settings "
                f"({_WORDING.get(key, difference)}): repeat those settings, or name another checkpoint"
            )


def damaged(path: Path, detail: str) -> FormatError:
    return FormatError(f"the checkpoint {path} is damaged ({detail}): name another file to start again")


def _canonical(value: object) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
