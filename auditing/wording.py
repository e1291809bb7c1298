"""An audit's report as text, and as JUnit checks."""

import json
from collections.abc import Iterator, Mapping
from textwrap import indent
from typing import Any

from cpdagkit.auditing.outcomes import Counterexample, Operation, Outcome, Tally, fails
from cpdagkit.spec import GraphError
from cpdagkit.spec.json_values import graph_from_json, operator_from_json
from cpdagkit.spec.names import show, show_all
from cpdagkit.support.junit import Check

_MOST_CHARACTERS = 1500


def describe(report: Outcome) -> str:
    scope = f"graphs with up to {report.vertices} vertices"
    scope += f", then random ones with seed {report.seed}" if report.random else ""
    parts = [f"Audit of {report.subject}, on {scope}.", _table(report)]
    if report.omits:
        parts.append(f"Not offered, so not tested: {', '.join(report.omits)}.")
    for operation in report.operations:
        parts += _findings(operation.name, operation.valid)
        parts += _one_way(operation)
    for operation in report.operations:
        parts += _findings(f"{operation.name}, on invalid input", operation.invalid, brief=not report.strict)
    text = "\n\n".join([*parts, _verdict(report)])
    # What the audited code says is shown, and must not be able to drive the terminal.
    return "".join(c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in text)


def junit_checks(report: Outcome) -> list[Check]:
    checks = [] if report.tested else [Check("something was tested", failure=_verdict(report))]
    for operation in report.operations:
        text = "\n\n".join([*_findings(operation.name, operation.valid), *_one_way(operation)])
        counts = f"{operation.valid.cases} cases, {operation.valid.known} known failures"
        checks.append(Check(operation.name, failure=text if fails(operation.valid) else None, output=counts))
        name = f"{operation.name} refuses invalid input"
        text = "\n\n".join(_findings(name, operation.invalid))
        if fails(operation.invalid) and not report.strict:
            checks.append(Check(name, skipped="it does not, which fails only a strict audit", output=text))
        elif operation.invalid.cases:
            checks.append(Check(name, failure=text if fails(operation.invalid) else None))
    return checks


def graph_text(value: Any) -> str:
    """The text form, on one line."""
    graph = graph_from_json(value)
    joined = {vertex for edge in graph.directed + graph.undirected for vertex in edge}
    items = [show_all(edge, "->") for edge in graph.directed] + [
        show_all(edge, "--") for edge in graph.undirected
    ]
    return ", ".join(items + [show(v) for v in graph.vertices if v not in joined]) or "(no vertices)"


def _table(report: Outcome) -> str:
    rows = [("method", "valid inputs", "failures", "invalid inputs", "not refused", "known")]
    for operation in report.operations:
        valid, invalid = operation.valid, operation.invalid
        only = "" if operation.inputs == "pdag" else f" ({operation.inputs.upper()}s only)"
        counts = (valid.cases, valid.failures, invalid.cases, invalid.failures, valid.known + invalid.known)
        rows.append((operation.name + only, *(f"{count:,}" for count in counts)))  # type: ignore[arg-type]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    )


def _findings(title: str, tally: Tally, brief: bool = False) -> Iterator[str]:
    for example in tally.counterexamples:
        cases = "1 case" if example.count == 1 else f"{example.count:,} cases, of which this is a smallest"
        yield f"{title}: {example.symptom} in {cases}\n" + indent("\n".join(_lines(example, brief)), "  ")
    if tally.stopped is not None:
        yield f"{title}: ended early, after {tally.cases:,} cases, because {tally.stopped}"


def _lines(example: Counterexample, brief: bool) -> Iterator[str]:
    rows = [(key, _text(key, value)) for key, value in example.params.items()]
    if example.method != "capabilities":
        label = "for example" if example.method == "extend" and example.expected else "expected"
        rows.append((label, "a refusal" if example.expected is None else _text("", example.expected)))
    rows += [("actual", _text("", example.actual)), ("rule", f"{example.rule}: {example.reason}")]
    for label, text in rows:
        cut = text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]} ..."
        yield f"{label:<12}" + cut.replace("\n", "\n" + " " * 12)
    if example.reproduce is not None and not brief:
        yield "to reproduce\n" + indent(example.reproduce, "    ")


def _text(key: str, value: Any) -> str:
    """Graphs and operators as people write them. What cannot be read as one is shown as it came."""
    try:
        if key == "require":
            return ", ".join(show_all(arrow, "->") for arrow in value)
        if isinstance(value, list):
            return "[" + "; ".join(_text("", item) for item in value) + "]"
        if isinstance(value, dict) and "type" in value:
            return str(operator_from_json(value))
        if isinstance(value, dict) and value.keys() & {"vertices", "directed", "undirected"}:
            return graph_text(value)
        if isinstance(value, dict) and key == "" and value:
            shown = {k: v for k, v in value.items() if k not in ("by_type", "size_text")}
            return "\n".join(f"{k}: {_text(k, v)}" for k, v in shown.items())
    except (GraphError, RecursionError):
        pass
    return value if isinstance(value, str) and key == "" else json.dumps(value)


def _one_way(operation: Operation) -> Iterator[str]:
    move: Mapping[str, Any] | None = operation.one_way_move
    if move is not None:
        operator = operator_from_json(move["operator"])
        yield (
            f"{operation.name}: one-way moves: {operation.one_way_moves:,}, of which this is a smallest\n"
            f"  graph       {graph_text(move['graph'])}\n"
            f"  operator    {operator}\n"
            f"  result      {graph_text(move['result'])}\n"
            f"  rule        reversible: {operator.opposite()} is not offered as the way back"
        )


def _verdict(report: Outcome) -> str:
    if not report.tested:
        return "FAILED: nothing was tested. The subject must answer `capabilities` and offer a graph method."
    failed = [op.name for op in report.operations if fails(op.valid) or (report.strict and fails(op.invalid))]
    if failed:
        return f"FAILED: {', '.join(failed)}."
    notes = ["PASSED."]
    if known := sum(op.valid.known + op.invalid.known for op in report.operations):
        notes.append(f"Known failures: {known:,}.")
    if any(fails(operation.invalid) for operation in report.operations):
        notes.append("Some invalid input was not refused, which fails only a strict audit.")
    return " ".join(notes)
