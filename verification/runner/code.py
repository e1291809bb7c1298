"""Which code a result speaks of."""

import platform
from functools import cache
from importlib.metadata import version
from pathlib import Path

import cpdagkit.spec
import cpdagkit.verification
from cpdagkit.support import jit, sources

# The rest of the runner moves work and files about, and decides no claim.
_DECIDING = ("shards.py", "report.py")


def certified_files() -> list[Path]:
    """The spec, both engines, their public functions, the checker, the claims, and what compiles them."""
    from cpdagkit import fast, reference

    files = [
        file
        for package in (cpdagkit.spec, reference, fast)
        for file in _folder(package.__file__).rglob("*.py")
    ]
    home = _folder(cpdagkit.verification.__file__)
    files += [*(home / "checker").rglob("*.py"), *(home / "claims").rglob("*.py")]
    files += [home / "runner" / name for name in _DECIDING]
    files += (_folder(cpdagkit.__file__) / "_api").glob("*.py")
    return [*files, Path(jit.__file__), Path(sources.__file__)]


@cache
def source_hash() -> str:
    """Taken once, so that it describes the code that this process runs even if the files change later."""
    return sources.source_hash(certified_files())


def versions() -> dict[str, str]:
    libraries = ("cpdagkit", "llvmlite", "networkx", "numba", "numpy")
    return {"python": platform.python_version(), **{name: version(name) for name in libraries}}


def _folder(file: str | None) -> Path:
    return Path(str(file)).parent
