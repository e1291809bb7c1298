"""The gate's own share of a default audit of one function: all but the time spent in that function.

Each method gets a new process, so that nothing is kept from another. Imports are included.
"""

import subprocess
import sys

import pytest

from cpdagkit.spec.protocol import METHODS

# The function looks its answer up, so that the benchmark does not wait for it.
PROGRAM = """
import sys, time
from cpdagkit import PDAG
from cpdagkit.auditing.subjects.functions import Functions
from cpdagkit.testing import assert_conforms

method, convention, theirs, reply = sys.argv[1], sys.argv[2] or None, 0, Functions._reply

def remembering(self, asked, timeout):
    global case, answer, form
    case, form = asked, self._form
    # Finding the answer is our work, except for extend, which is judged without it.
    answer = method != "extend" and asked.question.valid and asked.question.answer
    return reply(self, asked, timeout)

def graph(right):
    return form.write(case.wire.graph(right)) if convention else case.wire.pdag(right)

def look_up():
    if not case.question.valid:
        raise ValueError
    match method:
        case "extend":
            return graph(case.question.answer)
        case "apply" | "ges_apply":
            return answer.result and graph(answer.result)
        case "moves" | "ges_moves":
            wire = case.wire
            if form.numbered:
                names = {vertex: wire.order.index(name) for vertex, name in wire.names.items()}
                wire = wire._replace(params={"vertices": range(len(names))}, names=names)
            return wire.operators(answer)
        case "members" | "extensions":
            return list(map(graph, answer))
        case "separated":
            return not answer
        case "compare":
            return answer.shd
    return graph(answer) if isinstance(answer, PDAG) else answer

def function(*arguments, require=(), max_edges=None):
    global theirs
    start = time.process_time()
    try:
        return look_up()
    finally:
        theirs += time.process_time() - start

Functions._reply = remembering
[operation] = assert_conforms(**{method: function}, convention=convention).operations
assert "numba" not in sys.modules
print(operation.valid.cases + operation.invalid.cases, time.process_time() - theirs)
"""


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("convention", ["", "row-to-column", "networkx"], ids=["pdag", "matrix", "networkx"])
def test_own_share(benchmark, method, convention):
    printed = benchmark.pedantic(
        subprocess.check_output, ([sys.executable, "-c", PROGRAM, method, convention],), rounds=1
    )
    cases, seconds = map(float, printed.split())
    benchmark.extra_info.update(cases=cases, own_cpu=seconds)
    print(f"\n{method}, {convention or 'PDAG'}: {cases:,.0f} cases, {seconds:.1f} CPU-s of our own")
