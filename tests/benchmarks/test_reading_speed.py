"""Reading munin, and a graph ten times its size, in each edge-based format, and refusing too much.

Figures and ratios are reported, in `extra_info`, and no time is asserted.
"""

import subprocess
import sys
import tracemalloc
from timeit import repeat

import pytest
from graphs import DATA, needs_data

import cpdagkit as ck

FORMATS = ["text", "json", "tetrad", "dot", "dagitty", "graphml", "gml", "node-link", "arcs", "modelstring"]


def peak_memory(path):
    tracemalloc.start()
    ck.read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


@needs_data
@pytest.mark.parametrize("format", FORMATS)
def test_reading_grows_linearly(format, benchmark, tmp_path):
    munin = ck.read(DATA / "networks" / "munin.txt")
    small, large = tmp_path / "small", tmp_path / "large"
    for path, copies in ((small, 1), (large, 10)):
        arrows = [(f"{a}_{copy}", f"{b}_{copy}") for copy in range(copies) for a, b in munin.directed]
        ck.write(ck.PDAG(directed=arrows), path, format)
    assert benchmark.pedantic(ck.read, [small], rounds=3, warmup_rounds=1).edge_count == munin.edge_count
    seconds = benchmark.stats["min"]
    time_growth = min(repeat(lambda: ck.read(large), number=1, repeat=2)) / seconds
    memory_growth = peak_memory(large) / peak_memory(small)
    benchmark.extra_info.update(time_growth=time_growth, memory_growth=memory_growth)
    print(f"\n{format}: {seconds:.3f} s; tenfold: time x{time_growth:.1f}, memory x{memory_growth:.1f}")


def listing(form, count):
    return "".join(form.format(index) for index in range(count))


PAST_THE_LIMITS = {
    "dot vertices": lambda: "digraph {\n" + listing("v{} [shape=box];\n", 100_001) + "}",
    "dagitty vertices": lambda: "dag {\n" + listing("v{}\n", 100_001) + "}",
    "bif vertices": lambda: "network n {}\n" + listing("variable v{} {{}}\n", 100_001),
    "text edges": lambda: "a -> b\n" * 2_000_001,
    "dot edges": lambda: "digraph {\n" + "a -> b;\n" * 2_000_001 + "}",
    "json edges": lambda: '{"directed": [' + '["a", "b"], ' * 2_000_000 + '["a", "b"]]}',
    "dense matrix": lambda: "".join("0," * i + "0" + ",1" * (2000 - i) + "\n" for i in range(2001)),
}


@pytest.mark.parametrize("case", PAST_THE_LIMITS)
def test_refusing(case, benchmark):
    text = PAST_THE_LIMITS[case]()
    benchmark.pedantic(pytest.raises, [ck.LimitError, ck.parse, text], rounds=1)
    benchmark.extra_info.update(megabytes=len(text) / 2**20)


def square(zero, size, form="{}\n"):
    return form.format(",".join([zero] * size)) * size


# Each is about 60 MB, and has few edges.
COSTLY = {
    "repeated names": lambda: "a -> b," + "a," * 30_000_000,
    "comments": lambda: "#\n\n" * 20_000_000 + "a -> b\n",
    "comment rows": lambda: "from,to\na,b\n" + "# a,b,c\n" * 7_500_000,
    "matrix": lambda: square("0", 5475),
    "quoted matrix": lambda: square('"0,0"', 3160),
    "nested lists": lambda: "[" + square("0", 5475, "[{}],\n") + "]",
    "wide arcs": lambda: "from,to" + ",c" * 300 + "\n" + listing("a{},b" + ",0" * 300 + "\n", 98_000),
}
MEASURED = """
import contextlib, resource, sys, time
import numpy, cpdagkit as ck
complete = None if sys.argv[1:] else numpy.triu(numpy.ones((2000, 2000), int), 1)
start = time.process_time()
with contextlib.suppress(ck.LimitError):
    ck.read(sys.argv[1]) if complete is None else ck.from_matrix(complete, "row-to-column")
print(time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems report peak memory in other units")
@pytest.mark.parametrize("case", [*COSTLY, "from_matrix"])
def test_costly_inputs(case, benchmark, tmp_path):
    command = [sys.executable, "-c", MEASURED]
    if case in COSTLY:
        (tmp_path / "input").write_text(COSTLY[case]())
        command.append(tmp_path / "input")
    seconds, megabytes = map(float, benchmark.pedantic(subprocess.check_output, [command], rounds=1).split())
    benchmark.extra_info.update(cpu_seconds=seconds, peak_megabytes=megabytes)
    print(f"\n{case}: {seconds:.1f} CPU-seconds, {megabytes:.0f} MB")
