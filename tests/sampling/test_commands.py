"""`sample` and `reproduce`, as a user runs them."""

import json
import math
import re
import signal
import subprocess
import sys
import time

import jsonschema
import pytest
from graphs import ROOT
from typer.testing import CliRunner

import cpdagkit as ck
from cpdagkit._cli import app
from cpdagkit.sampling.study import tables
from cpdagkit.sampling.study.experiments import exact_class_sizes
from cpdagkit.sampling.study.plan import make_plan
from cpdagkit.spec.samplers import STATISTICS
from cpdagkit.support.options import naming_flags

needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def invoke(line):
    return CliRunner().invoke(app, line.split(), catch_exceptions=False)


def answer(line):
    result = invoke(f"{line} --json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_constant=pytest.fail)


def started(line, ready):
    """The command in a process of its own, once `ready` says so."""
    process = subprocess.Popen(
        [sys.executable, "-m", "cpdagkit", *line.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    deadline = time.monotonic() + 300
    while not ready():
        if process.poll() is not None or time.monotonic() > deadline:
            process.kill()
            pytest.fail(f"the command never got there: {process.communicate()}")
        time.sleep(0.01)
    return process


def drafted(folder):
    return sum(path.stat().st_size for path in folder.glob("*.partial"))


def test_the_json_of_a_default_run():
    found = answer("sample --vertices 5 --max-edges 7 --seed 1")
    assert [found[key] for key in ("method", "vertices", "max_edges", "steps", "seed")] == [
        "exact",
        5,
        7,
        10**5,
        1,
    ]
    assert found["burn_in"] > 0 < found["steps_per_second"]
    assert found["final"]["vertices"] == [0, 1, 2, 3, 4]
    assert tuple(found["statistics"]) == STATISTICS
    assert list(found["statistics"]["edges"]) == ["mean", "standard_error", "ess", "quantiles", "histogram"]
    assert found["statistics"] == ck.sample(5, 7, seed=1).to_json()["statistics"]


def test_the_table_and_the_notices():
    result = invoke("sample --start a->b,c->b --method accelerated --weights published --steps 20 --chains 2")
    seed = result.stdout.splitlines()[0].split()[-1]
    assert f"The seed is {seed}." in result.stderr
    assert result.stderr.count("biased") == 1
    assert "too short" in result.stderr
    assert [line.split()[0] for line in result.stdout.splitlines()[4:]] == list(STATISTICS)
    assert "R-hat" in result.stdout


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("sample", "--vertices"),
        ("sample --vertices 4 --method accelerated --alpha nan", "(0, 1]"),
        ("sample --vertices 4 --weights published", "would ignore"),
        ("sample --vertices 4 --from dot", "--start"),
        ("sample --start absent.txt", "no file"),
        ("sample --start start.txt --out start.txt", "its own file"),
        ("sample --start start.txt --max-edges 1", "2 edges"),
        ("reproduce --out start.txt", "needs a folder"),
        ("reproduce --out study --vertices 7", "no space on 7"),
        ("reproduce --out study --steps 0", "at least 1"),
        ("reproduce --out study --steps 9999999999999999999", "too large"),
        ("reproduce --out study --ess 5", "at least 100"),
        ("reproduce --out study --seed -1", "seed"),
        ("reproduce --out study --ess 500 --steps 500", "ignored"),
        ("reproduce --out study --paper-settings --method exact", "accelerated"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(line, words, tmp_path):
    (tmp_path / "start.txt").write_text("a -- b, b -- c")
    result = invoke(line)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert words in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["a -- b, b -- c"]


@pytest.mark.slow
@needs_signals
def test_a_killed_run_resumes_to_the_same_bytes(tmp_path):
    line = "sample --vertices 20 --max-edges 30 --steps 60000 --thin 50 --chains 2 --class-size --seed 1"
    alone = answer(f"{line} --out alone.jsonl")
    expected = (tmp_path / "alone.jsonl").read_bytes()
    (tmp_path / "states.jsonl").write_text("precious")
    line += " --out states.jsonl --checkpoint run.json"
    process = started(line, lambda: drafted(tmp_path) > len(expected) // 10)
    process.kill()
    process.communicate()
    assert process.returncode == -signal.SIGKILL
    assert (tmp_path / "states.jsonl").read_text() == "precious"
    # A kill can also land in the middle of a line.
    with next(tmp_path.glob("*.partial")).open("ab") as draft:
        draft.write(b'{"step":')
    resumed = answer(line)
    assert resumed | {"steps_per_second": 0} == alone | {"steps_per_second": 0}
    assert (tmp_path / "states.jsonl").read_bytes() == expected
    assert drafted(tmp_path) == 0


@needs_signals
def test_ctrl_c_prints_the_estimates_so_far(tmp_path):
    line = "sample --vertices 30 --max-edges 40 --steps 1000000000000 --thin 101 --out states.jsonl --json"
    process = started(line, lambda: drafted(tmp_path) > 10_000)
    process.send_signal(signal.SIGINT)
    found = json.loads(process.communicate(timeout=120)[0])
    assert (process.returncode, found["interrupted"]) == (130, True)
    assert 39 < found["statistics"]["edges"]["mean"] <= 40
    assert [state.step for state in ck.read_states("states.jsonl")] == list(range(0, found["steps"], 101))


def test_exact_class_sizes_match_the_published_counts():
    assert exact_class_sizes(3) == {1: 4, 2: 3, 3: 3, 6: 1}
    sizes = exact_class_sizes(6)
    assert (sizes.total(), *map(sizes.get, (1, 2, 3, 4))) == (1_067_825, 306_117, 276_120, 182_220, 120_975)


def test_independent_draws_report_the_number_of_classes():
    line = "sample --vertices 4 --method independent --steps 5000 --seed 1"
    found = answer(line)
    assert (found["steps"], found["burn_in"], found["warnings"]) == (5000, 0, [])
    assert abs(found["classes"]["log10"] - math.log10(185)) < 4 * found["classes"]["standard_error"]
    assert "draws a second\nlog10 of the number of classes: 2.2" in invoke(line).stdout


def test_hopeless_draws_name_the_option_to_use():
    with naming_flags(), pytest.raises(ck.SettingError, match="--method uniform"):
        ck.sample(1000, 1500, method="independent")


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("--vertices 100 --max-edges 150", ["uniform"]),
        ("--vertices 30", ["independent"]),
        ("--vertices 30 --method exact", []),
        ("--vertices 30 --max-degree 3", []),
        ("--vertices 5", []),
    ],
)
def test_a_default_run_names_a_far_quicker_method(options, advice):
    said = invoke(f"sample {options} --steps 10 --burn-in 0 --seed 1").stderr
    assert re.findall(r"--method (\w+) is far quicker", said) == advice


@pytest.mark.slow
def test_a_small_study(tmp_path):
    study = answer("reproduce --out new/study --vertices 100 --vertices 4 --ess 400")
    folder = tmp_path / "new" / "study"
    assert json.loads((folder / "study.json").read_text()) == study
    assert [space["max_edges"] for space in study["spaces"]] == [120, 150, 300]
    assert min(one["ess"] for space in study["spaces"] for one in space["statistics"].values()) >= 400
    v_structures = study["spaces"][1]["statistics"]["v_structures"]
    assert abs(v_structures["mean"] - 109.4) < 4 * v_structures["standard_error"]
    assert v_structures["paper"] == {"0.5": 108}
    (sizes,) = study["class_sizes"]
    assert [share["classes"] for share in sizes["shares"][:4]] == [59, 48, 36, 19]
    assert all(abs(one["sampled"] - one["exact"]) < 4 * one["standard_error"] for one in sizes["shares"])
    assert "| 4 | 1 | 59 | 0.3189 |" in (folder / "study.md").read_text(encoding="utf-8")
    assert all(
        (folder / name).read_bytes()[:4] == b"\x89PNG" for name in ("box_plots.png", "class_sizes.png")
    )
    schema = json.loads((ROOT / "spec" / "schemas" / "study.json").read_text(encoding="utf-8"))
    committed = json.loads((ROOT / "tests" / "samples" / "study-1.json").read_text())
    for value, count in ((study, 6), (committed, 5)):
        jsonschema.validate(value, schema)
        assert len(tables.tables(value)) == count
    # The closer dispute needs more draws than this study makes.
    component, fraction = study["disputes"]
    assert abs(component["share"] - 0.942) < 4 * component["standard_error"]
    assert (component["verdict"], fraction["verdict"]) == ("undecided", "too low")


def test_a_short_study_says_so():
    result = invoke("reproduce --out study --vertices 3 --method exact --steps 30")
    assert result.exit_code == 0
    assert "On 3 vertices: The run is too short" in result.stderr
    assert "exact method, 30 steps a chain" in result.stdout


def test_the_papers_settings():
    plan = make_plan(None, True, None, None, 1, ())
    large = [plan.settings(p, 3 * p) for p in plan.sizes[3:]]
    assert [one.alpha for one in large] == [0.1, 0.05, 0.01, 0.001]
    assert {(one.method, one.weights, one.steps, one.chains) for one in large} == {
        ("accelerated", "published", 10**6, 1)
    }
    assert make_plan("accelerated", False, None, None, 1, ()).settings(100, 150).weights == "unbiased"
