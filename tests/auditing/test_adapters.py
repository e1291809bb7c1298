"""The adapters, and audits of the real libraries at the releases of docs/findings.md.

A test is skipped if its library is absent, unless CPDAGKIT_REQUIRED lists that library, as it does in CI.
"""

import ast
import json
import os
import shutil
import signal
import subprocess
import sys
import time
import tomllib
import venv
import zipfile
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version

import psutil
import pytest
from audits import CPDAGKIT, operations, size
from graphs import ROOT

import cpdagkit as ck
from cpdagkit.auditing.adapters import LIBRARIES
from cpdagkit.auditing.adapters.snippets import snippet

EXTRAS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"][
    "optional-dependencies"
]
PINS = dict(item.split("==") for item in EXTRAS["peers"] + EXTRAS["peers-light"] if "==" in item)
# These are in no extra: one needs torch, one an old numpy, and the rest are not Python.
RELEASES = {**PINS, "gcastle": "1.0.4", "xges": "0.1.6", "tetrad": "7.6.8"}
RELEASES |= {"pcalg": "2.7-12", "bnlearn": "5.2.1", "ggm": "2.5"}
IN_PYTHON = [library for library in LIBRARIES.values() if library.language != "R"]
QUICK = {"one_labelling": True, "valid_only": True, "random": 0}
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX")


def installed_release(name):
    if LIBRARIES[name].language == "R":
        ask = ["Rscript", "-e", f"cat(packageDescription('{name}', fields = 'Version'))"]
        return shutil.which("Rscript") and subprocess.run(ask, capture_output=True, text=True).stdout
    with suppress(PackageNotFoundError):
        if name != "tetrad":
            return version(name)
        if version("jpype1") and RELEASES[name] in os.environ.get("TETRAD_JAR", ""):
            return RELEASES[name]
    return None


def require(name):
    if installed_release(name) != RELEASES[name]:
        stop = pytest.fail if name in os.environ.get("CPDAGKIT_REQUIRED", "").split(",") else pytest.skip
        stop(f"{name} {RELEASES[name]} is not installed")


def audit(library, **options):
    require(library.partition(":")[0])
    report = ck.audit(library=library, **{"vertices": 4, "random": 10, "timeout": 60, **options})
    return report.passed, operations(report)


def reproduce(example, command=(sys.executable, "-")):
    return subprocess.run(command, input=example["reproduce"], capture_output=True, text=True, timeout=300)


def failing(found):
    return {method for method, operation in found.items() if operation["failures"]}


@pytest.fixture(scope="module")
def bare_python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bare")
    venv.create(folder, symlinks=sys.platform != "win32")
    return folder / ("Scripts" if sys.platform == "win32" else "bin") / "python"


@pytest.fixture
def hollow_jar(tmp_path):
    with zipfile.ZipFile(tmp_path / "hollow.jar", "w") as archive:
        archive.writestr("edu/cmu/tetrad/graph/Graph.class", "")
    return tmp_path / "hollow.jar"


@pytest.mark.parametrize("library", IN_PYTHON, ids=lambda library: library.name)
def test_an_adapter_needs_neither_cpdagkit_nor_a_late_python(library):
    for file in (library.adapter, library.loop):
        tree = ast.parse(file.read_text(encoding="utf-8"), feature_version=(3, 9))
        imports = [
            ast.unparse(node) for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)
        ]
        assert not any("cpdagkit" in line for line in imports)
    assert not {file.stem for file in library.adapter.parent.iterdir()} & {
        library.module,
        *sys.stdlib_module_names,
    }


def test_an_adapter_runs_by_its_path_and_offers_what_it_always_did():
    require("ges")
    graph = {"vertices": ["a", 1], "directed": [["a", 1]], "undirected": []}
    requests = [
        {"id": 1, "method": "capabilities"},
        {"id": 2, "method": "complete", "params": {"graph": graph}},
    ]
    requests.append({"id": 3, "method": "ges_moves", "params": {"graph": graph}})
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    printed = subprocess.check_output([sys.executable, LIBRARIES["ges"].adapter], input=lines, text=True)
    offer, cpdag, unknown = map(json.loads, printed.splitlines())
    assert offer["result"]["methods"] == ["complete", "extend"]
    assert cpdag["result"] == {"vertices": ["a", 1], "directed": [], "undirected": [["a", 1]]}
    assert unknown["error"]["code"] == -32601


def test_later_methods_are_audited_when_they_are_named(monkeypatch):
    # With this, Python does not look for the loop beside the adapter.
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    passed, found = audit("ges", methods=["ges_moves", "ges_apply", "learn"], vertices=3, **QUICK)
    assert (passed, list(found)) == (True, ["ges_moves", "ges_apply", "learn"])
    assert all(operation["cases"] >= 8 for operation in found.values())


def test_a_missing_library_gets_its_install_command(bare_python, hollow_jar):
    for library in IN_PYTHON:
        jar = hollow_jar if library.language == "Java" else None
        advice = f"is not installed for .* -m pip install {library.package or library.name}$"
        with pytest.raises(ck.SettingError, match=advice):
            ck.audit(library=library.name, python=bare_python, jar=jar)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"library": "tetrad"}, "tetrad needs its jar: download .* TETRAD_JAR"),
        ({"library": "tetrad", "jar": "absent.jar"}, "there is no jar at 'absent.jar': download"),
        ({"library": "tetrad", "jar": __file__}, "is not a jar of Tetrad: download"),
        ({"library": "ges", "jar": __file__}, "ges is not a Java library"),
        ({"library": "ggm"}, "ggm needs R, and there is no Rscript on the PATH: install R"),
        ({"library": "ggm", "python": sys.executable}, "ggm is an R package"),
        ({"library": "pgmpy:pc"}, "choose from pgmpy, pgmpy:ges, pgmpy:knowledge$"),
        ({"library": "ggm:"}, "choose from ggm$"),
    ],
)
def test_what_is_missing_is_named(options, message, monkeypatch, tmp_path):
    monkeypatch.delenv("TETRAD_JAR", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ck.SettingError, match=message):
        ck.audit(**options)


def test_a_missing_java_is_named(monkeypatch, tmp_path):
    require("tetrad")
    # JPype looks in fixed folders, so its search is made to end as it does where there is no Java.
    (tmp_path / "jdk4py.py").write_text(
        "import jpype\n"
        "jpype._jvmfinder.JVMFinder.find_possible_homes = lambda *_: []\n"
        "jpype._jvmfinder.LinuxJVMFinder._get_from_bin = lambda *_: None\n"
        "raise ImportError\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.delenv("JAVA_HOME", raising=False)
    with pytest.raises(ck.SettingError, match=r"needs Java, and none was found: run .* jdk4py, or install"):
        ck.audit(library="tetrad")


def test_a_missing_r_package_is_named(monkeypatch, tmp_path):
    require("ggm")
    # Leave R its own library, and a link to jsonlite if that is wanted.
    jsonlite = subprocess.check_output(["Rscript", "-e", "cat(find.package('jsonlite'))"], text=True)
    (tmp_path / "profile").write_text(f".libPaths({json.dumps(str(tmp_path))}, include.site = FALSE)\n")
    monkeypatch.setenv("R_PROFILE_USER", str(tmp_path / "profile"))
    with pytest.raises(ck.SettingError, match=r'jsonlite is not installed .* install.packages\("jsonlite"\)'):
        ck.audit(library="ggm")
    (tmp_path / "jsonlite").symlink_to(jsonlite)
    with pytest.raises(ck.SettingError, match=r'ggm is not installed .* BiocManager::install\("ggm"\)'):
        ck.audit(library="ggm")


def test_a_snippet_has_only_what_it_needs():
    graph = {"vertices": ["x", "y"], "directed": [["y", "x"]], "undirected": []}
    assert snippet(LIBRARIES["graphical-models"], "complete", {"graph": graph}).splitlines() == [
        "from graphical_models import DAG",
        "n = 2",
        "arrows = [(1, 0)]",
        "cpdag = DAG(nodes=set(range(n)), arcs=set(arrows)).cpdag()",
        "print(cpdag.nodes, cpdag.arcs, cpdag.edges)",
    ]


def test_a_snippet_brings_the_helpers_of_the_loop():
    require("ges")
    problem = {"vertices": [0, 1], "independences": [], "covariance": [[1, 0.5], [0.5, 1]]}
    printed = reproduce({"reproduce": snippet(LIBRARIES["ges"], "learn", problem)}).stdout
    assert printed == "(range(0, 2), [], [(0, 1)])\n"


def adapters_under(process):
    """The processes that run a loop, whether in Python with its JVM, or in R."""
    found = []
    for child in process.children(recursive=True):
        with suppress(psutil.Error):
            if "protocol_loop" in str(child.cmdline()) and "keeper" not in str(child.cmdline()):
                found.append(child)
    return found


@posix
@pytest.mark.slow
@pytest.mark.parametrize(("library", "method"), [("tetrad", "members"), ("ggm", "equivalent")])
def test_neither_java_nor_r_outlives_ctrl_c(library, method):
    require(library)
    words = [*CPDAGKIT, "audit", "--library", library, "--methods", method, "--timeout", "500"]
    with subprocess.Popen(
        words, stdout=subprocess.DEVNULL, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as auditor:
        busy = []
        while not busy:
            assert auditor.poll() is None
            time.sleep(0.1)
            with suppress(psutil.Error):
                busy = [p for p in adapters_under(psutil.Process(auditor.pid)) if p.cpu_times().user > 2]
        auditor.send_signal(signal.SIGINT)
    assert auditor.returncode == 130
    assert not any(process.is_running() for process in busy)


@pytest.mark.slow
def test_r_does_not_outlive_a_hang(tmp_path):
    require("ggm")
    pids, adapter = tmp_path / "pids", tmp_path / "adapter.R"
    adapter.write_text(
        f"check <- function(graph) {{ write(Sys.getpid(), '{pids}', append = TRUE); repeat {{}} }}\n"
        "serve('stats', 'check')\n"
    )
    report = ck.audit(["Rscript", LIBRARIES["ggm"].loop, adapter], vertices=1, random=0, timeout=0.5)
    assert operations(report)["check"]["counterexample"]["symptom"] == "hang"
    started = pids.read_text().split()
    assert started
    assert not any(psutil.pid_exists(int(pid)) for pid in started)


@pytest.mark.slow
def test_tetrad():
    passed, found = audit("tetrad", methods=["complete", "orient", "check", "separated", "learn"], **QUICK)
    assert (passed, failing(found)) == (False, {"orient"})
    example = found["orient"]["counterexample"]
    assert (size(example), "rule 4" in example["reason"]) == ((4, 5), True)
    lines = reproduce(example).stdout.rpartition("[")[2]
    assert lines.count("(") == len(example["actual"]["undirected"]) > len(example["expected"]["undirected"])


@pytest.mark.slow
def test_tetrad_hangs_and_java_does_not_outlive_that():
    _, found = audit("tetrad", methods=["members"], vertices=2, timeout=0.5, **QUICK)
    assert (size(example := found["members"]["counterexample"]), example["symptom"]) == ((2, 1), "hang")
    assert not adapters_under(psutil.Process())


@pytest.mark.slow
def test_ggm():
    passed, found = audit("ggm", one_labelling=True, valid_only=True)
    assert (passed, failing(found)) == (False, {"complete"})
    [example] = found["complete"]["counterexamples"]
    assert (size(example), example["symptom"]) == ((1, 0), "crash")
    assert "missing value where TRUE/FALSE needed" in reproduce(example, ["Rscript", "-"]).stderr


@pytest.mark.slow
def test_pybnesian():
    _, found = audit("pybnesian")
    assert failing(found) == {"complete"}
    assert (size(example := found["complete"]["counterexample"]), example["symptom"]) == (
        (4, 5),
        "double-edge",
    )


@pytest.mark.slow
def test_gcastle():
    _, found = audit("gcastle", methods=["learn"], random=0)
    assert found["learn"]["failures_by_vertices"] == {"4": 12}


@pytest.mark.slow
@pytest.mark.parametrize("library", ["bnlearn", "bnlearn-port"])
def test_bnlearn_takes_a_partially_directed_cycle_for_a_cpdag(library):
    _, found = audit(library, methods=["check"], vertices=5, **QUICK)
    example = found["check"]["counterexample"]
    assert (size(example), example["symptom"]) == ((5, 5), "wrong-yes")


@pytest.mark.slow
@pytest.mark.parametrize("library", ["xges", "pcalg", "pcalg:ges", "causal-learn:ges"])
def test_sound_libraries_pass(library):
    assert audit(library, **QUICK)[0]


@pytest.mark.slow
def test_pyagrum():
    passed, found = audit("pyagrum", vertices=5, random=0, methods=["complete", "extend"])
    assert not passed
    assert found["complete"]["failures_by_vertices"] == {"5": 120}
    assert found["extend"]["failures_by_vertices"] == {"5": 3}
    example = found["complete"]["counterexample"]
    assert (size(example), example["expected"]["directed"]) == ((5, 9), [])
    printed = reproduce(example).stdout
    assert all(str(tuple(arrow)) in printed.split("} {")[1] for arrow in example["actual"]["directed"])


def test_ges():
    passed, found = audit("ges", strict=True)
    assert passed
    assert all(
        operation["cases"] > 3000 and operation["invalid"]["cases"] > 700 for operation in found.values()
    )


def test_pgmpy():
    passed, found = audit("pgmpy")
    assert (passed, found["complete"]["failures"], found["extend"]["failures"]) == (False, 0, 0)
    example = found["orient"]["counterexample"]
    assert (size(example), example["symptom"]) == ((4, 6), "extra-arrow")
    assert reproduce(example).returncode == 0
    assert [example["symptom"] for example in found["complete"]["invalid"]["counterexamples"]] == ["accepted"]


@pytest.mark.slow
def test_causal_learn_loops_only_on_invalid_input():
    passed, found = audit("causal-learn", methods=["extend"], timeout=3)
    assert (passed, found["extend"]["failures"], found["extend"]["stopped"]) == (True, 0, None)
    example = found["extend"]["invalid"]["counterexample"]
    assert (example["symptom"], size(example), "no consistent extension" in example["reason"]) == (
        "hang",
        (4, 3),
        True,
    )
    assert found["extend"]["invalid"]["stopped"] == "it hung 3 times"


def test_graphical_models():
    _, found = audit("graphical-models", methods=["complete", "extend", "orient"])
    assert found["complete"]["failures"] == 0
    assert found["extend"]["counterexample"]["symptom"] == "missing-vertex"
    assert "rule 4" in found["orient"]["counterexample"]["reason"]


def test_cliquepicking():
    passed, found = audit("cliquepicking")
    assert (passed, found["size"]["failures"], found["members"]["stopped"]) == (False, 0, None)
    example = found["members"]["counterexample"]
    assert "PanicException" in example["actual"]["crash"]
    assert "PanicException" in reproduce(example).stderr
