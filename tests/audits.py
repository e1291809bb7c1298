"""What the tests of the audit share."""

import io
import json
import subprocess
import sys
from functools import cache
from types import SimpleNamespace

from graphs import ROOT
from jsonschema import Draft202012Validator

from cpdagkit import reference
from cpdagkit._server import Server
from cpdagkit.auditing.cases.capabilities import capabilities_from_json
from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.run import Audit
from cpdagkit.auditing.subjects.patience import Patience
from cpdagkit.auditing.subjects.subject import Reply

CPDAGKIT = [sys.executable, "-m", "cpdagkit"]


def cpdagkit(*words, **options):
    return subprocess.run(
        [*CPDAGKIT, *map(str, words)], capture_output=True, text=True, timeout=900, **options
    )


def server(name, *arguments):
    return [sys.executable, str(ROOT / "tests" / "servers" / f"{name}.py"), *map(str, arguments)]


@cache
def schema(name, part=None):
    whole = json.loads((ROOT / "spec" / "schemas" / f"{name}.json").read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(whole)
    return Draft202012Validator(
        whole if part is None else {"$defs": whole["$defs"], "$ref": f"#/$defs/{part}"}
    )


def operations(report):
    """The report's JSON for each method, once the schema has passed it."""
    value = json.loads(json.dumps(report.to_json(), allow_nan=False))
    schema("audit").validate(value)
    return {operation["name"]: operation for operation in value["operations"]}


def size(example):
    """The numbers of vertices and edges of a counterexample."""
    graph = example["params"]["graph"]
    return len(graph["vertices"]), len(graph["directed"]) + len(graph["undirected"])


def served(method, **faults):
    """How the server answers a method, with some of the reference engine's functions replaced."""
    server = Server(SimpleNamespace(**{**vars(reference), **faults}))

    def answer(params):
        request, written = {"jsonrpc": "2.0", "id": 1, "method": method, "params": params}, io.BytesIO()
        server.run(io.BytesIO(json.dumps(request).encode()), written)
        return json.loads(written.getvalue()).get("result")

    return answer


def audit_answers(method, answer, vertices=3, random=0, **offer):
    """The report's JSON for one method. `answer` turns parameters into a result, or into None to refuse."""

    def ask(cases):
        for case in cases:
            result = answer(case.params)
            yield case, Reply("refused", "") if result is None else Reply("result", result)

    capabilities = {"protocol": 1, "methods": [method], **offer}
    schema("protocol", "capabilities-result").validate(capabilities)
    subject = SimpleNamespace(ask=ask, how_to_say=lambda *_: "")
    scope = Scope(vertices, random)
    [operation] = Audit(
        subject, Patience(60.0, frozenset()), capabilities_from_json(capabilities), scope
    ).operations()
    return operation.to_json()
