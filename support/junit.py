"""JUnit XML, which CI systems show as test results."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree import ElementTree

from cpdagkit.support.files import write_atomically

# XML 1.0 has no way to write these characters, not even as references.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Check:
    """One test case. `failure` and `skipped` hold the reason; the first line of `failure` is its summary."""

    name: str
    failure: str | None = None
    skipped: str | None = None
    output: str = ""


def write_junit(path: str | os.PathLike[str], suite: str, checks: Sequence[Check]) -> None:
    totals = {
        "name": _legal(suite),
        "tests": str(len(checks)),
        "failures": str(sum(check.failure is not None for check in checks)),
        "errors": "0",
        "skipped": str(sum(check.failure is None and check.skipped is not None for check in checks)),
    }
    root = ElementTree.Element("testsuites", totals)
    parent = ElementTree.SubElement(root, "testsuite", totals)
    for check in checks:
        case = ElementTree.SubElement(parent, "testcase", classname=totals["name"], name=_legal(check.name))
        if check.failure is not None:
            text = _legal(check.failure)
            ElementTree.SubElement(case, "failure", message=text.partition("\n")[0]).text = text
        elif check.skipped is not None:
            ElementTree.SubElement(case, "skipped", message=_legal(check.skipped))
        if check.output:
            ElementTree.SubElement(case, "system-out").text = _legal(check.output)
    ElementTree.indent(root)
    write_atomically(path, ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n")


def _legal(text: str) -> str:
    return _FORBIDDEN.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
