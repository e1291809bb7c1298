"""The adapters, and audits of the real libraries at the pinned releases. Absent libraries are skipped."""

import ast
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import PackageNotFoundError, version

import pytest
from audits import operations, size
from graphs import ROOT

import cpdagkit as ck
from cpdagkit.auditing.adapters import LIBRARIES
from cpdagkit.auditing.adapters.snippets import snippet

EXTRAS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"][
    "optional-dependencies"
]
PINS = dict(item.split("==") for item in EXTRAS["peers"] + EXTRAS["peers-light"] if "==" in item)


def audit(library, **options):
    try:
        if version(library) != PINS[library]:
            pytest.skip(f"the faults are those of {library} {PINS[library]}")
    except PackageNotFoundError:
        pytest.skip(f"{library} is not installed")
    report = ck.audit(library=library, **{"vertices": 4, "random": 10, "timeout": 60, **options})
    return report.passed, operations(report)


def reproduce(example):
    return subprocess.run(
        [sys.executable, "-c", example["reproduce"]], capture_output=True, text=True, timeout=300
    )


@pytest.mark.parametrize("library", LIBRARIES.values(), ids=list(LIBRARIES))
def test_an_adapter_stands_alone(library):
    source = library.adapter.read_text(encoding="utf-8")
    imports = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Import | ast.ImportFrom)]
    modules = {(getattr(node, "module", None) or node.names[0].name).partition(".")[0] for node in imports}
    assert modules - sys.stdlib_module_names == {library.module}
    assert not {file.stem for file in library.adapter.parent.iterdir()} & {
        library.module,
        *sys.stdlib_module_names,
    }
    assert library.name in PINS
    protocol = "# The rest is the protocol"
    assert (
        source.split(protocol)[1] == LIBRARIES["ges"].adapter.read_text(encoding="utf-8").split(protocol)[1]
    )


def test_a_missing_library_gets_its_install_command(tmp_path):
    venv.create(tmp_path, symlinks=sys.platform != "win32")
    python = tmp_path / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    for name in LIBRARIES:
        with pytest.raises(ck.SettingError, match=f"is not installed for .* -m pip install {name}$"):
            ck.audit(library=name, python=python)


def test_a_snippet_has_only_what_it_needs():
    graph = {"vertices": ["x", "y"], "directed": [["y", "x"]], "undirected": []}
    assert snippet(LIBRARIES["graphical-models"].adapter, "complete", {"graph": graph}).splitlines() == [
        "from graphical_models import DAG",
        "n = 2",
        "arrows = [(1, 0)]",
        "cpdag = DAG(nodes=set(range(n)), arcs=set(arrows)).cpdag()",
        "print(cpdag.nodes, cpdag.arcs, cpdag.edges)",
    ]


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
