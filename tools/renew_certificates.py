"""Renew p6.json, p7.json and p8.json with the installed cpdagkit. If stopped, it resumes when run again."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

for p in (6, 7, 8):
    command = [sys.executable, "-m", "cpdagkit", "verify", "--vertices", str(p)]
    command += [
        "--certificate",
        str(ROOT / "certificates" / f"p{p}.json"),
        "--work-dir",
        str(ROOT / "build" / "shards"),
    ]
    try:
        status = subprocess.call([*command, *sys.argv[1:]])
    except KeyboardInterrupt:
        status = 130
    if status:
        sys.exit(status)
