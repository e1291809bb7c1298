"""Renew each certificate that other code made, or those named. If stopped, it resumes when run again."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from cpdagkit.verification.runner.code import source_hash

ROOT = Path(__file__).resolve().parents[1]
OPTIONS = {
    "p6": "--vertices 6",
    "p7": "--vertices 7",
    "p5-reference": "--vertices 5 --oracle reference",
    "p8": "--vertices 8",
}


def path_of(name: str) -> Path:
    return ROOT / "certificates" / f"{name}.json"


def is_current(name: str) -> bool:
    return path_of(name).exists() and json.loads(path_of(name).read_bytes())["source_hash"] == source_hash()


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.renew_certificates", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(OPTIONS))
    names = parser.parse_args().names or list(OPTIONS)
    if unknown := set(names) - set(OPTIONS):
        parser.error(f"there is no certificate {min(unknown)}: choose from {', '.join(OPTIONS)}")
    for name in names:
        files = ["--certificate", str(path_of(name)), "--work-dir", str(ROOT / "build" / "shards")]
        command = [sys.executable, "-m", "cpdagkit", "verify", *OPTIONS[name].split(), *files]
        if not is_current(name) and (status := subprocess.call(command)):
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
