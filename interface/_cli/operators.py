"""The commands about operators: moves and apply."""

from collections.abc import Sequence
from typing import Annotated, Literal

import typer

from cpdagkit._answers.operators import count_moves, listed, tally, verdict_to_json
from cpdagkit._api import get_engine
from cpdagkit._api.names import find_vertices
from cpdagkit._cli.options import CompleteOption, EngineOption, GraphArgument, JsonOption, valued
from cpdagkit._cli.output import print_graph, print_json, print_table, print_text
from cpdagkit._cli.reader import Reader
from cpdagkit._cli.vertex_lists import read_vertices
from cpdagkit.spec import (
    GES_TYPES,
    OPERATOR_TYPES,
    PDAG,
    Explanation,
    GESExplanation,
    GESOperator,
    Operator,
    OperatorError,
    SettingError,
)
from cpdagkit.spec.names import show, show_all

_TYPES = {kind.__name__.casefold(): kind for kind in (*OPERATOR_TYPES, *GES_TYPES)}
_TYPE_NAMES = ", ".join(kind.__name__ for kind in _TYPES.values())
_STATES = {True: "holds", False: "fails", None: "is undecided"}
_LINES_PER_WRITE = 1000

MaxEdgesOption = Annotated[int | None, valued("N", "Keep to CPDAGs with at most N edges.")]

SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="VERTICES", help='The set of Insert, Delete or Turn, such as "a, b".'),
]


def moves(
    reader: Reader,
    graph: GraphArgument,
    family: Annotated[
        Literal["perfect", "ges"],
        typer.Option(help="The perfect operators, or the valid Insert, Delete and Turn of GES."),
    ] = "perfect",
    max_edges: MaxEdgesOption = None,
    count: Annotated[bool, typer.Option("--count", help="Count them without listing them.")] = False,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """List the perfect operators of a CPDAG, or its GES operators.

    \b
    Example:
      cpdagkit moves "a--b, b--c" --max-edges 2
    """
    cpdag = reader.cpdag(graph, engine, complete)
    if family == "ges":
        _refuse_edge_limit(max_edges)
    chosen = get_engine(engine)
    if family == "perfect" and count:
        answer = count_moves(chosen, cpdag, max_edges)
    else:
        operators = chosen.ges_moves(cpdag) if family == "ges" else chosen.moves(cpdag, max_edges)
        types = GES_TYPES if family == "ges" else OPERATOR_TYPES
        answer = tally(operators, types) if count else listed(operators, types, iter)
        if not count and not as_json:
            _print_operators(operators)
    if as_json:
        print_json(answer)
        return
    counts = {**answer["by_type"], "total": answer["count"]}
    heading = "valid" if family == "ges" else "perfect"
    print_table(["type", heading], [(name, f"{number:,}") for name, number in counts.items()])


def apply(
    reader: Reader,
    graph: GraphArgument,
    kind: Annotated[str, typer.Argument(metavar="TYPE", help=f"One of {_TYPE_NAMES}.")],
    vertices: Annotated[
        list[str],
        typer.Argument(
            metavar="V V [V]", help="Its vertices: the tail first, or the collider in the middle."
        ),
    ],
    chosen: SetOption = None,
    max_edges: MaxEdgesOption = None,
    complete: CompleteOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """Apply one operator to a CPDAG, and explain each condition.

    The explanation is written as comments, so the output reads back as the result. The exit status is 1 if
    the operator is not valid.

    \b
    Example:
      cpdagkit apply "a->d, b->a, b->d, c->a" DeleteD a d
    """
    cpdag = reader.cpdag(graph, engine, complete)
    operator = read_operator(cpdag, kind, vertices, chosen)
    verdict: Explanation | GESExplanation
    if isinstance(operator, GESOperator):
        _refuse_edge_limit(max_edges)
        verdict = get_engine(engine).ges_explain(cpdag, operator)
    else:
        verdict = get_engine(engine).explain(cpdag, operator, max_edges)
    if as_json:
        print_json(verdict_to_json(verdict))
    else:
        _print_explanation(cpdag, operator, max_edges, verdict)
    if not verdict.valid:
        raise typer.Exit(1)


def read_operator(graph: PDAG, kind: str, vertices: list[str], chosen: list[str] | None = None) -> Operator:
    """The operator typed as TYPE V V [V], with the text of --set, on the graph's own vertices."""
    if kind.casefold() not in _TYPES:
        raise OperatorError(f"there is no operator type {show(kind)}: use one of {_TYPE_NAMES}")
    make, ends = _TYPES[kind.casefold()], find_vertices(graph, vertices)
    if not issubclass(make, GESOperator):
        if chosen:
            raise OperatorError(f"{make.__name__} has no set: --set is for Insert, Delete and Turn")
        return make(*ends)
    if len(ends) != 2:
        advice = ': give its set as --set "a, b"' if len(ends) > 2 else ""
        raise OperatorError(f"{make.__name__} takes 2 vertices, and was given {show_all(ends)}{advice}")
    return make(ends[0], ends[1], read_vertices(graph, chosen, "--set"))


def _refuse_edge_limit(max_edges: int | None) -> None:
    if max_edges is not None:
        raise SettingError("the GES operators have no edge limit: leave out --max-edges")


def _print_operators(operators: Sequence[Operator]) -> None:
    for start in range(0, len(operators), _LINES_PER_WRITE):
        print_text("\n".join(map(str, operators[start : start + _LINES_PER_WRITE])))
    if operators:
        print_text("")


def _print_explanation(
    cpdag: PDAG, operator: Operator, max_edges: int | None, verdict: Explanation | GESExplanation
) -> None:
    from cpdagkit.reference.operators.ges_conditions import ges_reasons
    from cpdagkit.reference.operators.reasons import reasons

    summary = "valid" if verdict.valid else "not valid"
    if isinstance(verdict, Explanation) and verdict.valid:
        summary += " and perfect" if verdict.perfect else " but not perfect"
    print_text(f"# {operator} is {summary}.")
    if isinstance(operator, GESOperator):
        found = ges_reasons(cpdag, operator)
    else:
        found = reasons(cpdag, operator, max_edges, verdict.result)
    for name, reason in found.items():
        print_text(f"# {name} {_STATES[verdict.conditions.get(name, verdict.valid)]}: {reason.text}.")
    if verdict.result is not None:
        print_text("# The result:")
        print_graph(verdict.result)
