"""The fast engine beside the reference, and its samplers beside plain C++. Ratios are in `extra_info`."""

import os
import shutil
import subprocess
import sys
import time
from functools import partial

import pytest
from figures import report
from graphs import DATA, needs_data

import cpdagkit as ck

BASELINE = DATA.parent / "baseline.cpp"
# getrusage would report the peak of the process that started this one, if that were greater.
WITH_PEAK_MEMORY = """
import atexit, pathlib
from cpdagkit._cli import main
atexit.register(lambda: print(pathlib.Path("/proc/self/status").read_text()))
main()
"""


def cpu_seconds(work, *arguments):
    """Of this process and its children."""
    start = time.process_time() + sum(os.times()[2:4])
    work(*arguments)
    return time.process_time() + sum(os.times()[2:4]) - start


def per_second(work, method, p, steps):
    """Steps a CPU-second, without what a run of one step spends on starting and burning in."""
    return steps / (cpu_seconds(work, method, p, steps) - cpu_seconds(work, method, p, 1))


def sample(method, p, steps):
    ck.sample(vertices=p, max_edges=3 * p // 2, steps=steps, method=method, seed=1)


def rate(method, p, steps):
    """As the user sees it, estimates included."""
    sample(method, 2, 1)  # Loads the kernels.
    return per_second(sample, method, p, steps)


@pytest.fixture(scope="module")
def baseline(tmp_path_factory):
    """The rate of the C++ samplers, or None where they or a compiler are absent."""
    if not (BASELINE.is_file() and shutil.which("g++")):
        return lambda *_: None
    program = tmp_path_factory.mktemp("baseline") / "baseline"
    subprocess.run(["g++", "-O2", "-std=c++17", "-o", program, BASELINE], check=True)

    def run(method, p, steps):
        subprocess.check_output([program, method, str(p), str(3 * p // 2), str(steps)])

    return partial(per_second, run)


@needs_data
def test_listing_alarm(benchmark):
    cpdag = ck.complete(ck.read(DATA / "networks" / "alarm.txt"))
    listed = benchmark(ck.moves, cpdag)
    start = time.perf_counter()
    expected = ck.moves(cpdag, engine="reference")
    slow, quick = time.perf_counter() - start, benchmark.stats["median"]
    assert listed == expected
    report(benchmark, fast_ms=1000 * quick, reference_ms=1000 * slow, ratio=slow / quick)


@pytest.mark.parametrize(
    ("method", "p", "steps", "rival", "rival_steps"),
    [
        ("exact", 100, 150_000, "exact", 60_000),
        ("exact", 1000, 20_000, "exact", 2_000),
        ("uniform", 100, 6_000_000, "uniform", 5_000_000),
        ("uniform", 1000, 5_000_000, "uniform", 2_000_000),
        ("accelerated", 1000, 12_000, "exact", 2_000),
    ],
)
def test_sampler(benchmark, baseline, method, p, steps, rival, rival_steps):
    ours, theirs = [], []

    def both():
        ours.append(rate(method, p, steps))
        theirs.append(baseline(rival, p, rival_steps))

    benchmark.pedantic(both, rounds=3)
    assert min(ours) > 0
    figures = {"steps_per_second": sorted(ours)[1]}
    if theirs[0]:
        figures |= {"baseline": sorted(theirs)[1], "ratio": sorted(ours)[1] / sorted(theirs)[1]}
    report(benchmark, **figures)


def test_uniform_step_cost_grows_slowly(benchmark):
    rates = {1000: [], 10_000: []}
    benchmark.pedantic(lambda: [rates[p].append(rate("uniform", p, 3_000_000)) for p in rates], rounds=3)
    small, large = (sorted(found)[1] for found in rates.values())
    assert large > 0
    report(benchmark, at_1000=small, at_10000=large, ratio=small / large)


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's peak resident size")
@pytest.mark.parametrize(
    "arguments",
    [
        "check a->b,c->b",
        "moves a->b,c->b",
        "sample --vertices 1000 --max-edges 1500 --steps 10000",
        "sample --vertices 1000 --max-edges 1500 --steps 200000",
        "sample --vertices 10000 --max-edges 15000 --steps 10000000 --method uniform",
    ],
)
def test_command_time_and_memory(benchmark, arguments):
    command = [sys.executable, "-c", WITH_PEAK_MEMORY, *arguments.split()]
    options = {"capture_output": True, "text": True}
    done = benchmark.pedantic(subprocess.run, (command,), options, rounds=1 if "sample" in arguments else 5)
    assert done.returncode == 0
    kilobytes = int(done.stdout.split("VmHWM:")[1].split()[0])
    report(benchmark, seconds=benchmark.stats["median"], megabytes=kilobytes / 1024)
