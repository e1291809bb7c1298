"""The commands about operators: moves and apply."""

from collections.abc import Sequence
from typing import Annotated, Literal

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
from cpdagkit._cli.vertex_lists import read_vertices
from cpdagkit.spec import (
    GES_TYPES,
    OPERATOR_TYPES,
    PDAG,
    Engine,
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

MaxEdgesOption = Annotated[
    int | None, typer.Option("--max-edges", metavar="N", help="Keep to CPDAGs with at most N edges.")
]

SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="VERTICES", help='The set of Insert, Delete or Turn, such as "a, b".'),
]


def moves(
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
    format: FromOption = None,
    convention: ConventionOption = None,
) -> None:
    """List the perfect operators of a CPDAG, or its GES operators.

    \b
    Example:
      cpdagkit moves "a--b, b--c" --max-edges 2
    """
    cpdag = load_cpdag(graph, format, convention, engine, complete)
    if family == "ges":
        _refuse_edge_limit(max_edges)
        answer = _ges_moves(get_engine(engine), cpdag, count, as_json)
    elif count:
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
    heading = "valid" if family == "ges" else "perfect"
    print_table(["type", heading], [(name, f"{number:,}") for name, number in counts.items()])


def apply(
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
    operator = read_operator(cpdag, kind, vertices, chosen)
    if isinstance(operator, GESOperator):
        _refuse_edge_limit(max_edges)
        valid = _ges_apply(get_engine(engine), cpdag, operator, as_json)
    elif as_json:
        answer = _answers.apply(get_engine(engine), cpdag, operator, max_edges)
        print_json(answer)
        valid = answer["valid"]
    else:
        verdict = get_engine(engine).explain(cpdag, operator, max_edges)
        _print_explanation(cpdag, operator, max_edges, verdict)
        valid = verdict.valid
    if not valid:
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


def _ges_moves(engine: Engine, cpdag: PDAG, count: bool, as_json: bool) -> _answers.Answer:
    if as_json and not count:
        return _answers.ges_moves(engine, cpdag, collect=iter)
    operators = engine.ges_moves(cpdag)
    if not count:
        _print_operators(operators)
    return _answers.tally(operators, GES_TYPES)


def _ges_apply(engine: Engine, cpdag: PDAG, operator: GESOperator, as_json: bool) -> bool:
    """Print the verdict, and say whether the operator is valid."""
    if as_json:
        answer = _answers.ges_apply(engine, cpdag, operator)
        print_json(answer)
        return bool(answer["valid"])
    verdict = engine.ges_explain(cpdag, operator)
    _print_ges_explanation(cpdag, operator, verdict)
    return verdict.valid


def _print_operators(operators: Sequence[Operator]) -> None:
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
    _print_result(verdict.result)


def _print_ges_explanation(cpdag: PDAG, operator: GESOperator, verdict: GESExplanation) -> None:
    from cpdagkit.reference.operators.ges_conditions import ges_reasons

    print_text(f"# {operator} is {'valid' if verdict.valid else 'not valid'}.")
    for name, reason in ges_reasons(cpdag, operator).items():
        print_text(f"# {name} {_STATES[verdict.conditions[name]]}: {reason.text}.")
    _print_result(verdict.result)


def _print_result(result: PDAG | None) -> None:
    if result is not None:
        print_text("# The result:")
        print_graph(result)
