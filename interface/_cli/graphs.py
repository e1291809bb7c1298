"""The commands that direct the edges of any graph: extend, orient and extensions."""

import logging
import os
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from cpdagkit import _answers
from cpdagkit._api import get_engine
from cpdagkit._api.graphs import random_extension
from cpdagkit._api.knowledge import Reading, arrows_of, oriented
from cpdagkit._cli.members import print_numbered
from cpdagkit._cli.options import EngineOption, GraphArgument, JsonOption, valued
from cpdagkit._cli.output import print_json, print_result, print_text
from cpdagkit._cli.reader import Reader
from cpdagkit.spec import PDAG, Edge, SettingError
from cpdagkit.spec.json_values import graph_to_json
from cpdagkit.spec.limits import whole_number

RequireOption = Annotated[
    list[str] | None, valued("ARROWS", 'Arrows known to hold: "a->b, c->d", or a file. May be repeated.')
]
ForbidOption = Annotated[
    list[str] | None, valued("ARROWS", "Arrows known not to hold, given in the same way. May be repeated.")
]
# These two are lists only so that a second one is refused, and does not silently replace the first.
TiersOption = Annotated[
    list[str] | None, valued("TIERS", 'Such as "a, b < c": no arrow goes back to an earlier tier.')
]
KnowledgeOption = Annotated[list[str] | None, valued("FILE", "A Tetrad knowledge file.")]


def extend(
    reader: Reader, graph: GraphArgument, as_json: JsonOption = False, engine: EngineOption = "fast"
) -> None:
    """Print one DAG that is a consistent extension.

    It has the graph's skeleton, all its arrows, and no other v-structure.

    \b
    Example:
      cpdagkit extend "a->b, b--c, c--d"
    """
    given = reader.graph(graph)
    print_result(get_engine(engine).extend(given), as_json)


def orient(
    reader: Reader,
    graph: GraphArgument,
    require: RequireOption = None,
    forbid: ForbidOption = None,
    tiers: TiersOption = None,
    knowledge: KnowledgeOption = None,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """Direct each edge on which all consistent extensions agree.

    With background knowledge, only the extensions that meet it count. If none does, the error names a
    smallest set of statements that conflict.

    \b
    Example:
      cpdagkit orient "a--b, b--c, c--d" --require "b->c"
    """
    given = reader.graph(graph)
    print_result(_oriented(given, require, forbid, tiers, knowledge, engine, reader), as_json)


def extensions(
    reader: Reader,
    graph: GraphArgument,
    limit: Annotated[
        int | None, valued("N", f"List at most this many, and not {_answers.DEFAULT_MEMBERS:,}.")
    ] = None,
    count: Annotated[bool, typer.Option("--count", help="Print only their exact number.")] = False,
    random: Annotated[int | None, valued("K", "Make K independent, uniform draws from them.")] = None,
    seed: Annotated[int | None, valued("S", "The same seed gives the same draws.")] = None,
    require: RequireOption = None,
    forbid: ForbidOption = None,
    tiers: TiersOption = None,
    knowledge: KnowledgeOption = None,
    as_json: JsonOption = False,
    engine: EngineOption = "fast",
) -> None:
    """List, count or draw the consistent extensions of any graph.

    They are the DAGs with its skeleton, all its arrows and no other v-structure. With background knowledge,
    only those that meet it count.

    \b
    Example:
      cpdagkit extensions "a--b, a--c, b--c, c--d" --require "a->b" --count
    """
    _require_one_task(limit, count, random, seed, engine)
    given = reader.graph(graph)
    if require or forbid or tiers or knowledge:
        given = _oriented(given, require, forbid, tiers, knowledge, engine, reader)
    if count:
        answer = _answers.count_extensions(get_engine(engine), given)
    elif random is None:
        answer = _answers.extensions(get_engine(engine), given, limit, collect=iter)
    else:
        answer = _draws(given, random, seed)
    if as_json:
        print_json(answer)
    elif count:
        print_text(answer["count_text"])
    else:
        print_numbered("extension" if random is None else "draw", answer["extensions"])
        if answer["truncated"]:
            _tell("The graph has more extensions than these: raise --limit, or give --count.")
        if random is not None and seed is None:
            _tell(f"To repeat these draws, give --seed {answer['seed']}.")


def _require_one_task(
    limit: int | None, count: bool, random: int | None, seed: int | None, engine: str
) -> None:
    tasks = {"--limit": limit is not None, "--count": count, "--random": random is not None}
    if len(asked := [flag for flag, given in tasks.items() if given]) > 1:
        raise SettingError(f"{asked[0]} and {asked[1]} ask for different things: give one")
    if random is None and seed is not None:
        raise SettingError("--seed is only for draws: add --random K")
    if random is not None and engine != "fast":
        raise SettingError("only the fast engine draws: leave out --engine")


def _oriented(
    graph: PDAG,
    require: list[str] | None,
    forbid: list[str] | None,
    tiers: list[str] | None,
    knowledge: list[str] | None,
    engine: str,
    reader: Reader,
) -> PDAG:
    reading = Reading(reader.convention, reader.encoding, reader.no_guess)

    def arrows(texts: list[str] | None, kind: str) -> list[Edge]:
        sources = (Path(text) if os.path.exists(text) else text for text in texts or [])
        return [arrow for source in sources for arrow in arrows_of(graph, source, kind, reading)]

    required, forbidden = arrows(require, "require"), arrows(forbid, "forbid")
    order, file = _only(tiers, "--tiers"), _only(knowledge, "--knowledge")
    return oriented(get_engine(engine), graph, required, forbidden, order or (), file, reading)


def _only(values: list[str] | None, flag: str) -> str | None:
    if values and len(values) > 1:
        raise SettingError(f"{flag} is given {len(values)} times: put it all in one")
    return values[0] if values else None


def _draws(graph: PDAG, count: int, seed: int | None) -> _answers.Answer:
    """The draws of `random_extension` from one numpy Generator with this seed."""
    from numpy.random import default_rng

    from cpdagkit.sampling.settings import checked_seed

    whole_number("the number of draws", count, least=1)
    seed = checked_seed(seed)
    generator = default_rng(seed)
    dags = (graph_to_json(random_extension(graph, generator)) for _ in range(count))
    # The first draw is made now, so that a refusal comes before any output.
    return {"extensions": chain([next(dags)], dags), "truncated": False, "seed": seed}


def _tell(notice: str) -> None:
    logging.getLogger("cpdagkit").info(notice)
