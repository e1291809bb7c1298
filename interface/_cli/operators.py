"""The commands about operators: moves and apply."""

from typing import Annotated

import typer

from cpdagkit import _answers
from cpdagkit._api import get_engine
from cpdagkit._cli.options import (
    CompleteOption,
    ConventionOption,
    EngineOption,
    FromOption,
    GraphArgument,
    JsonOption,
    find_vertices,
    load_cpdag,
)
from cpdagkit._cli.output import print_graph, print_json, print_table, print_text
from cpdagkit.spec import OPERATOR_TYPES, PDAG, Explanation, Operator, OperatorError
from cpdagkit.spec.names import show

_TYPES = {kind.__name__.casefold(): kind for kind in OPERATOR_TYPES}
_TYPE_NAMES = ", ".join(kind.__name__ for kind in OPERATOR_TYPES)
_STATES = {True: "holds", False: "fails", None: "is undecided"}
_LINES_PER_WRITE = 1000

MaxEdgesOption = Annotated[
    int | None, typer.Option("--max-edges", metavar="N", help="Keep to CPDAGs with at most N edges.")
]


def moves(
    graph: GraphArgument,
    max_edges: MaxEdgesOption = None,
    count: Annotated[bool, typer.Option("--count", help="Count them without listing them.")] = False,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """List the perfect operators of a CPDAG.

    \b
    Example:
      cpdagkit moves "a--b, b--c" --max-edges 2
    """
    cpdag = load_cpdag(graph, format, convention, engine, complete)
    if count:
        answer = _answers.count_moves(get_engine(engine), cpdag, max_edges)
    elif as_json:
        answer = _answers.moves(get_engine(engine), cpdag, max_edges, collect=iter)
    else:
        operators = get_engine(engine).moves(cpdag, max_edges)
        _print_operators(operators)
        answer = _answers.tally(operators)
    if as_json:
        print_json(answer)
        return
    counts = {**answer["by_type"], "total": answer["count"]}
    print_table(["type", "perfect"], [(name, f"{number:,}") for name, number in counts.items()])


def apply(
    graph: GraphArgument,
    kind: Annotated[str, typer.Argument(metavar="TYPE", help=f"One of {_TYPE_NAMES}.")],
    vertices: Annotated[
        list[str],
        typer.Argument(
            metavar="V V [V]", help="Its vertices: the tail first, or the collider in the middle."
        ),
    ],
    max_edges: MaxEdgesOption = None,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """Apply one operator to a CPDAG, and explain each condition.

    The explanation is written as comments, so the output reads back as the result. The exit status is 1 if
    the operator is not valid.

    \b
    Example:
      cpdagkit apply "a->d, b->a, b->d, c->a" DeleteD a d
    """
    cpdag = load_cpdag(graph, format, convention, engine, complete)
    operator = read_operator(cpdag, kind, vertices)
    if as_json:
        answer = _answers.apply(get_engine(engine), cpdag, operator, max_edges)
        print_json(answer)
        valid = answer["valid"]
    else:
        verdict = get_engine(engine).explain(cpdag, operator, max_edges)
        _print_explanation(cpdag, operator, max_edges, verdict)
        valid = verdict.valid
    if not valid:
        raise typer.Exit(1)


def read_operator(graph: PDAG, kind: str, vertices: list[str]) -> Operator:
    """The operator typed as TYPE V V [V], on the graph's own vertices."""
    if kind.casefold() not in _TYPES:
        raise OperatorError(f"there is no operator type {show(kind)}: use one of {_TYPE_NAMES}")
    return _TYPES[kind.casefold()](*find_vertices(graph, vertices))


def _print_operators(operators: list[Operator]) -> None:
    for start in range(0, len(operators), _LINES_PER_WRITE):
        print_text("\n".join(map(str, operators[start : start + _LINES_PER_WRITE])))
    if operators:
        print_text("")


def _print_explanation(cpdag: PDAG, operator: Operator, max_edges: int | None, verdict: Explanation) -> None:
    from cpdagkit.reference.operators.reasons import reasons

    summary = "valid and perfect" if verdict.perfect else "valid but not perfect"
    print_text(f"# {operator} is {summary if verdict.valid else 'not valid'}.")
    for name, reason in reasons(cpdag, operator, max_edges, verdict.result).items():
        print_text(f"# {name} {_STATES[verdict.conditions.get(name, verdict.valid)]}: {reason.text}.")
    if verdict.result is not None:
        print_text("# The result:")
        print_graph(verdict.result)
