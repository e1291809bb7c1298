"""The server is true to JSON-RPC 2.0, and to its schema."""

import io
import json
import math
import subprocess
import sys
from types import SimpleNamespace

import pytest
from audits import cpdagkit, schema

from cpdagkit import _server, reference
from cpdagkit.spec.protocol import SERVED_METHODS

PATH = {"vertices": ["a", "b", 3], "directed": [], "undirected": [["a", "b"], ["b", 3]]}
EXTRAS = {
    "equivalent": {"other": PATH},
    "apply": {"operator": {"type": "MakeV", "vertices": ["a", "b", 3]}},
    "compare": {"other": PATH},
    "separated": {"x": "a", "y": 3},
    "ges_apply": {"operator": {"type": "Insert", "vertices": ["a", 3]}},
}


def request(method="capabilities", id=1, **params):
    return {"jsonrpc": "2.0", "id": id, "method": method, "params": params}


def serve(*messages, engine=reference):
    lines = [m if isinstance(m, bytes) else json.dumps(m).encode() for m in messages]
    written = io.BytesIO()
    _server.Server(engine).run(io.BytesIO(b"\n".join(lines)), written)
    responses = [json.loads(line) for line in written.getvalue().splitlines()]
    for response in responses:
        schema("protocol").validate(response)
    return responses


def test_capabilities():
    [response] = serve({"jsonrpc": "2.0", "id": 1, "method": "capabilities"})
    offer = {"protocol": 1, "methods": list(SERVED_METHODS), "parameters": ["forbid", "tiers"]}
    assert response == {"jsonrpc": "2.0", "id": 1, "result": offer}


@pytest.mark.parametrize("method", SERVED_METHODS)
def test_each_method_follows_its_schema(method):
    asked = request(method, graph=PATH, **EXTRAS.get(method, {}))
    schema("protocol").validate(asked)
    schema("protocol", f"{method}-result").validate(serve(asked)[0]["result"])
    assert not schema("protocol").is_valid(request(method))
    assert not schema("protocol", f"{method}-result").is_valid({"unknown": 1})


def test_optional_parameters():
    oriented, moves, members, unlimited = serve(
        request("orient", graph=PATH, require=[["a", "b"]]),
        request("moves", graph=PATH, max_edges=2),
        request("members", graph=PATH, limit=2),
        request("members", graph=PATH, limit=None),
    )
    assert oriented["result"]["directed"] == [["a", "b"], ["b", 3]]
    assert moves["result"]["count"] == 3
    assert (len(members["result"]["members"]), members["result"]["truncated"]) == (2, True)
    assert (len(unlimited["result"]["members"]), unlimited["result"]["truncated"]) == (3, False)


def test_knowledge_and_given_vertices():
    forbidden, tiered, opened, blocked = serve(
        request("orient", graph=PATH, forbid=[["b", "a"]], tiers=None),
        request("orient", graph=PATH, tiers=[[3], ["a", "b"]]),
        request("separated", graph=PATH, x="a", y=3),
        request("separated", graph=PATH, x="a", y=3, given=["b"]),
    )
    assert forbidden["result"]["directed"] == [["a", "b"], ["b", 3]]
    assert tiered["result"]["directed"] == [["b", "a"], [3, "b"]]
    assert opened["result"] == {"separated": False, "path": ["a", "b", 3]}
    assert blocked["result"] == {"separated": True, "path": None}


@pytest.mark.parametrize("id", [0, -7, 1.5, 10**30, "", "é\n\ud800", None])
def test_the_id_comes_back_as_given(id):
    [response] = serve(request(id=id))
    assert (response["id"], type(response["id"]), "result" in response) == (id, type(id), True)


def test_notifications_get_no_response_even_when_they_are_wrong():
    quiet = [{"jsonrpc": "2.0", "method": method} for method in ("capabilities", "complete", "unknown")]
    assert [response["id"] for response in serve(*quiet, quiet, b"", b" \r", request(id=9))] == [9]


def test_a_batch_gets_one_array():
    batch = [request(id="a"), {"jsonrpc": "2.0", "method": "check"}, 1, request("unknown", id="b"), []]
    [responses] = serve(batch)
    assert [(response["id"], response.get("error", {}).get("code")) for response in responses] == [
        ("a", None),
        (None, -32600),
        ("b", -32601),
        (None, -32600),
    ]


@pytest.mark.parametrize(
    ("message", "code", "id"),
    [
        (b'{"jsonrpc": "2.0", "id": 1, "method"', -32700, None),
        (b"\xff\xfe\x00", -32700, None),
        (b'{"jsonrpc": "2.0", "id": NaN, "method": "capabilities"}', -32700, None),
        (b'{"jsonrpc": "2.0", "id": 1, "id": 2, "method": "capabilities"}', -32700, None),
        (b"[" * 101 + b"]" * 101, -32700, None),
        pytest.param(b"[" * 100_000, -32700, None, id="deep"),
        pytest.param(b"1" * 5000, -32700, None, id="long-number"),
        (b'{"jsonrpc": "2.0", "id": 1e999, "method": "capabilities"}', -32600, None),
        ([], -32600, None),
        ("text", -32600, None),
        (request(id=True), -32600, None),
        (request(id=[1]), -32600, None),
        ({"id": 1, "method": "capabilities"}, -32600, 1),
        ({"jsonrpc": "2.0", "method": 1, "params": "bar"}, -32600, None),
        ({**request(), "params": None}, -32600, 1),
        (request("json_text"), -32601, 1),
        ({**request("complete"), "params": [PATH]}, -32602, 1),
        (request("complete"), -32602, 1),
        (request("complete", graph=None), -32602, 1),
        (request("complete", graph="a->b"), -32602, 1),
        (request("complete", graph={"edges": []}), -32602, 1),
        (request("complete", graph={"vertices": [1.5]}), -32602, 1),
        (request("moves", graph=PATH, collect=1), -32602, 1),
        (request("moves", graph=PATH, max_edges="2"), -32602, 1),
        (request("members", graph=PATH, limit=-1), -32602, 1),
        (request("orient", graph=PATH, require=[["a", "z"]]), -32602, 1),
        (request("apply", graph=PATH, operator={"type": "Turn", "vertices": []}), -32602, 1),
        (request("learn", vertices=[0], independences=[], covariance=[[1]]), -32601, 1),
        (request("orient", graph=PATH, tiers="a < b"), -32602, 1),
        (request("orient", graph=PATH, tiers=["a", "b"]), -32602, 1),
        (request("orient", graph=PATH, tiers=[["a"], ["a"]]), -32602, 1),
        (request("orient", graph=PATH, forbid=[["a", "z"]]), -32602, 1),
        (request("extensions", graph=PATH, limit=1.5), -32602, 1),
        (request("compare", graph=PATH, other={"vertices": ["a"]}), -32602, 1),
        (request("separated", graph=PATH, x="a"), -32602, 1),
        (request("separated", graph=PATH, x="a", y=3.0), -32602, 1),
        (request("separated", graph=PATH, x=["a"], y=3), -32602, 1),
        (request("separated", graph=PATH, x="a", y=3, given="b"), -32602, 1),
        (request("separated", graph=PATH, x="a", y=3, given=[3]), -32602, 1),
        (request("ges_apply", graph=PATH, operator={"type": "InsertU", "vertices": ["a", 3]}), -32602, 1),
        (request("size", graph={"directed": [["a", "b"]]}), -32602, 1),
    ],
)
def test_a_bad_message_gets_its_error_and_the_server_carries_on(message, code, id):
    error, after = serve(message, request(id="next"))
    assert (error["error"]["code"], error["id"]) == (code, id)
    assert (after["id"], "result" in after) == ("next", True)


def test_nesting_up_to_the_limit_is_read():
    [[response]] = serve(b"[" * 100 + b"]" * 99 + b"]")
    assert response["error"]["code"] == -32600


def test_a_refusal_has_its_witness():
    [response] = serve(request("extend", graph={"directed": [[0, 1], [1, 2], [2, 0]]}))
    assert response["error"]["data"] == {"type": "CycleError", "witness": [0, 1, 2]}


@pytest.mark.parametrize("excess", [0, 1, 3_000_000])
def test_an_oversized_message_is_skipped_whole(monkeypatch, excess):
    monkeypatch.setattr(_server, "MAX_BYTES", 200)
    first, after = serve(json.dumps(request()).encode().rjust(200 + excess), request(id=2))
    assert first.get("error", {}).get("code") == (-32600 if excess else None)
    assert after["id"] == 2


def test_a_fault_of_ours_is_an_internal_error():
    engine = SimpleNamespace(complete=lambda graph: 1 / 0)
    assert [r["error"]["code"] for r in serve(*[request("complete", graph=PATH)] * 2, engine=engine)] == [
        -32603
    ] * 2


def test_a_size_can_have_thousands_of_digits():
    written, engine = io.BytesIO(), SimpleNamespace(class_size=lambda graph: math.factorial(2000))
    _server.Server(engine).run(io.BytesIO(json.dumps(request("size", graph=PATH)).encode()), written)
    result = json.loads(written.getvalue(), parse_int=str)["result"]
    assert result["size"] == result["size_text"]
    assert len(result["size"]) == 5736


def test_the_command_answers_until_its_input_ends():
    done = cpdagkit("serve", input="nonsense\r\n" + json.dumps(request("size", graph=PATH)))
    error, answer = map(json.loads, done.stdout.splitlines())
    assert (done.returncode, error["error"]["code"], answer["result"]["size"]) == (0, -32700, 3)


def test_what_a_library_prints_stays_off_standard_output():
    program = (
        "import os; from cpdagkit import reference, _cli\n"
        "reference.extend = lambda graph: print('one') or os.write(1, b'two') and graph\n"
        "_cli.main(['serve', '--engine', 'reference'])"
    )
    asked = json.dumps(request("extend", graph=PATH))
    done = subprocess.run([sys.executable, "-c", program], input=asked, capture_output=True, text=True)
    assert json.loads(done.stdout)["result"] == PATH
    assert "one" in done.stderr
    assert "two" in done.stderr
