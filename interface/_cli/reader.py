"""Reading the graphs that a command names."""

import inspect
import os
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal

import typer

from cpdagkit._api import get_engine
from cpdagkit._api.matching import renamed_by_position
from cpdagkit._api.names import names_by_text
from cpdagkit._cli.options import valued
from cpdagkit.spec import PDAG, FormatError, NoExtensionError, NotCPDAGError, SettingError
from cpdagkit.spec.findings import not_cpdag_error, two_choices
from cpdagkit.spec.graphs import packed_edges, with_packed_edges
from cpdagkit.spec.names import show


@dataclass(frozen=True)
class Reader:
    """Each field is an option of every command that takes a `reader`."""

    format: Annotated[
        str | None,
        typer.Option("--from", metavar="FORMAT", help="The input's format, if its content does not tell."),
    ] = None
    convention: Annotated[
        str | None,
        valued("NAME", "How a matrix codes edges: row-to-column, pcalg, causal-learn, endpoint or gadjid."),
    ] = None
    conflicts: Annotated[
        Literal["refuse", "undirect", "drop"],
        typer.Option(help="What to do with a bidirected edge, which PC writes for a conflict."),
    ] = "refuse"
    no_guess: Annotated[
        bool, typer.Option("--no-guess", help="Refuse an input that has several readings.")
    ] = False
    encoding: Annotated[str | None, valued("NAME", "The code page of a file that is not Unicode.")] = None

    def graph(self, text: str, *, allow_cycles: bool = False) -> PDAG:
        """The graph that an argument stands for. A mistyped file name is never a graph of one vertex."""
        from cpdagkit import _formats

        options = {**asdict(self), "allow_cycles": allow_cycles}
        if text == "-":
            if sys.stdin is None:
                raise FormatError("standard input is closed: pipe a graph in, or name a file")
            graph = _formats.read_stream(sys.stdin.buffer, "standard input", **options)
        elif os.path.exists(text):
            graph = _formats.read(text, **options)
        elif _formats.contains_edge(text):
            del options["encoding"]
            graph = _formats.parse(text, **options)
        else:
            raise FormatError(
                f"there is no file {show(text)}: name a file, give - for standard input, "
                'or write edges such as "a->b, c->b"'
            )
        names_by_text(graph)  # refuses a graph with both 1 and "1"
        return graph

    def cpdag(self, text: str, engine: str, complete: bool, instead: str | None = None) -> PDAG:
        """The graph of a command that needs a CPDAG and has a --complete flag.

        `instead` is the command that does the same for the extensions of any graph, if there is one.
        """
        graph, chosen = self.graph(text), get_engine(engine)
        if complete:
            return chosen.complete(graph)
        defect = chosen.find_defect(graph)
        if defect is None:
            return graph
        try:
            cpdag = chosen.complete(graph)
            remedy = "Add --complete to complete it first"
            if instead:
                remedy = two_choices(graph, cpdag, f'Use "{instead}"', "Add --complete")
        except NoExtensionError as error:
            remedy = f"--complete cannot help, because {error}"
        raise NotCPDAGError(f"{not_cpdag_error(defect)}. {remedy}", defect.witness)

    def pair(
        self, text: str, other: str, *, by_position: bool, allow_cycles: bool = False
    ) -> tuple[PDAG, PDAG]:
        """Two graphs, with the first one's names for the vertices that match. By name, 1 matches "1"."""
        if text == other == "-":
            raise SettingError("standard input holds only one graph: give the other as a file or as text")
        first, second = (self.graph(one, allow_cycles=allow_cycles) for one in (text, other))
        if by_position:
            return first, renamed_by_position(second, first)
        names = names_by_text(first)
        renamed = PDAG(names.get(str(vertex), vertex) for vertex in second.vertices)
        return first, with_packed_edges(renamed, *packed_edges(second))


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command with the fields of `Reader` in place of its `reader`, so that none can lack an option."""
    own, fields = dict(inspect.signature(command).parameters), inspect.signature(Reader).parameters
    if own.pop("reader", None) is None:
        return command

    def extended(**arguments: Any) -> None:
        reader = Reader(**{name: arguments.pop(name) for name in fields})
        command(reader=reader, **arguments)

    parameters = [*own.values(), *fields.values()]
    extended.__doc__ = command.__doc__
    extended.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    vars(extended)["__signature__"] = inspect.Signature(parameters)
    return extended
