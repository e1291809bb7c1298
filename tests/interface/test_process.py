"""The command as a process: help, version, completion, signals and pipes."""

import os
import shlex
import signal
import subprocess
import sys
import tomllib

import pytest
from graphs import ROOT
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit._cli import COMMANDS, app, main, reader

PROGRAM = [sys.executable, "-m", "cpdagkit"]
# A class that the reference engine would take for ever to go through.
ENDLESS = [", ".join(f"a{i}--b{i}" for i in range(60)), "--engine", "reference"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and devices")


def run(*arguments, **environment):
    return subprocess.run(arguments, capture_output=True, timeout=120, env={**os.environ, **environment})


def start_listing():
    command = [*PROGRAM, "members", *ENDLESS, "--limit", str(2**60)]
    return subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )


def test_help_lists_every_command_and_imports_nothing_heavy():
    done = run(sys.executable, "-X", "importtime", "-m", "cpdagkit", "--help")
    imported = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0
    assert "typer" in imported
    assert not imported & {"numba", "numpy", "networkx", "matplotlib", "scipy", "pandas"}
    assert [name for name in COMMANDS if f"\n  {name} ".encode() not in done.stdout] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(command):
    outcome = CliRunner().invoke(app, [command, "--help"])
    assert outcome.exit_code == 0
    assert f"cpdagkit {command}" in outcome.stdout.partition("Example")[2]


@pytest.mark.parametrize(
    "command", [name for name in COMMANDS if COMMANDS[name] in ("graphs", "operators", "classes")]
)
def test_the_example_of_a_graph_command_works(command):
    example = CliRunner().invoke(app, [command, "--help"]).stdout.partition("Example:\n")[2].splitlines()[0]
    outcome = CliRunner().invoke(app, shlex.split(example)[1:])
    assert outcome.exit_code == 0
    assert outcome.stdout


def test_the_version_is_the_same_everywhere():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert CliRunner().invoke(app, ["--version"]).stdout == f"cpdagkit {version}\n"
    assert ck.__version__ == version
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("cpdagkit eq", "equivalent"),
        ("cpdagkit moves --max", "--max-edges"),
        ("cpdagkit size --engine r", "reference"),
    ],
)
def test_shell_completion(words, offered):
    position = str(len(words.split()) - 1)
    done = run(*PROGRAM, _CPDAGKIT_COMPLETE="complete_bash", COMP_WORDS=words, COMP_CWORD=position)
    assert done.stdout.decode().split() == [offered]


@pytest.mark.parametrize(
    ("arguments", "part"),
    [
        (["compleet"], "Did you mean 'complete'"),
        (["moves"], "GRAPH"),
        (["size", "a--b", "--engine", "x"], "reference"),
    ],
)
def test_a_usage_error_is_status_2(arguments, part):
    outcome = CliRunner().invoke(app, arguments)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert part in outcome.stderr


def test_a_fault_of_ours_is_not_mistaken_for_the_answer_no(monkeypatch, capsys):
    monkeypatch.setattr(reader.Reader, "graph", lambda *_, **__: 1 / 0)
    with pytest.raises(SystemExit) as caught:
        main(["check", "a--b"])
    assert caught.value.code == 70
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_output_is_utf8_and_the_same_under_any_hash_seed():
    command = [*PROGRAM, "extend", "雨--b, b--c, c--雨, c--d, d--e, b--d", "--engine", "reference"]
    (printed,) = {run(*command, PYTHONHASHSEED=seed, PYTHONIOENCODING="ascii").stdout for seed in "123"}
    assert "雨" in printed.decode()


@posix_only
def test_ctrl_c_ends_with_status_130():
    with start_listing() as process:
        try:
            assert process.stdout.readline()
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, errors) == (130, b"")


@posix_only
def test_a_closed_pipe_ends_quietly():
    with start_listing() as process:
        try:
            assert process.stdout.readline()
            process.stdout.close()
            assert (process.wait(timeout=60), process.stderr.read()) == (141, b"")
        finally:
            process.kill()


@posix_only
@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["check", "a->b", "--engine", "reference"]])
def test_a_pipe_closed_from_the_start_ends_quietly(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        done = subprocess.run([*PROGRAM, *arguments], stdout=pipe, stderr=subprocess.PIPE, timeout=120)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_output_that_cannot_be_written_is_an_error():
    with open("/dev/full", "wb") as full:
        command = [*PROGRAM, "complete", "a->b", "--engine", "reference"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, timeout=120)
    assert (done.returncode, done.stderr) == (2, b"error: No space left on device\n")
