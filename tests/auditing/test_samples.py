"""The test of a sampler's output accepts right samplers and rejects wrong ones."""

import gzip
import json
from functools import cache

import numpy as np
import pytest
from audits import cpdagkit
from graphs import ROOT, g

import cpdagkit as ck
from cpdagkit import DeleteD, reference
from cpdagkit.auditing.samples.uniformity import LEVEL, weigh_evidence
from cpdagkit.spec.json_values import graph_to_json
from cpdagkit.testing import all_cpdags


@cache
def space():
    return list(all_cpdags(4))


@cache
def neighbours(published):
    def kept(cpdag, op):
        return not (published and isinstance(op, DeleteD)) or reference.published_dd2(cpdag, op)

    index = {cpdag: i for i, cpdag in enumerate(space())}
    return [[index[reference.apply(c, op)] for op in reference.moves(c) if kept(c, op)] for c in space()]


def walk(seed, steps, published=False):
    """The exact chain on the 185 classes, with its weights."""
    table, state, drawn = neighbours(published), seed % 185, []
    for u in np.random.default_rng(seed).random(steps).tolist():
        state = table[state][int(u * len(table[state]))]
        drawn.append(state)
    return np.array(drawn), np.array([1 / len(table[state]) for state in drawn])


def independent(seed, count, chances=None):
    return np.random.default_rng(seed).choice(
        185, count, p=None if chances is None else chances / chances.sum()
    )


def write(path, drawn, weights=None):
    graphs = [json.dumps(graph_to_json(cpdag)) for cpdag in space()]
    if weights is None:
        path.write_text("".join(f"{graphs[i]}\n" for i in drawn))
    else:
        path.write_text(
            "".join(f'{{"weight": {w}, "graph": {graphs[i]}}}\n' for i, w in zip(drawn, weights, strict=True))
        )
    return path


def test_the_exact_chain_passes_with_its_weights_and_fails_without(tmp_path):
    drawn, weights = walk(1, 40_000)
    report = ck.audit_samples(write(tmp_path / "a", drawn, weights))
    assert (report.verdict, report.classes, report.draws) == ("uniform", 185, 40_000)
    assert report.effective_size < 40_000
    assert ck.audit_samples(write(tmp_path / "b", drawn)).verdict == "not-uniform"


def test_a_chain_on_the_published_checks_fails(tmp_path):
    assert ck.audit_samples(write(tmp_path / "a", *walk(1, 60_000, published=True))).verdict == "not-uniform"


def test_the_classes_that_are_drawn_too_often_and_too_rarely_are_named(tmp_path):
    chances = np.ones(185)
    chances[[7, 100]] = 2, 0
    report = ck.audit_samples(write(tmp_path / "a", independent(1, 20_000, chances)))
    [often], [rarely] = report.too_often, report.too_rarely
    assert (often.graph, rarely.graph) == (graph_to_json(space()[7]), graph_to_json(space()[100]))
    assert (round(often.ratio), rarely.ratio, rarely.draws) == (2, 0, 0)
    assert report.to_json()["operations"][0]["failures"] == 2


@pytest.mark.slow
def test_right_samplers_are_rejected_about_as_rarely_as_the_level_says():
    features = {"edges": np.array([float(cpdag.edge_count) for cpdag in space()])}
    chances = np.linspace(1, 8, 185)
    smallest = []
    for seed in range(40):
        tilted = independent(seed, 8000, chances)
        sticky = np.repeat(independent(seed, 3000), np.random.default_rng(seed).geometric(0.1, 3000))
        for drawn, weights in [
            walk(seed, 10_000),
            (tilted, 1 / chances[tilted]),
            (sticky, np.ones(len(sticky))),
        ]:
            evidence = weigh_evidence(drawn, weights, features)
            assert evidence.batches_are_independent
            smallest.append(min(evidence.p_values.values()))
    assert min(smallest) > LEVEL
    assert 1 <= sum(p < 0.1 for p in smallest) <= 20


@pytest.mark.parametrize(
    "drawn", [[], independent(1, 500), np.repeat(independent(1, 300), 50), np.sort(independent(1, 5000))]
)
def test_a_run_that_is_too_short_to_tell_does_not_pass(tmp_path, drawn):
    report = ck.audit_samples(write(tmp_path / "a", drawn))
    assert not report.passed
    assert report.verdict == "too-short"


def test_a_sampler_that_never_moves_fails(tmp_path):
    assert ck.audit_samples(write(tmp_path / "a", [3] * 2000)).verdict == "not-uniform"


@pytest.mark.parametrize(("limit", "keep"), [("max_edges", 3), ("max_degree", 1)])
def test_limits_choose_the_space(tmp_path, limit, keep):
    def measure(c):
        return (
            c.edge_count
            if limit == "max_edges"
            else max(sum(c.adjacent(a, b) for a in range(4)) for b in range(4))
        )

    inside = np.array([float(measure(cpdag) <= keep) for cpdag in space()])
    path = write(tmp_path / "a", independent(1, 3000, inside))
    report = ck.audit_samples(path, **{limit: keep})
    assert (report.verdict, report.classes) == ("uniform", inside.sum())
    assert "if that is the sampler's limit" in ck.audit_samples(path).reason
    assert ck.audit_samples(path, **{limit: keep - 1}).verdict == "outside-space"


@pytest.mark.parametrize("graphs", [["a"], ["a b", "a-b"]])
def test_the_smallest_spaces_with_a_periodic_chain(tmp_path, graphs):
    lines = [json.dumps({"weight": 0.1, "graph": graph_to_json(g(text))}) + "\n" for text in graphs]
    (tmp_path / "a").write_bytes(gzip.compress("".join(lines * 333).encode()))
    assert ck.audit_samples(tmp_path / "a").passed


def test_a_draw_that_is_no_cpdag_is_named_with_its_line(tmp_path):
    (tmp_path / "a").write_text('{"undirected": [["x", "y"]]}\n\n{"directed": [["x", "y"]]}\n')
    report = ck.audit_samples(tmp_path / "a")
    assert (report.verdict, report.counterexample["line"]) == ("outside-space", 3)
    assert "x -> y is not strongly protected" in str(report)


def test_the_committed_sample_of_our_own_format_is_read():
    report = ck.audit_samples(ROOT / "tests" / "samples" / "sample-states-1.jsonl")
    assert (report.verdict, report.draws > 0) == ("too-short", True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a->b", "one JSON object"),
        ('{"weight": 1, "graph": {"vertices": [0', "one JSON object"),
        ('{"weight": -1, "graph": {"vertices": [0]}}', "positive number"),
        ('{"weight": NaN, "graph": {"vertices": [0]}}', "positive number"),
        ('{"wieght": 1, "graph": {"vertices": [0]}}', "wieght"),
        ('{"graph": {"vertices": [0]}}', "on all or on none"),
        ('{"weight": 1, "version": 2, "graph": {"vertices": [0]}}', "upgrade"),
        ('{"weight": 1, "graph": {"vertices": [0, 1, 2, 3, 4, 5, 6]}}', "at most 6"),
    ],
)
def test_a_bad_line_is_refused_with_its_place(tmp_path, line, message):
    (tmp_path / "a").write_text('{"weight": 1, "graph": {"vertices": [0]}}\n' + line)
    with pytest.raises(ck.FormatError, match=f"line 2: .*{message}"):
        ck.audit_samples(tmp_path / "a")


@pytest.mark.slow
def test_the_command_passes_our_own_sampler(tmp_path):
    ck.sample(4, 5, steps=10_000, seed=1, chains=2, out=tmp_path / "a")
    done = cpdagkit(
        "audit", "--samples", tmp_path / "a", "--max-edges", 5, "--json", "--junit", tmp_path / "b"
    )
    report = json.loads(done.stdout)
    assert (done.returncode, report["passed"], report["operations"][0]["cases"]) == (0, True, 20_000)
    assert 'failures="0"' in (tmp_path / "b").read_text()
