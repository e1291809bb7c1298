"""Seeded random cases: larger graphs, under shuffled labels and with their edges in any order."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from random import Random
from typing import Any

from cpdagkit.auditing.cases.facts import Facts
from cpdagkit.auditing.cases.methods import ASKING, Draws, is_cpdag
from cpdagkit.auditing.cases.questions import Case, Question, labelled, literal
from cpdagkit.auditing.cases.wire import renamed
from cpdagkit.spec import PDAG, Edge

# Now and then a graph is too large for a 64-bit set of vertices.
_LARGE, _LARGE_EVERY = 70, 67
_MOST_UNDIRECTED = 12


@lru_cache(maxsize=256)
def random_cases(method: str, seed: int, index: int) -> list[Case]:
    """At most one for each of the method's `Draws`. They are kept for the pass over invalid input."""
    return list(_drawn(method, seed, index))


def _drawn(method: str, seed: int, index: int) -> Iterator[Case]:
    for draws in ASKING[method].draws:
        turn, skipped = divmod(index, draws.one_in)
        if skipped:
            continue
        rng = Random(f"{seed} {method} {draws.name} {index}")
        facts = _drawn_graph(method, draws, seed, turn, rng)
        if draws.few_lines and len(facts.graph.undirected) > _MOST_UNDIRECTED:
            continue
        if (arguments := draws.pick(facts, rng)) is None:
            continue
        question, labels = Question(method, facts, arguments), range(len(facts.graph.vertices))
        if method == "learn":
            # Its vertices stay 0 to p − 1, the columns of the covariance.
            yield literal(method, labelled(question, tuple(rng.sample(labels, len(labels)))).params)
        else:
            yield literal(method, _scrambled(labelled(question, tuple(labels)).params, rng))


def _drawn_graph(method: str, draws: Draws, seed: int, turn: int, rng: Random) -> Facts:
    p = _LARGE if (turn + 1) % _LARGE_EVERY == 0 else draws.sizes[turn % len(draws.sizes)]
    mostly_cpdags = ASKING[method].takes is is_cpdag
    form = rng.choice(("cpdag",) * 9 + ("any",) if mostly_cpdags else ("dag", "dag", "cpdag", "part", "any"))
    return _random_graph(f"{seed} {turn}", min(p, draws.most), form)


@lru_cache(maxsize=1024)
def _random_graph(seed: str, p: int, form: str) -> Facts:
    """A DAG, its CPDAG, the CPDAG with part of the DAG's arrows, or the DAG with some edges marked anyhow."""
    rng = Random(seed)
    dag = Facts(PDAG(range(p), _random_arrows(rng, p)))
    if form == "dag":
        return dag
    if form == "any":
        marks = [(a, b, rng.random()) for a, b in dag.graph.directed]
        arrows = [(a, b) if u < 0.65 else (b, a) for a, b, u in marks if u < 0.7]
        return Facts(PDAG(range(p), arrows, [(a, b) for a, b, u in marks if u >= 0.7]))
    assert dag.cpdag is not None
    lines = [(a, b) for a, b in dag.cpdag.undirected if form == "cpdag" or rng.random() < 0.7]
    arrows = [(a, b) for a, b in dag.graph.directed if (a, b) not in lines and (b, a) not in lines]
    return Facts(PDAG(range(p), arrows, lines))


def _random_arrows(rng: Random, p: int) -> list[Edge]:
    """Sparse, dense, or nearly without v-structures, which leaves large chain components."""
    style = rng.choice(("sparse", "dense", "chordal") if p <= 12 else ("sparse", "chordal"))
    if style != "chordal":
        chance = rng.uniform(0.4, 0.85) if style == "dense" else rng.uniform(1.5, 3.5) / p
        return [pair for pair in combinations(range(p), 2) if rng.random() < chance]
    parents: list[list[int]] = [[]]
    for vertex in range(1, p):
        nearest = rng.randrange(vertex)
        chosen = {nearest, *(a for a in parents[nearest] if rng.random() < 0.7)}
        parents.append(sorted(chosen | {rng.randrange(vertex)} if rng.random() < 0.15 else chosen))
    return [(a, b) for b in range(p) for a in parents[b]]


def _scrambled(params: dict[str, Any], rng: Random) -> dict[str, Any]:
    p = len(params["graph"]["vertices"])
    numbers = rng.sample(range(rng.choice((p, 3 * p))), p)
    names: list[Any] = [*numbers] if rng.random() < 0.5 else [f"v{number}" for number in numbers]
    order = rng.sample(names, p)

    def edges(pairs: list[list[int]], either_way: bool = False) -> list[list[Any]]:
        named = [[names[a], names[b]][:: rng.choice((1, -1)) if either_way else 1] for a, b in pairs]
        return rng.sample(named, len(named))

    scrambled = {key: renamed(key, value, names) for key, value in params.items()}
    for key in ("graph", "other"):
        if graph := params.get(key):
            directed, undirected = edges(graph["directed"]), edges(graph["undirected"], either_way=True)
            scrambled[key] = {"vertices": order, "directed": directed, "undirected": undirected}
    for key in ("require", "forbid"):
        if key in params:
            scrambled[key] = edges(params[key])
    return scrambled
