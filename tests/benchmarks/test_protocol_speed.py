"""How fast the server answers, and how long it takes to audit. Figures are in `extra_info`."""

import json
import os
import subprocess
import threading
import time
from random import Random

from audits import CPDAGKIT
from shapes import random_dag

import cpdagkit as ck
from cpdagkit.spec.json_values import graph_to_json

REQUESTS = 20_000


def test_small_complete_requests(benchmark):
    """Pipelined through a real pipe, on DAGs with five vertices and six edges. Start-up is left out."""
    rng = Random(1)
    requests = [
        {
            "jsonrpc": "2.0",
            "id": i,
            "method": "complete",
            "params": {"graph": graph_to_json(random_dag(rng, 5, 6))},
        }
        for i in range(REQUESTS)
    ]
    text = "".join(json.dumps(request) + "\n" for request in requests).encode()
    with subprocess.Popen([*CPDAGKIT, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:

        def exchange(data):
            writer = threading.Thread(target=lambda: (server.stdin.write(data), server.stdin.flush()))
            writer.start()
            answers = [server.stdout.readline() for _ in range(data.count(b"\n"))]
            writer.join()
            return answers

        exchange(b'{"jsonrpc": "2.0", "id": 0, "method": "capabilities"}\n')
        answers = benchmark.pedantic(exchange, (text,), rounds=3)
    assert all("result" in json.loads(answer) for answer in answers)
    benchmark.extra_info["requests_per_second"] = rate = REQUESTS / benchmark.stats["median"]
    print(f"\nserve: {rate:,.0f} small complete requests a second")


def test_auditing_the_server(benchmark):
    before, start = os.times(), time.process_time()
    report = benchmark.pedantic(ck.audit, ([*CPDAGKIT, "serve"],), rounds=1)
    after = os.times()
    assert report.passed
    benchmark.extra_info.update(
        cases=sum(operation.valid.cases + operation.invalid.cases for operation in report.operations),
        seconds=benchmark.stats["median"],
        auditor_cpu=time.process_time() - start,
        server_cpu=after.children_user
        + after.children_system
        - before.children_user
        - before.children_system,
    )
    print("\naudit:", ", ".join(f"{name} {value:,.1f}" for name, value in benchmark.extra_info.items()))
