"""The arguments and options that commands share, and reading the graph that they name."""

import inspect
import os
import sys
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from types import MappingProxyType
from typing import Annotated, Any, Literal

import typer

from cpdagkit._api import get_engine
from cpdagkit._api.knowledge import Reading
from cpdagkit._api.names import find_vertices as find_vertices
from cpdagkit._api.names import names_by_text as names_by_text
from cpdagkit.spec import PDAG, FormatError, NoExtensionError, NotCPDAGError
from cpdagkit.spec.findings import not_cpdag_error, two_choices
from cpdagkit.spec.names import show

GraphArgument = Annotated[
    str,
    typer.Argument(
        metavar="GRAPH",
        help='A file, - for standard input, or edges such as "a->b, b--c".',
        show_default=False,
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
EngineOption = Annotated[
    Literal["fast", "reference"],
    typer.Option("--engine", help="The compiled engine, or the slow one that follows the definitions."),
]
FromOption = Annotated[
    str | None,
    typer.Option("--from", metavar="FORMAT", help="The input's format, if its content does not tell."),
]
ConventionOption = Annotated[
    str | None,
    typer.Option(
        "--convention",
        metavar="NAME",
        help="How a matrix codes edges: row-to-column, pcalg, causal-learn, endpoint or gadjid.",
    ),
]
CompleteOption = Annotated[bool, typer.Option("--complete", help="Complete the graph to its CPDAG first.")]

# The options that go wherever --from does, each with its default. `load_graph` takes them from here.
_READING_OPTIONS: dict[str, tuple[Any, object]] = {
    "conflicts": (
        Annotated[
            Literal["refuse", "undirect", "drop"],
            typer.Option(help="What to do with a bidirected edge, which PC writes for a conflict."),
        ],
        "refuse",
    ),
    "no_guess": (
        Annotated[bool, typer.Option("--no-guess", help="Refuse an input that has several readings.")],
        False,
    ),
    "encoding": (
        Annotated[
            str | None, typer.Option(metavar="NAME", help="The code page of a file that is not Unicode.")
        ],
        None,
    ),
}
_READING: ContextVar[Mapping[str, Any]] = ContextVar("reading", default=MappingProxyType({}))


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command that reads a graph the rest of the reading options, so that none can lack them."""
    signature = inspect.signature(command)
    parameters = list(signature.parameters.values())
    if all(parameter.annotation is not FromOption for parameter in parameters):
        return command

    def extended(**arguments: Any) -> None:
        token = _READING.set({name: arguments.pop(name) for name in _READING_OPTIONS})
        try:
            command(**arguments)
        finally:
            _READING.reset(token)

    parameters += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
        for name, (annotation, default) in _READING_OPTIONS.items()
    ]
    extended.__doc__ = command.__doc__
    extended.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    vars(extended)["__signature__"] = signature.replace(parameters=parameters)
    return extended


def load_graph(
    text: str, format: str | None = None, convention: str | None = None, *, allow_cycles: bool = False
) -> PDAG:
    """The graph that a GRAPH argument stands for. A mistyped file name is never a graph of one vertex."""
    from cpdagkit import _formats

    options = {**_READING.get(), "allow_cycles": allow_cycles}
    if text == "-":
        if sys.stdin is None:
            raise FormatError("standard input is closed: pipe a graph in, or name a file")
        graph = _formats.read_stream(sys.stdin.buffer, "standard input", format, convention, **options)
    elif os.path.exists(text):
        graph = _formats.read(text, format, convention, **options)
    elif _formats.contains_edge(text):
        options.pop("encoding", None)
        graph = _formats.parse(text, format, convention, **options)
    else:
        raise FormatError(
            f"there is no file {show(text)}: name a file, give - for standard input, "
            'or write edges such as "a->b, c->b"'
        )
    names_by_text(graph)
    return graph


def reading_of(convention: str | None) -> Reading:
    """How the running command reads a file of knowledge."""
    return Reading(convention, _READING.get()["encoding"], _READING.get()["no_guess"])


def load_cpdag(
    text: str,
    format: str | None,
    convention: str | None,
    engine: str,
    complete: bool,
    instead: str | None = None,
) -> PDAG:
    """The graph of a command that needs a CPDAG and has a --complete flag.

    `instead` is the command that does the same for the extensions of any graph, if there is one.
    """
    graph = load_graph(text, format, convention)
    if complete:
        return get_engine(engine).complete(graph)
    defect = get_engine(engine).find_defect(graph)
    if defect is None:
        return graph
    try:
        cpdag = get_engine(engine).complete(graph)
        remedy = "Add --complete to complete it first"
        if instead:
            remedy = two_choices(graph, cpdag, f'Use "{instead}"', "Add --complete")
    except NoExtensionError as error:
        remedy = f"--complete cannot help, because {error}"
    raise NotCPDAGError(f"{not_cpdag_error(defect)}. {remedy}", defect.witness)
