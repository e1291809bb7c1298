"""An audit's report as text, and as JUnit checks."""

import json
from collections.abc import Iterator, Mapping
from textwrap import indent
from typing import Any

from cpdagkit.auditing.layout import folded, folded_code
from cpdagkit.auditing.outcomes import Counterexample, Operation, Outcome, Tally, failed_methods, fails
from cpdagkit.spec import GraphError
from cpdagkit.spec.json_values import ges_operator_from_json, graph_from_json, operator_from_json
from cpdagkit.spec.names import show, show_all
from cpdagkit.support.junit import Check
from cpdagkit.support.options import option

_MOST_CHARACTERS = 1500
_LABELS = {"independences": "independent"}
_CUTS = {"budget": "the budget ran out", "interrupt": "it was interrupted"}


def describe(report: Outcome) -> str:
    scope = f"graphs with up to {report.vertices} vertices"
    scope += f", then random ones with seed {report.seed}" if report.random else ""
    parts = [folded(f"Audit of {report.subject}, on {scope}."), _table(report)]
    if report.omits:
        parts.append(f"Not offered, so not tested: {', '.join(report.omits)}.")
    for operation in report.operations:
        parts += _valid_findings(operation, report)
    for operation in report.operations if report.strict else ():
        parts += _findings(f"{operation.name}, on invalid input", operation.invalid, report)
    remarks = ["\n".join(_uncounted(report)), "\n".join(_unasked(report)), _verdict(report)]
    return "\n\n".join([*parts, *filter(None, remarks)])


def describe_cut(report: Outcome) -> str:
    return "\n".join([_verdict(report), *_unasked(report)])


def junit_checks(report: Outcome) -> list[Check]:
    checks = []
    if report.cut_short == "interrupt":
        checks.append(Check("the audit was finished", failure=describe_cut(report)))
    elif report.cut_short:
        checks.append(Check("the audit was finished", skipped=describe_cut(report)))
    elif not report.tested:
        checks.append(Check("something was tested", failure=_verdict(report)))
    for operation in report.operations:
        valid, invalid = operation.valid, operation.invalid
        text = "\n\n".join(_valid_findings(operation, report))
        counts = f"{valid.cases} cases, {valid.known} known failures"
        checks.append(_check(operation.name, valid, text, counts))
        name = f"{operation.name} refuses invalid input"
        text = "\n\n".join(_findings(name, invalid, report))
        if fails(invalid) and not report.strict:
            checks.append(Check(name, skipped="it does not, which fails only a strict audit", output=text))
        elif invalid.cases or not invalid.finished:
            checks.append(_check(name, invalid, text))
    return checks


def _check(name: str, tally: Tally, findings: str, output: str = "") -> Check:
    skipped = None if tally.finished else f"cut short after {tally.cases:,} cases"
    return Check(name, findings if fails(tally) else None, skipped, output)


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


def _valid_findings(operation: Operation, report: Outcome) -> Iterator[str]:
    yield from _findings(operation.name, operation.valid, report)
    yield from _one_way(operation)
    if operation.suggested_inputs is not None:
        kind = operation.suggested_inputs.upper()
        yield (
            f"{operation.name}: every failure is on a graph that is not a {kind}.\n"
            f"  If it is meant to take only {kind}s, say so with {operation.how_to_say}."
        )


def _findings(title: str, tally: Tally, report: Outcome) -> Iterator[str]:
    # An audit that is cut short may not have shrunk its examples.
    smallest = "the smallest so far" if report.cut_short else "a smallest"
    for example in tally.counterexamples:
        cases = "1 case" if example.count == 1 else f"{example.count:,} cases, of which this is {smallest}"
        yield "\n".join([f"{title}: {example.symptom} in {cases}", *_lines(example)])
    if tally.stopped is not None:
        yield folded(f"{title}: ended early, after {tally.cases:,} cases, because {tally.stopped}")


def _uncounted(report: Outcome) -> Iterator[str]:
    for operation in report.operations:
        invalid = operation.invalid
        if not report.strict and (invalid.failures or invalid.stopped):
            counts = [f"{example.count:,} {example.symptom}" for example in invalid.counterexamples]
            found = ", ".join([*counts, "ended early"] if invalid.stopped else counts)
            advice = f"{option('strict', True)} shows and counts these"
            yield f"Not counted: {operation.name} on invalid input ({found}). {advice}."
        if slow := operation.valid.slow + invalid.slow:
            yield f"Not counted: {operation.name} was late, and answered when asked again ({slow:,})."


def _unasked(report: Outcome) -> Iterator[str]:
    def rest(tally: Tally, kind: str) -> str:
        if not tally.cases:
            return f"any {kind} input"
        return (
            f"{kind} inputs after the first {tally.cases:,}, which went up to {tally.most_vertices} vertices"
        )

    for operation in report.operations:
        tallies = {"valid": operation.valid, "invalid": operation.invalid}
        if left := [rest(tally, kind) for kind, tally in tallies.items() if not tally.finished]:
            yield f"Not asked: {operation.name} on {', or on '.join(left)}."


def _lines(example: Counterexample) -> Iterator[str]:
    rows = [(_LABELS.get(key, key), _parameter(key, value)) for key, value in example.params.items()]
    if example.method != "capabilities":
        label = "for example" if example.method == "extend" and example.expected else "expected"
        rows.append((label, "a refusal" if example.expected is None else _text("", example.expected)))
    rows += [("actual", _text("", example.actual)), ("rule", f"{example.rule}: {example.reason}")]
    yield from (_row(label, text) for label, text in rows)
    if example.reproduce is not None:
        yield "  to reproduce\n" + indent(folded_code(example.reproduce), " " * 6)


def _row(label: str, text: str) -> str:
    cut = text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]} ..."
    return folded(cut, f"  {label:<11} ", " " * 14)


def _parameter(key: str, value: Any) -> str:
    match key:
        case "require" | "forbid":
            text = ", ".join(show_all(arrow, "->") for arrow in value)
        case "tiers":
            text = " < ".join(map(show_all, value))
        case "x" | "y":
            text = show(value)
        case "vertices" | "given":
            text = show_all(value)
        case "independences":
            text = "; ".join(_independence(*statement) for statement in value)
        case "covariance":
            text = "\n".join(" ".join(f"{number:8.3f}" for number in row) for row in value)
        case _:
            text = _text(key, value)
    return text or "(none)"


def _independence(x: Any, y: Any, given: list[Any]) -> str:
    return f"{show(x)} and {show(y)}" + (f" given {show_all(given)}" if given else "")


def _text(key: str, value: Any) -> str:
    """Graphs and operators as people write them. What cannot be read as one is shown as it came."""
    try:
        if isinstance(value, list):
            return "[" + "; ".join(_text("", item) for item in value) + "]"
        if isinstance(value, dict) and "type" in value:
            return str(ges_operator_from_json(value) if "set" in value else operator_from_json(value))
        if isinstance(value, dict) and value.keys() & {"vertices", "directed", "undirected"}:
            return graph_text(value)
        if isinstance(value, dict) and key == "" and value:
            shown = {k: v for k, v in value.items() if k not in ("by_type", "size_text", "count_text")}
            return "\n".join(f"{k}: {_text(k, v)}" for k, v in shown.items())
    except (GraphError, RecursionError):
        pass
    return value if isinstance(value, str) else json.dumps(value)


def _one_way(operation: Operation) -> Iterator[str]:
    move: Mapping[str, Any] | None = operation.one_way_move
    if move is not None:
        operator = operator_from_json(move["operator"])
        rows = {
            "graph": graph_text(move["graph"]),
            "operator": str(operator),
            "result": graph_text(move["result"]),
            "rule": f"reversible: {operator.opposite()} is not offered as the way back",
        }
        title = f"{operation.name}: one-way moves: {operation.one_way_moves:,}, of which this is a smallest"
        yield "\n".join([title, *(_row(*row) for row in rows.items())])


def _verdict(report: Outcome) -> str:
    failed = ", ".join(failed_methods(report))
    if report.cut_short is not None:
        cut = _CUTS[report.cut_short]
        if failed:
            return folded(f"FAILED: {failed}. The audit is unfinished: {cut}.")
        return f"UNFINISHED: {cut}. Nothing had failed the audit by then."
    if not report.tested:
        return "FAILED: nothing was tested. The subject must answer `capabilities` and offer a graph method."
    if failed:
        return folded(f"FAILED: {failed}.")
    narrowed = {"one labelling of each graph": report.one_labelling, "valid inputs": report.valid_only}
    only = " and ".join(words for words, chosen in narrowed.items() if chosen)
    notes = [f"PASSED, on {only} only." if only else "PASSED."]
    if known := sum(op.valid.known + op.invalid.known for op in report.operations):
        notes.append(f"Known failures: {known:,}.")
    return " ".join(notes)
