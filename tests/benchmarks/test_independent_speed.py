"""Independent draws on one core, beside plain C++. Draws a second and ratios are in `extra_info`."""

import json
import shutil
import subprocess
import time

import pytest
from figures import report
from graphs import DATA

import cpdagkit as ck
from cpdagkit.fast.samplers import draws

PLAIN = DATA.parent / "independent.cpp"


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    """The C++ program, or None where it or a compiler is absent."""
    if not (PLAIN.is_file() and shutil.which("g++")):
        return None
    program = tmp_path_factory.mktemp("plain") / "independent"
    subprocess.run(["g++", "-O2", "-std=c++17", "-o", program, PLAIN], check=True)
    return program


@pytest.mark.parametrize(
    ("p", "n", "ours", "theirs"),
    [
        (30, 45, 40_000, 4000),
        (100, 150, 1500, 60),
        (100, 300, 5000, 200),
        (60, 1770, 80_000, 3000),
        (1000, 499_500, 300, 10),
    ],
)
def test_draws_a_second(benchmark, monkeypatch, plain, p, n, ours, theirs):
    def rate(count):
        began = time.process_time()
        ck.sample(p, n, method="independent", steps=count, seed=1)
        return count / (time.process_time() - began)

    monkeypatch.setattr(draws, "usable_cores", lambda: 1)
    rate(1)
    figures = {"draws": benchmark.pedantic(rate, [ours])}
    if plain:
        output = subprocess.check_output([plain, str(p), str(n), str(theirs)])
        figures["plain"] = json.loads(output)["draws_per_second"]
        figures["ratio"] = figures["draws"] / figures["plain"]
    report(benchmark, **figures)
