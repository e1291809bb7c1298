"""The examples in the manual and in the docstrings are run.

A `pycon` block is a doctest. In a `console` block each `$ ` line is given to bash, and what it prints, on
either stream, must match the lines below it. In both, `...` stands for any text. Other blocks, such as `sh`,
are not run. The blocks of a page run in order, share their names, and work in a new folder with a copy of
`SUPPLIED`.
"""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
import textwrap
import tomllib
from pathlib import Path

import pytest
from graphs import ROOT

import cpdagkit
from cpdagkit._cli import COMMANDS

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("spec/*.md"))]
SUPPLIED = ["certificates", "docs", "examples"]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^( *)```(pycon|console)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
# Whether this notice appears depends on the state of the kernel cache.
COMPILING = re.compile(r"^Compiling .*\n", re.MULTILINE)


def text_of(path):
    return path.read_text(encoding="utf-8")


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def modules_with_examples():
    folders = tomllib.loads(text_of(ROOT / "pyproject.toml"))["tool"]["setuptools"]["package-dir"]
    for package, folder in folders.items():
        for path in sorted((ROOT / folder).rglob("*.py")):
            if re.search(r"^ *>>> ", text_of(path), re.MULTILINE):
                parts = path.relative_to(ROOT / folder).with_suffix("").parts
                yield ".".join([package, *parts]).removesuffix(".__init__")


def run_doctest(test):
    report = []
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
    assert not outcome.failed, "".join(report)
    return outcome.attempted


def run_console(block):
    assert block.startswith("$ "), "a console block begins with a command"
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    status = 0
    for command, expected in COMMAND.findall(block):
        done = subprocess.run(
            ["bash", "-c", f"(exit {status}); {command}"],
            env={**os.environ, "PATH": path, "PYTHONUNBUFFERED": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=900,
        )
        status, printed = done.returncode, COMPILING.sub("", done.stdout)
        shown = f"$ {command}\n{printed}\nexpected:\n{expected}"
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), shown
        # A lone `...` must not hide a command that failed.
        assert status == 0 or (status == 1 and expected.strip(". \n")) or "error:" in expected.lower(), shown


def run_page(text, name):
    names = {}
    for found in BLOCK.finditer(text):
        block, line = textwrap.dedent(found[3]), text.count("\n", 0, found.start()) + 1
        if found[2] == "console":
            run_console(block)
        else:
            test = doctest.DocTestParser().get_doctest(block, names, name, name, line)
            assert run_doctest(test), f"the block at line {line} has no example"
            names = test.globs


def runnable(page):
    """Each command of a page starts Python again, so only the README is among the quick tests."""
    return pytest.param(page, marks=() if page.name == "README.md" else pytest.mark.slow)


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are written for bash")
@pytest.mark.parametrize(
    "page", [runnable(page) for page in PAGES if BLOCK.search(text_of(page))], ids=name_of
)
def test_page(page, tmp_path, monkeypatch):
    if "$ node " in text_of(page) and not shutil.which("node"):
        pytest.skip("Node is not installed")
    for folder in SUPPLIED:
        if (ROOT / folder).is_dir():
            shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    run_page(text_of(page), name_of(page))


@pytest.mark.parametrize("module", list(modules_with_examples()))
def test_docstrings(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert sum(map(run_doctest, doctest.DocTestFinder().find(importlib.import_module(module)))) > 0


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text_of(page), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are written for bash")
@pytest.mark.parametrize(
    "wrong",
    ["```pycon\n>>> 1 + 1\n3\n```", "```console\n$ echo a\nb\n```", "```console\n$ echo a; exit 2\n...\n```"],
)
def test_a_wrong_example_fails(wrong):
    with pytest.raises(AssertionError):
        run_page(wrong, "page")


def test_the_manual_names_every_command_and_public_name():
    commands, python = text_of(ROOT / "docs/commands.md"), text_of(ROOT / "docs/python.md")
    assert [name for name in COMMANDS if not re.search(rf"`{name}\b", commands)] == []
    assert [name for name in cpdagkit.__all__ if not re.search(rf"`{name}\b", python)] == []
