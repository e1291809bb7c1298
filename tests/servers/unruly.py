"""Completes DAGs with up to three vertices rightly, and misbehaves as told: unruly.py HOW WHEN [PID FILE]."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

HOW, WHEN = sys.argv[1:3]
CHAIN = [[0, 1], [1, 2]]


def result(request):
    if request["method"] == "capabilities":
        return {"protocol": 1, "methods": ["complete"], "inputs": {"complete": "dag"}}
    graph = request["params"]["graph"]
    arrows = graph["directed"]
    if len(arrows) == 2 and arrows[0][1] == arrows[1][1]:
        return graph
    return {**graph, "directed": [], "undirected": arrows}


def is_cyclic(request):
    arrows = request["params"].get("graph", {}).get("directed", [])
    return len({tail for tail, _ in arrows}) == 3


def is_due(request):
    arrows = request["params"].get("graph", {}).get("directed")
    return {
        "start": request["id"] == 1,
        "chain": arrows == CHAIN,
        "cycle": is_cyclic(request),
        "always": arrows is not None,
    }[WHEN]


def response(request):
    body = {"error": {"code": -32602, "message": "no"}} if is_cyclic(request) else {"result": result(request)}
    return {"jsonrpc": "2.0", "id": request["id"], **body}


def misbehave(request):
    """Gives the messages to send, if it gets that far."""
    if HOW == "hang":
        if len(sys.argv) > 3:
            Path(sys.argv[3]).with_suffix(".hung").touch()
        time.sleep(600)
    elif HOW == "stall" and len(Path(sys.argv[3]).read_text().splitlines()) <= 2:
        # Only in its first two lives.
        time.sleep(600)
    elif HOW == "exit":
        os.write(2, b"last words \x1b[31m\n")
        os._exit(3)
    elif HOW == "close":
        os.close(1)
        time.sleep(600)
    while HOW in ("flood", "endless-line"):
        os.write(1, b"y\n" * 4096 if HOW == "flood" else b"y" * 65536)
    if HOW == "stderr":
        os.write(2, b"y" * 5_000_000)
    right = response(request)
    return {
        "noise": ["debug <\x00>", right],
        "late-noise": [right, "debug"],
        "wrong-id": [{**right, "id": "other"}],
        "twice": [right, right],
        "error": [{"jsonrpc": "2.0", "id": request["id"], "error": {"code": -32603, "message": "oops"}}],
        "infinite": [{**right, "result": {"vertices": [float("inf")]}}],
        "deep": [{**right, "result": json.loads("[" * 600 + "]" * 600)}],
        "nonsense": [{**right, "result": {"vertices": [[]], "directed": 7}}],
    }.get(HOW, [right])


if len(sys.argv) > 3:
    # One helper stays in the process group. The other leaves it, where that can be found out.
    sleeper = [sys.executable, "-I", "-S", "-c", "import time; time.sleep(600)"]
    helpers = [
        subprocess.Popen(sleeper, start_new_session=leaves) for leaves in (False, sys.platform == "linux")
    ]
    with open(sys.argv[3], "a") as pids:
        print(os.getpid(), *(helper.pid for helper in helpers), file=pids)

# Its answers wait in a buffer for as long as there is more to read, and a crash loses them.
unread = b""
while chunk := os.read(0, 65536):
    *lines, unread = (unread + chunk).split(b"\n")
    messages = []
    for request in map(json.loads, lines):
        messages += misbehave(request) if is_due(request) else [response(request)]
    if HOW == "reorder":
        messages.reverse()
    sys.stdout.write("".join((m if isinstance(m, str) else json.dumps(m)) + "\n" for m in messages))
    sys.stdout.flush()
