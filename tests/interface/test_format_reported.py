"""Inputs like those in public bug reports and other tools' exports, run through the command line.

In expected.tsv, `read` must give the graph, `refuse` must exit with 2 and say the word, `named` may do
either, and `doubt` must say the word in a warning or a refusal.
"""

import csv
import json

import pytest
from graphs import ROOT, g
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit._cli import COMMANDS, app

FOLDER = ROOT / "tests/samples/reported"
TABLE = (FOLDER / "expected.tsv").read_text(encoding="utf-8")
ROWS = {row["file"]: row for row in csv.DictReader(TABLE.splitlines(), delimiter="\t")}


def cpdagkit(*arguments, stdin=None):
    return CliRunner().invoke(app, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def graph_in(done):
    found = json.loads(done.stdout)
    edges = ([map(str, edge) for edge in found[kind]] for kind in ("directed", "undirected"))
    return ck.PDAG(map(str, found["vertices"]), *edges)


@pytest.mark.parametrize("name", ROWS)
def test_reported_input(name):
    row = ROWS[name]
    # A word must come from the message, and not from the file's name.
    done = cpdagkit("convert", "-", "--json", *row["options"].split(), stdin=(FOLDER / name).read_bytes())
    assert "cut short" not in done.stderr
    if row["outcome"] == "read" or (row["outcome"] == "named" and done.exit_code == 0):
        assert done.exit_code == 0, done.stderr
        assert graph_in(done) == g(row["graph"])
    else:
        assert done.exit_code in ((0, 2) if row["outcome"] == "doubt" else (2,))
        assert row["word"] in done.stderr


@pytest.mark.parametrize("name", [name for name, row in ROWS.items() if row["outcome"] == "doubt"])
def test_no_guess_refuses_what_is_in_doubt(name):
    done = cpdagkit("check", FOLDER / name, "--no-guess")
    assert (done.exit_code, done.stdout) == (2, "")
    assert ROWS[name]["word"] in done.stderr
    assert "--no-guess" in done.stderr
    with pytest.raises(ck.FormatError, match="no_guess=True"):
        ck.read(FOLDER / name, no_guess=True)


def test_the_option_that_a_warning_names_settles_it():
    for name, options, expected in [
        ("cdt_skeleton.csv", "--from arcs", "V0>V2 V1>V2 V0>V3"),
        ("weights_two_and_one.txt", "--convention gadjid", "0-1 2>1"),
        ("pcalg_conflict.csv", "--convention pcalg --conflicts undirect", "a>b b-c d>c"),
        ("pcalg_conflict.csv", "--convention pcalg --conflicts drop", "a>b d>c"),
    ]:
        done = cpdagkit("convert", FOLDER / name, "--json", "--no-guess", *options.split())
        assert graph_in(done) == g(expected)
    done = cpdagkit("convert", FOLDER / "pcalg_conflict.csv", "--convention", "pcalg")
    assert done.exit_code == 2
    assert "b <-> c" in done.stderr
    assert "--conflicts" in done.stderr
    assert cpdagkit("convert", FOLDER / "pcalg_conflict.csv", "--conflicts", "drop").exit_code == 2


def test_a_pasted_cycle_is_no_cpdag():
    done = cpdagkit("check", FOLDER / "edge_strings_cycle.txt", "--engine", "reference")
    assert done.exit_code == 1
    assert "directed cycle" in done.stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_that_reads_a_graph_has_every_reading_option(command):
    usage = cpdagkit(command, "--help").stdout
    reads_a_graph = "GRAPH" in usage or "TRUTH" in usage
    for flag in ("--from ", "--convention ", "--conflicts ", "--no-guess ", "--encoding "):
        assert (flag in usage) == reads_a_graph, flag
