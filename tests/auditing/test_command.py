"""The audit and vectors commands, as a user runs them."""

import hashlib
import json
import os
import re
import shlex
import shutil
import sys
from xml.etree import ElementTree

import pytest
from audits import cpdagkit, schema, server
from graphs import ROOT

from cpdagkit import _cli, reference
from cpdagkit.auditing.cases import meek
from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.cases.questions import literal
from cpdagkit.auditing.flags import FLAGS, flags_of
from cpdagkit.auditing.judging.judge import find_symptom
from cpdagkit.auditing.subjects.subject import Reply
from cpdagkit.auditing.vectors import write_vectors
from cpdagkit.reference.graphs.vocabulary import edited
from cpdagkit.spec.json_values import graph_from_json
from cpdagkit.spec.protocol import BASIC_METHODS

SMALL = ["--vertices", "3", "--random", "0"]


def run(capsys, *words):
    with pytest.raises(SystemExit) as ended:
        _cli.main([str(word) for word in words])
    return ended.value.code, *capsys.readouterr()


def unruly(how, when):
    return shlex.join(server("unruly", how, when))


def test_exit_status_json_and_junit(capsys, tmp_path):
    words = ["audit", *SMALL, "--json", "--junit", tmp_path / "a.xml", "--command"]
    outcomes = []
    for arguments in (
        [unruly("error", "chain")],
        [unruly("error", "cycle")],
        [unruly("error", "cycle"), "--strict"],
    ):
        status, out, _ = run(capsys, *words, *arguments)
        schema("audit").validate(json.loads(out))
        suite = ElementTree.parse(tmp_path / "a.xml").getroot()
        outcomes.append((status, json.loads(out)["passed"], suite.get("failures"), suite.get("skipped")))
    assert outcomes == [(1, False, "1", "0"), (0, True, "0", "1"), (1, False, "1", "0")]


def test_a_known_file_is_written_by_a_run_that_still_fails(capsys, tmp_path):
    words = ["audit", *SMALL, "--known", tmp_path / "known.json", "--command"]
    status, _, notice = run(capsys, *words, unruly("exit", "chain"))
    assert (status, "Recorded 1 " in notice) == (1, True)
    assert run(capsys, *words, unruly("exit", "chain"))[0] == 0
    assert run(capsys, *words, unruly("error", "always"))[0] == 1
    status, _, notice = run(capsys, *words, unruly("behave", "chain"))
    assert (status, "1 of the known failures did not occur" in notice) == (0, True)


def test_a_spent_budget_is_neither_a_pass_nor_a_failure(capsys, tmp_path):
    files = ["--known", tmp_path / "known.json", "--junit", tmp_path / "a.xml"]
    words = ["audit", *SMALL, *files, "--timeout", 500, "--budget", 0.5]
    status, out, _ = run(capsys, *words, "--command", unruly("hang", "chain"))
    assert (status, "PASSED" in out, (tmp_path / "known.json").exists()) == (3, False, False)
    assert re.search(r"Not asked: complete on .*any invalid input.\n\nUNFINISHED: the budget ran out", out)
    suite = ElementTree.parse(tmp_path / "a.xml").getroot()
    assert (suite.get("failures"), suite.get("skipped")) == ("0", suite.get("tests"))


def test_a_narrowed_audit_says_so(capsys):
    words = ["audit", *SMALL, "--one-labelling", "--valid-only", "--budget", 500]
    status, out, _ = run(capsys, *words, "--command", unruly("exit", "cycle"))
    assert (status, out.splitlines()[3].split()[-5:]) == (0, ["9", "0", "0", "0", "0"])
    assert out.endswith("PASSED, on one labelling of each graph and valid inputs only.\n")


def test_what_does_not_count_is_one_line(capsys):
    status, out, _ = run(capsys, "audit", *SMALL, "--command", unruly("error", "cycle"))
    remark = "Not counted: complete on invalid input (2 crash). --strict shows and counts these."
    assert (status, out.splitlines()[4:]) == (0, ["", remark, "", "PASSED."])


def test_the_command_never_meets_a_shell(capsys, tmp_path):
    made = shlex.quote(str(tmp_path / "made"))
    status, _, _ = run(
        capsys, "audit", "--command", f"{shlex.quote(sys.executable)} -c pass > {made} ; touch {made}"
    )
    assert (status, list(tmp_path.iterdir())) == (1, [])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("audit", "one thing to audit"),
        ("audit --command a --library ges", "one thing to audit"),
        ("audit --command ''", "is empty"),
        ('audit --command "a \'b"', "no closing quotation"),
        ("audit --command no-such-program", "cannot start 'no-such-program'"),
        ("audit --command a --vertices 7", "at most 6"),
        ("audit --command a --vertices 0", "at least 1"),
        ("audit --command a --random -1", "at least 0"),
        ("audit --command a --timeout 0", "timeout"),
        ("audit --command a --timeout nan", "timeout"),
        ("audit --command a --budget 0", "the budget must be above 0"),
        ("audit --command a --strict --valid-only", "--strict is about the inputs that --valid-only"),
        ("audit --samples a --one-labelling", "does not apply to --samples"),
        ("audit --command a --methods compleat", "no method 'compleat'"),
        ("audit --command a --python python", "only for a library"),
        ("audit --command a --jar a.jar", "only for a library"),
        ("audit --library ges --jar a.jar", "leave out --jar"),
        ("audit --command a --max-edges 3", "applies only to --samples"),
        ("audit --command a --update-known", "no file of known failures"),
        ("audit --command a --junit no/such/folder.xml", "cannot write"),
        ("audit --library no-such-library", "choose from"),
        ("audit --library ges --python no-such-python", "cannot start"),
        ("audit --library cliquepicking --methods complete", "does not offer complete"),
        ("audit --samples no-such-file", "no-such-file"),
        ("audit --samples a --strict", "does not apply to --samples"),
        ("vectors --out a --vertices 7", "at most 6"),
        (f"vectors --out {shlex.quote(__file__)}", "is a file"),
    ],
)
def test_bad_usage(capsys, words, message):
    status, out, error = run(capsys, *shlex.split(words))
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert message in error


@pytest.fixture(scope="module")
def vectors(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vectors")
    index = write_vectors(folder, Scope(4, 4))
    schema("vectors-index").validate(index)
    found = {}
    for method, about in index["methods"].items():
        data = (folder / about["file"]).read_bytes()
        found[method] = [json.loads(line) for line in data.splitlines()]
        assert (hashlib.sha256(data).hexdigest(), len(found[method])) == (about["sha256"], about["vectors"])
    return found


@pytest.mark.parametrize("method", BASIC_METHODS)
def test_vectors_follow_the_schemas_and_are_right(vectors, method):
    assert len({vector["id"] for vector in vectors[method]}) == len(vectors[method])
    for vector in vectors[method][::37]:
        schema("vector").validate(vector)
        schema("protocol", f"{method}-params").validate(vector["params"])
        text = json.dumps([method, vector["params"]], sort_keys=True, separators=(",", ":"))
        assert vector["id"] == f"{method}-{hashlib.sha256(text.encode()).hexdigest()[:12]}"
        reply = Reply("refused", "") if vector.get("refused") else Reply("result", vector["result"])
        assert find_symptom(literal(method, vector["params"]), reply, frozenset()) is None
        if "result" in vector:
            schema("protocol", f"{method}-result").validate(vector["result"])
        if method == "extend" and "result" in vector:
            assert vector["result"] in vector["choices"]


@pytest.mark.parametrize("rule", meek.RULES)
def test_a_flag_marks_exactly_the_cases_that_catch_its_mistake(vectors, rule):
    caught = 0
    for vector in (vector for vector in vectors["orient"][::3] if "result" in vector):
        start = edited(
            graph_from_json(vector["params"]["graph"]),
            directed=map(tuple, vector["params"].get("require", ())),
        )
        wrong = meek.closure(start, set(meek.RULES) - {rule}) != graph_from_json(vector["result"])
        assert wrong == (f"meek-rule-{rule}" in vector["flags"])
        caught += wrong
    assert caught > 0


def test_every_flag_is_described_and_used(vectors):
    used = {flag for listed in vectors.values() for vector in listed for flag in vector["flags"]}
    five = {"directed": [["a", "e"], ["b", "e"], ["c", "a"], ["d", "a"]], "undirected": [["b", "c"]]}
    for graph in (five, {"vertices": list(range(65)), "undirected": [[i, i + 1] for i in range(64)]}):
        used |= flags_of(literal("moves" if graph is five else "check", {"graph": graph}).question)
    assert used == set(FLAGS)
    assert sum("published-dd2" in vector["flags"] for vector in vectors["apply"]) >= 48
    for vector in vectors["equivalent"]:
        if "same-skeleton" in vector["flags"][:1]:
            assert vector["result"] == {"equivalent": False}


def test_vectors_are_the_committed_ones_whatever_the_hash_seed(tmp_path):
    committed = ROOT / "tests" / "samples" / "vectors-1"
    done = cpdagkit(
        "vectors",
        "--vertices",
        2,
        "--random",
        1,
        "--out",
        tmp_path,
        env={**os.environ, "PYTHONHASHSEED": "7"},
    )
    assert (done.returncode, "complete.jsonl" in done.stdout) == (0, True)
    assert {f.name: f.read_text() for f in tmp_path.iterdir()} == {
        f.name: f.read_text() for f in committed.iterdir()
    }


def test_a_failed_run_leaves_the_old_vectors(tmp_path, monkeypatch):
    write_vectors(tmp_path, Scope(2, 0))
    before = {file.name: file.read_bytes() for file in tmp_path.iterdir()}
    monkeypatch.setattr(reference, "consistent_extensions", None)
    with pytest.raises(TypeError):
        write_vectors(tmp_path, Scope(3, 0))
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_the_ci_job_of_the_guide_passes(capsys, tmp_path, monkeypatch):
    guide = (ROOT / "docs" / "auditing.md").read_text(encoding="utf-8")
    [step] = re.findall(r"- run: cpdagkit (.*)", guide)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert run(capsys, *shlex.split(step))[0] == 0
    assert ElementTree.parse("audit.xml").getroot().get("failures") == "0"
