"""The vectors command."""

from typing import Annotated

import typer

from cpdagkit._cli.options import JsonOption, valued
from cpdagkit._cli.output import print_json, print_table, progress


def vectors(
    out: Annotated[str, valued("DIR", "The folder to write to.")],
    vertices: Annotated[int, valued("P", "The graphs with up to P vertices.")] = 5,
    random: Annotated[int, valued("N", "Add N random larger cases for each method.")] = 0,
    seed: Annotated[int, valued("S", "The seed of all that is random.")] = 0,
    everything: Annotated[
        bool,
        typer.Option("--all", help="Add knowledge, extensions, compare, separated, GES operators and learn."),
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Write the cases of an audit with their answers, as one JSON Lines file for each method.

    \b
    Example:
      cpdagkit vectors --vertices 4 --out vectors
    """
    from cpdagkit.auditing.cases.listing import Scope
    from cpdagkit.auditing.vectors import write_vectors

    with progress("Writing vectors") as on_progress:
        index = write_vectors(out, Scope(vertices, random, seed), on_progress, everything)
    if as_json:
        print_json(index)
    else:
        print_table(
            ["file", "vectors"], [[f["file"], f"{f['vectors']:,}"] for f in index["methods"].values()]
        )
