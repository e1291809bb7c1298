"""The script behind the README's two commands."""

import pytest
from graphs import ROOT

import run


@pytest.mark.parametrize(
    ("line", "needed"),
    [
        ("verify", False),
        ("verify --vertices 6", False),
        ("verify --vertices 7", True),
        ("verify --json --vertices=8", True),
        ("verify --vertices seven", False),
        ("verify --vertices 70", False),
        ("verify --recheck certificates/p6.json", False),
        ("verify --recheck=certificates/p8.json", True),
        ("verify --recheck README.md", False),
        ("sample --vertices 8", False),
        ("", False),
    ],
)
def test_only_seven_vertices_and_more_install_pynauty(monkeypatch, line, needed):
    monkeypatch.chdir(ROOT)
    assert run.needs_nauty(line.split()) is needed
