"""Refusing a file that cannot be used before the work, not after it."""

import os
from itertools import combinations
from pathlib import Path
from typing import TypeAlias

from cpdagkit.spec import SettingError

PathName: TypeAlias = str | os.PathLike[str]


def file_name(option: str, name: PathName) -> Path:
    if not isinstance(name, str | os.PathLike) or os.fspath(name) in ("", "-") or "\0" in os.fspath(name):
        raise SettingError(f"{option} needs the name of a file, not {name!r:.60}")
    return Path(name)


def destination(option: str, name: PathName | None) -> Path | None:
    if name is None:
        return None
    path = file_name(option, name)
    if path.is_dir():
        raise SettingError(f"{option} needs the name of a file, and {path} is a folder")
    if is_stream(path):
        return path
    folder = Path(os.path.realpath(path)).parent
    if not folder.is_dir():
        raise SettingError(f"cannot write {path}: make the folder {folder} first")
    if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise SettingError(f"cannot write {path}: permission denied. Give {option} another file")
    return path


def is_stream(path: Path) -> bool:
    """Whether this is a pipe or a device, which can be written but neither replaced nor read back."""
    return path.exists() and not path.is_file()


def require_distinct(paths: dict[str, Path | None]) -> None:
    given = [(option, path) for option, path in paths.items() if path is not None]
    for (option, path), (other, twin) in combinations(given, 2):
        same = os.path.realpath(path) == os.path.realpath(twin)
        if same or (path.exists() and twin.exists() and path.samefile(twin)):
            raise SettingError(f"{option} and {other} are both {path}: give each its own file")
