"""The compare command."""

from typing import Annotated

import typer

from cpdagkit._answers.classes import comparison_to_json
from cpdagkit._api import get_engine
from cpdagkit._api.matching import comparable
from cpdagkit._cli.options import GRAPH_HELP, ByPositionOption, EngineOption, JsonOption, valued
from cpdagkit._cli.output import print_json, print_table, print_text
from cpdagkit._cli.reader import Reader
from cpdagkit.spec import PDAG, Accuracy, Comparison, Vertex
from cpdagkit.spec.findings import mark_between
from cpdagkit.spec.limits import whole_number
from cpdagkit.spec.names import show


def compare(
    reader: Reader,
    estimate: Annotated[str, typer.Argument(metavar="ESTIMATE", help=GRAPH_HELP)],
    truth: Annotated[str, typer.Argument(metavar="TRUTH", help="The true graph, given in the same way.")],
    complete: Annotated[
        bool, typer.Option("--complete", help="First complete each graph that has an extension to its CPDAG.")
    ] = False,
    max_shd: Annotated[int | None, valued("N", "Exit with 1 if the distance is more than this.")] = None,
    by_position: ByPositionOption = False,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """Measure how an estimated graph differs from the true one.

    It prints the structural Hamming distance, each pair whose edge differs, and the precision, recall and F1
    of adjacencies and of arrows. The graphs need the same vertices, and may have cycles or no extension.

    \b
    Example:
      cpdagkit compare "a--b, b--c, d" "a->b, c->b, b->d" --complete
    """
    most = None if max_shd is None else whole_number("--max-shd", max_shd)
    chosen = get_engine(engine)
    graphs = reader.pair(estimate, truth, by_position=by_position, allow_cycles=True)
    graphs = comparable(chosen, *graphs, complete=complete)
    found = chosen.compare(*graphs)
    is_too_far = most is not None and found.shd > most
    if as_json:
        print_json(comparison_to_json(found))
    else:
        beyond = f", which is more than --max-shd {most}" if is_too_far else ""
        print_text(f"The structural Hamming distance is {found.shd}{beyond}.\n")
        _print_details(found, *graphs)
    if is_too_far:
        raise typer.Exit(1)


def _print_details(found: Comparison, estimate: PDAG, truth: PDAG) -> None:
    if found.shd:
        pairs = ((kind, a, b) for kind, edges in found.differences.items() for a, b in edges)
        rows = ([kind, _edge(estimate, a, b), _edge(truth, a, b)] for kind, a, b in pairs)
        print_table(["difference", "estimate", "truth"], rows)
        print_text("")
    print_table(
        ["accuracy of", "shared", "estimated", "true", "precision", "recall", "F1"],
        [["adjacencies", *_figures(found.adjacencies)], ["arrows", *_figures(found.arrows)]],
    )


def _edge(graph: PDAG, a: Vertex, b: Vertex) -> str:
    return f"{show(a)} {mark} {show(b)}" if (mark := mark_between(graph, a, b)) else "no edge"


def _figures(found: Accuracy) -> list[object]:
    ratios = ["-" if ratio is None else f"{ratio:.3f}" for ratio in (found.precision, found.recall, found.f1)]
    return [found.shared, found.estimated, found.true, *ratios]
