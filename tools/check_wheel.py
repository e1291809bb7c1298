"""Fail unless the wheel holds every tracked file of the package, and nothing outside its namespace."""

import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

folders = tomllib.loads(Path("pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]
expected = {
    package.replace(".", "/") + file.removeprefix(folder)
    for package, folder in folders.items()
    for file in subprocess.check_output(["git", "ls-files", folder], text=True).splitlines()
}
shipped = {name for name in zipfile.ZipFile(sys.argv[1]).namelist() if ".dist-info/" not in name}
if shipped != expected:
    sys.exit(
        f"missing from the wheel: {sorted(expected - shipped)}; unexpected: {sorted(shipped - expected)}"
    )
print(f"The wheel holds all {len(shipped)} files.")
