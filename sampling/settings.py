"""The settings of a run, checked once and with every default filled in."""

import hashlib
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, TypeAlias, get_args

from cpdagkit.sampling.burn_in import default_burn_in
from cpdagkit.spec import PDAG, Edge, GraphError, SettingError, Vertex
from cpdagkit.spec.graphs import as_edges, packed_edges, require_graph
from cpdagkit.spec.limits import MAX_CHAIN_VERTICES, require_within, whole_number
from cpdagkit.spec.names import show
from cpdagkit.spec.samplers import Space
from cpdagkit.support.options import option

ChainMethod: TypeAlias = Literal["exact", "accelerated", "uniform"]
Method: TypeAlias = Literal["exact", "accelerated", "uniform", "independent"]
Weights: TypeAlias = Literal["unbiased", "published"]
EngineName: TypeAlias = Literal["fast", "reference"]
Vertices: TypeAlias = int | Iterable[Vertex] | None

DEFAULT_STEPS = 100_000
MAX_STEPS = 10**15
MAX_CHAINS = 64
# A chain holds about a byte for each ordered pair of vertices.
_MOST_PAIRS = 8 * MAX_CHAIN_VERTICES**2
_SEED_BITS = 128


@dataclass(frozen=True)
class Settings:
    """Everything that decides a run's results. `start` also gives the vertices their names."""

    space: Space
    start: PDAG
    method: Method
    alpha: float | None
    weights: Weights | None
    engine: EngineName
    steps: int
    burn_in: int
    warm_up: bool
    stride: int
    thin: int
    chains: int
    seed: int

    def kept_step(self, index: int) -> int | None:
        """The step of the index-th state that thinning keeps: one from each whole run of `thin` steps.

        The exact and accelerated chains can have period two, and steps an even number apart would then
        miss half of the space. So with an even `thin`, every other state is taken one step late.
        """
        if index >= self.steps // self.thin:
            return None
        late = self.method in ("exact", "accelerated") and self.thin % 2 == 0 and index % 2 == 1
        return index * self.thin + late

    def to_json(self) -> dict[str, Any]:
        """What a checkpoint must agree on."""
        space, start = self.space, self.start
        plain = {key: value for key, value in vars(self).items() if key not in ("space", "start")}
        edges = [memoryview(packed).cast("i").tolist() for packed in packed_edges(start)]
        return {
            "vertices": space.vertices,
            "max_edges": space.max_edges,
            "max_degree": space.max_degree,
            "allowed": None if space.allowed is None else _digest(sorted(space.allowed)),
            "start": _digest([start.vertices, edges]),
            **plain,
        }


def make_settings(
    vertices: Vertices = None,
    max_edges: int | None = None,
    *,
    max_degree: int | None = None,
    allowed: Iterable[Edge] | None = None,
    start: PDAG | None = None,
    method: Method = "exact",
    alpha: float | None = None,
    weights: Weights | None = None,
    engine: EngineName = "fast",
    steps: int = DEFAULT_STEPS,
    burn_in: int | None = None,
    thin: int | None = 1,
    chains: int = 1,
    seed: int | None = None,
) -> Settings:
    """With `thin` None, states are kept as often as they are measured."""
    if method == "independent":
        _refuse_chain_settings(start, burn_in)
        burn_in = 0
    start = _start(vertices, start)
    space = Space(
        len(start.vertices),
        None if max_edges is None else _count("the edge limit", max_edges),
        None if max_degree is None else _count("the degree limit", max_degree),
        None if allowed is None else _pairs(allowed, start),
    )
    _check_method(method, alpha, weights, engine)
    accelerated = method == "accelerated"
    steps = _count("the number of steps", steps, least=1)
    stride = _stride(space, method, steps)
    chains = whole_number("the number of chains", chains, least=1)
    fitting = _MOST_PAIRS // max(space.vertices, 1) ** 2
    require_within(f"chains on {space.vertices:,} vertices", chains, min(fitting, MAX_CHAINS))
    warm_up = burn_in is None and engine == "fast"
    return Settings(
        space=space,
        start=start,
        method=method,
        alpha=_alpha(alpha, space) if accelerated else None,
        weights=(weights or "unbiased") if accelerated else None,
        engine=engine,
        steps=steps,
        burn_in=default_burn_in(space, warm_up) if burn_in is None else _count("the burn-in", burn_in),
        warm_up=warm_up,
        stride=stride,
        thin=stride if thin is None else _thin(thin, steps),
        chains=chains,
        seed=checked_seed(seed),
    )


def checked_seed(seed: int | None) -> int:
    """The seed given, or a new one that is small enough for any JSON parser."""
    if seed is None:
        return secrets.randbits(48)
    if whole_number("the seed", seed) >> _SEED_BITS:
        raise SettingError(f"the seed must be below 2**{_SEED_BITS}")
    return int(seed)


def _start(vertices: Vertices, start: PDAG | None) -> PDAG:
    if vertices is None and start is None:
        number, graph = option("vertices"), option("start")
        raise SettingError(f"give the number of vertices ({number}) or a graph to start from ({graph})")
    if isinstance(vertices, Iterable):
        named = PDAG(vertices)
        if start is not None:
            odd = set(named.vertices) ^ set(require_graph(start).vertices)
            for vertex in sorted(odd, key=str):
                raise SettingError(f"{show(vertex)} must be both a vertex and in the start graph", [vertex])
            named = PDAG(named.vertices, start.directed, start.undirected)
        vertices, start = None, named
    given = None if start is None else len(require_graph(start).vertices)
    p = whole_number("the number of vertices", given if vertices is None else vertices)
    require_within("vertices to sample on", p, MAX_CHAIN_VERTICES)
    if given not in (None, p):
        raise SettingError(
            f"the start graph has {given:,} vertices, and {p:,} were asked for: "
            "list its isolated vertices too, or leave out the number"
        )
    return PDAG(range(p)) if start is None else start


def _pairs(allowed: Iterable[Edge], start: PDAG) -> frozenset[tuple[int, int]]:
    pairs = set()
    for a, b in as_edges(allowed):
        try:
            i, j = sorted((start.position(a), start.position(b)))
        except GraphError as error:
            message = (
                f"the allowed pair ({show(a)}, {show(b)}) names {show(*error.witness)}, which is no vertex"
            )
            raise SettingError(message, error.witness) from None
        if i == j:
            raise SettingError(f"an allowed pair needs two different vertices, not {show(a)} twice", [a])
        pairs.add((i, j))
    return frozenset(pairs)


def _check_method(method: Method, alpha: float | None, weights: Weights | None, engine: EngineName) -> None:
    _choice("method", method, Method)
    _choice("engine", engine, EngineName)
    if weights is not None:
        _choice("weights", weights, Weights)
    for name, value in (("alpha", alpha), ("weights", weights)):
        if value is not None and method != "accelerated":
            remedy = f"leave out {option(name)}, or use {option('method', 'accelerated')}"
            raise SettingError(f"the {method} method would ignore {name}: {remedy}")
    if engine == "reference" and method != "exact":
        remedy = f"use {option('engine', 'fast')} for {method}"
        raise SettingError(f"the reference engine has only the exact method: {remedy}")


def _refuse_chain_settings(start: PDAG | None, burn_in: int | None) -> None:
    if start is not None:
        remedy = f"leave out {option('start')}, and give {option('vertices')}"
        raise SettingError(f"independent draws have no start graph: {remedy}")
    if burn_in is not None and _count("the burn-in", burn_in):
        raise SettingError(f"independent draws need no burn-in: leave out {option('burn_in')}")


def _choice(what: str, value: object, kind: object) -> None:
    if not isinstance(value, str) or value not in get_args(kind):
        raise SettingError(f"the {what} must be one of {', '.join(get_args(kind))}, not {value!r:.60}")


def _alpha(alpha: object, space: Space) -> float:
    if alpha is None:
        return 1 / max(space.vertices, 1)
    if isinstance(alpha, bool) or not isinstance(alpha, Real) or alpha <= 0 or not alpha <= 1:
        raise SettingError(f"alpha is the share of candidates to check: it must be in (0, 1], not {alpha!r}")
    return float(alpha)


def _thin(thin: int, steps: int) -> int:
    if _count("the thinning", thin, least=1) > steps:
        remedy = f"lower {option('thin')} or raise {option('steps')}"
        raise SettingError(f"thinning by {thin:,} leaves no sample from {steps:,} steps: {remedy}")
    return int(thin)


def _stride(space: Space, method: Method, steps: int) -> int:
    """Measuring reads the whole graph, and a uniform step changes a corner of it, if anything.

    That chain is aperiodic, so any stride is safe. The others are measured at every step.
    """
    if method != "uniform" or space.vertices <= 10:
        return 1
    return max(1, min(max(space.vertices, space.most_edges // 3), steps // 100))


def _count(what: str, value: object, least: int = 0) -> int:
    number = whole_number(what, value, least)
    if number > MAX_STEPS:
        raise SettingError(f"{what} is too large: the limit is {MAX_STEPS:,}")
    return number


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode(errors="backslashreplace")).hexdigest()
