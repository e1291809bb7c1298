"""Auditing a sampler's output against the exact uniform distribution on a small space."""

import os
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpdagkit import reference
from cpdagkit.auditing.samples.draws import Draws, read_draws
from cpdagkit.auditing.samples.uniformity import BATCHES, LEAST_PER_CLASS, LEVEL, Evidence, weigh_evidence
from cpdagkit.auditing.wording import graph_text
from cpdagkit.spec import PDAG, SettingError, Vertex
from cpdagkit.spec.json_values import graph_to_json
from cpdagkit.spec.limits import whole_number
from cpdagkit.spec.names import show_all
from cpdagkit.verification.checker.enumeration import MOST_LABELLED, cpdag_rows, edge_counts, to_pdag, to_rows

_NAMED = 10


@dataclass(frozen=True)
class Outlier:
    """A class whose weighted share is `ratio` times what it should be."""

    graph: Mapping[str, Any]
    ratio: float
    draws: int
    p_value: float
    significant: bool


@dataclass(frozen=True)
class SampleReport:
    """What `audit_samples` found. `verdict` is uniform, not-uniform, outside-space or too-short."""

    subject: str
    verdict: str
    reason: str
    vertices: int = 0
    max_edges: int | None = None
    classes: int = 0
    draws: int = 0
    effective_size: float | None = None
    p_values: Mapping[str, float] = field(default_factory=dict)
    failures: int = 0
    counterexample: Mapping[str, Any] | None = None
    too_often: tuple[Outlier, ...] = ()
    too_rarely: tuple[Outlier, ...] = ()

    @property
    def passed(self) -> bool:
        return self.verdict == "uniform"

    def to_json(self) -> dict[str, Any]:
        value = asdict(self)
        tally = {key: value.pop(key) for key in ("failures", "counterexample")}
        outliers = {key: list(value[key]) for key in ("too_often", "too_rarely")}
        operations = [{"name": "sample", "cases": self.draws, **tally}]
        return {"subject": self.subject, "passed": self.passed, **value, **outliers, "operations": operations}

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        lines = [f"Audit of {self.subject}: {self.draws:,} draws from a space of {self.classes:,} classes."]
        if self.effective_size is not None:
            lines.append(f"They are worth about {self.effective_size:,.0f} independent draws.")
            lines.append(
                "Adjusted p-values: " + ", ".join(f"{k} {p:.2g}" for k, p in self.p_values.items()) + "."
            )
        for title, outliers in (("often", self.too_often), ("rarely", self.too_rarely)):
            if outliers:
                lines += ["", f"Drawn too {title} (share over the right share; * is significant on its own):"]
                lines += [f"  {o.ratio:7.3f} {' *'[o.significant]}  {graph_text(o.graph)}" for o in outliers]
        return "\n".join([*lines, "", f"{'PASSED' if self.passed else 'FAILED'}: {self.reason}."])


def audit_draws(
    path: str | os.PathLike[str],
    vertices: int | None,
    max_edges: int | None,
    max_degree: int | None,
    on_progress: Callable[[int, int], None] | None,
) -> SampleReport:
    for what, limit in (("the edge limit", max_edges), ("the degree limit", max_degree)):
        if limit is not None:
            whole_number(what, limit)
    draws = read_draws(path, MOST_LABELLED, on_progress)
    if not draws.drawn:
        return SampleReport(os.fspath(path), "too-short", "the file has no draws, so nothing was tested")
    names = _names(draws, vertices)
    space = _space(len(names), max_edges, max_degree)
    about: dict[str, Any] = {"vertices": len(names), "max_edges": max_edges, "classes": len(space)}
    about |= {"subject": os.fspath(path), "draws": len(draws.drawn)}

    place = {row.tobytes(): index for index, row in enumerate(space)}
    graphs = [PDAG(names, graph.directed, graph.undirected) for graph in draws.graphs]
    classes = np.array([place.get(to_rows(graph).tobytes(), -1) for graph in graphs], np.int64)
    order = np.argsort(draws.chains, kind="stable")
    drawn, weights = classes[np.asarray(draws.drawn)[order]], np.asarray(draws.weights)[order]
    if outside := int((drawn < 0).sum()):
        first = int(np.argmin(classes))
        return SampleReport(**about, failures=outside, **_outside(graphs[first], draws.lines[first]))
    if len(drawn) < (least := max(LEAST_PER_CLASS * len(space), 2 * BATCHES)):
        return SampleReport(**about, verdict="too-short", reason=f"a test needs at least {least:,} draws")

    edges = edge_counts(space).astype(float)
    evidence = weigh_evidence(
        drawn, weights, {"edges": edges, "arrows": 2 * edges - np.bitwise_count(space).sum(1)}
    )
    about |= {"effective_size": evidence.effective_size, "p_values": evidence.p_values}
    verdict, reason = _verdict(evidence)
    if verdict != "not-uniform":
        return SampleReport(**about, verdict=verdict, reason=reason)
    if (most := int(edges[drawn].max())) < edges.max():
        reason += f". No draw has more than {most} edges: if that is the sampler's limit, say so"
    return SampleReport(**about, verdict=verdict, reason=reason, **_outliers(evidence, drawn, space, names))


def _names(draws: Draws, vertices: int | None) -> tuple[Vertex, ...]:
    names = draws.names
    if vertices is not None and whole_number("the number of vertices", vertices) != len(names):
        raise SettingError(f"the draws have {len(names)} vertices ({show_all(names)}), not {vertices}")
    if not 0 < len(names) <= MOST_LABELLED:
        raise SettingError(
            f"the draws name {len(names)} vertices in all: use the same 1 to {MOST_LABELLED} throughout"
        )
    return names


def _space(p: int, max_edges: int | None, max_degree: int | None) -> NDArray[np.uint16]:
    rows = cpdag_rows(p)
    if max_edges is not None:
        rows = rows[edge_counts(rows) <= min(max_edges, p * p)]
    for b in range(p) if max_degree is not None else ():
        degree = sum((rows[:, a] >> b | rows[:, b] >> a) & 1 for a in range(p))
        rows = rows[degree <= min(max_degree or 0, p)]
    return rows


def _outside(graph: PDAG, line: int) -> dict[str, Any]:
    defect, value = reference.find_defect(graph), graph_to_json(graph)
    why = f"it is not a CPDAG: {defect.reason}" if defect else "it is past the limit on edges or degrees"
    reason = f"line {line} has {graph_text(value)}, and {why}"
    return {"verdict": "outside-space", "reason": reason, "counterexample": {"graph": value, "line": line}}


def _verdict(evidence: Evidence) -> tuple[str, str]:
    if not evidence.batches_are_independent:
        return "too-short", f"stretches of 1/{BATCHES} of the run are still correlated: run it for longer"
    if min(evidence.p_values.values()) < LEVEL:
        return "not-uniform", f"the draws are not uniform, at the level {LEVEL}"
    if evidence.effective_size < (least := LEAST_PER_CLASS * len(evidence.ratios)):
        return (
            "too-short",
            f"a test needs the worth of at least {least:,} independent draws: run it for longer",
        )
    return "uniform", f"there is no evidence against the uniform distribution, at the level {LEVEL}"


def _outliers(
    evidence: Evidence, drawn: NDArray[np.int64], space: NDArray[np.uint16], names: tuple[Vertex, ...]
) -> dict[str, Any]:
    """The furthest out on each side: the significant ones, or if no class is, the likeliest."""
    counts, significant = np.bincount(drawn, minlength=len(space)), evidence.class_p_values < LEVEL

    def outlier(index: int) -> Outlier:
        graph = to_pdag(space[index])
        edges = (
            [[names[graph.position(v)] for v in e] for e in kind]
            for kind in (graph.directed, graph.undirected)
        )
        numbers = float(evidence.ratios[index]), int(counts[index]), float(evidence.class_p_values[index])
        return Outlier(graph_to_json(PDAG(names, *edges)), *numbers, bool(significant[index]))

    def side(deviations: NDArray[np.float64]) -> tuple[Outlier, ...]:
        furthest = np.argsort(-deviations, kind="stable")[:_NAMED].tolist()
        return tuple(
            outlier(i) for i in furthest if deviations[i] > 0 and (significant[i] or not significant.any())
        )

    worst = outlier(int(np.argmax(np.abs(evidence.deviations))))
    sides = {"too_often": side(evidence.deviations), "too_rarely": side(-evidence.deviations)}
    return {**sides, "failures": max(1, int(significant.sum())), "counterexample": asdict(worst)}
