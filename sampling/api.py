"""The public sampling functions."""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import copy_context
from functools import lru_cache

from cpdagkit.sampling import checkpoint as checkpoints
from cpdagkit.sampling.destinations import PathName, destination, is_stream, require_distinct
from cpdagkit.sampling.measures import Function, Measures
from cpdagkit.sampling.pace import rounds
from cpdagkit.sampling.plots import picture_format
from cpdagkit.sampling.results import Interrupted, RandomCPDAGs, Run, State
from cpdagkit.sampling.sampler import BIAS_NOTICE, Sampler
from cpdagkit.sampling.session import OnProgress, Session
from cpdagkit.sampling.settings import (
    DEFAULT_STEPS,
    EngineName,
    Method,
    Settings,
    Vertices,
    Weights,
    make_settings,
)
from cpdagkit.sampling.walker import Steps, Walker, make_chain, stream_seed
from cpdagkit.spec import PDAG, Edge, SettingError
from cpdagkit.spec.limits import whole_number
from cpdagkit.support.options import option

_log = logging.getLogger("cpdagkit")
_LONG_BURN_IN = 10**8
_QUICK_STEPS = 4096
# The burn-in is at least ten autocorrelation times, so this leaves three or more between graphs.
_GAPS_IN_A_BURN_IN = 3


def sample(
    vertices: Vertices = None,
    max_edges: int | None = None,
    *,
    max_degree: int | None = None,
    allowed: Iterable[Edge] | None = None,
    steps: int = DEFAULT_STEPS,
    burn_in: int | None = None,
    seed: int | None = None,
    method: Method = "exact",
    alpha: float | None = None,
    weights: Weights | None = None,
    start: PDAG | None = None,
    chains: int = 1,
    class_size: bool = False,
    functions: Mapping[str, Function] | None = None,
    thin: int | None = None,
    out: PathName | None = None,
    plot: PathName | None = None,
    checkpoint: PathName | None = None,
    engine: EngineName = "fast",
    on_progress: OnProgress | None = None,
) -> Run:
    """Estimate the distribution of statistics over all CPDAGs of a space, each counted once.

    `vertices` is a number or a list of names. The space holds the CPDAGs on them with at most `max_edges`
    edges, at most `max_degree` at any vertex, and edges only between `allowed` pairs. Each of `chains`
    chains goes from `start`, or the empty graph, through `burn_in` steps and then `steps` more.
    On large sparse spaces `method="uniform"` is much the quickest, and on dense ones "independent". That
    makes `steps` exactly uniform draws, with no chain and no burn-in, and estimates the number of classes.
    `alpha` and `weights` are for "accelerated".

    `functions` maps names to further statistics, each a function from a CPDAG to a number. They, the
    `class_size` and the file `out` see one state in every `thin`. A run resumes from `checkpoint` if that
    file exists. Ctrl-C raises `Interrupted`, which holds the estimates so far.

    >>> import cpdagkit as ck
    >>> run = ck.sample(3, seed=1, functions={"is_dag": lambda graph: not graph.undirected})
    >>> round(run.statistics["edges"].mean * 11), round(run.statistics["is_dag"].mean * 11)
    (18, 4)
    """
    out, plot = destination(option("out"), out), destination(option("plot"), plot)
    checkpoint = destination(option("checkpoint"), checkpoint)
    require_distinct({option("out"): out, option("plot"): plot, option("checkpoint"): checkpoint})
    if plot:
        picture_format(plot)
    if checkpoint and (is_stream(checkpoint) or (out and is_stream(out))):
        remedy = f"give {option('checkpoint')} and {option('out')} files"
        raise SettingError(f"a run cannot resume from a pipe or a device: {remedy}")
    saved = checkpoints.load(checkpoint) if checkpoint and checkpoint.exists() else None
    settings = make_settings(
        vertices,
        max_edges,
        max_degree=max_degree,
        allowed=allowed,
        start=start,
        method=method,
        alpha=alpha,
        weights=weights,
        engine=engine,
        steps=steps,
        burn_in=burn_in,
        thin=1 if out and thin is None else thin,
        chains=chains,
        seed=saved[0].get("seed") if saved and seed is None else seed,
    )
    sampler = prepared_sampler(settings, Measures(functions, _class_size(engine) if class_size else None))
    session = Session(sampler, out, checkpoint)
    if saved is None:
        _announce(settings, drawn_seed=seed is None)
    if thin is not None and not out and not sampler.measures.names:
        options = map(option, ("thin", "out", "class_size"))
        _log.info("%s applies to %s and %s. The other statistics do not depend on it.", *options)
    finished = session.run(saved, on_progress)
    run = sampler.result(interrupted=not finished)
    for warning in run.warnings:
        if warning != BIAS_NOTICE or saved:
            _log.warning("%s", warning)
    if run.interrupted:
        raise Interrupted(run)
    if plot:
        run.plot(plot)
    return run


def sample_states(
    vertices: Vertices = None,
    max_edges: int | None = None,
    *,
    max_degree: int | None = None,
    allowed: Iterable[Edge] | None = None,
    steps: int = DEFAULT_STEPS,
    burn_in: int | None = None,
    seed: int | None = None,
    method: Method = "exact",
    alpha: float | None = None,
    weights: Weights | None = None,
    start: PDAG | None = None,
    thin: int = 1,
    engine: EngineName = "fast",
) -> Iterator[State]:
    """The states of one chain with their weights, made one at a time. Settings are checked at the call.

    They are the states that `sample` writes to `out` with the same settings. On a chain, neighbours are
    correlated. Only the uniform and the independent method give equal weights.

    >>> import cpdagkit as ck
    >>> states = list(ck.sample_states("abc", steps=20_000, seed=1))
    >>> empty = sum(state.weight for state in states if not state.graph.edge_count)
    >>> round(sum(state.weight for state in states) / empty)  # the number of classes
    11
    """
    settings = make_settings(
        vertices,
        max_edges,
        max_degree=max_degree,
        allowed=allowed,
        start=start,
        method=method,
        alpha=alpha,
        weights=weights,
        engine=engine,
        steps=steps,
        burn_in=burn_in,
        thin=thin,
        seed=seed,
    )
    walker = Walker(settings, 0)
    _announce(settings, drawn_seed=seed is None)
    return (state for stop in rounds(walker.step, settings.steps) for state in walker.visit(stop))


def random_cpdag(
    vertices: int | Iterable[object],
    max_edges: int | None = None,
    *,
    max_degree: int | None = None,
    allowed: Iterable[Edge] | None = None,
    seed: int | None = None,
    burn_in: int | None = None,
) -> PDAG:
    """A random CPDAG, with every class of the space very nearly equally likely.

    This is Markov chain Monte Carlo, not an exact draw: the result is the state of a new uniform chain
    after `burn_in` steps. The default was chosen by experiment, and no bound on the error is proved.
    Different seeds give independent draws. On a sparse space most have exactly `max_edges` edges.
    `random_cpdags` makes many graphs, and draws them exactly where it can.

    >>> import cpdagkit as ck
    >>> graph = ck.random_cpdag(100, 150, seed=1)
    >>> ck.is_cpdag(graph), graph.edge_count
    (True, 150)
    """
    settings = make_settings(
        vertices,
        max_edges,
        max_degree=max_degree,
        allowed=allowed,
        method="uniform",
        burn_in=burn_in,
        seed=seed,
    )
    chain = make_chain(settings, 0)
    _announce(settings, drawn_seed=False)
    return _state_after(chain, settings.burn_in)


def random_cpdags(
    vertices: int | Iterable[object],
    max_edges: int | None = None,
    *,
    count: int,
    max_degree: int | None = None,
    allowed: Iterable[Edge] | None = None,
    seed: int | None = None,
) -> RandomCPDAGs:
    """A list of `count` random CPDAGs, with every class of the space equally likely.

    Wherever that is practical they are independent, exactly uniform draws. Elsewhere, as on large sparse
    spaces, they are states far apart on one uniform chain, for which no bound on the error is proved. The
    list's `method` says which, and so does a notice. The choice depends on the space alone, and a longer
    list with the same seed begins with the shorter one.

    >>> import cpdagkit as ck
    >>> graphs = ck.random_cpdags(30, 45, count=100, seed=1)
    >>> len(set(graphs)), graphs.method
    (100, 'independent')
    """
    from cpdagkit.sampling import independent

    count = whole_number("the count", count)
    settings = make_settings(
        vertices, max_edges, max_degree=max_degree, allowed=allowed, method="uniform", seed=seed
    )
    gap = settings.burn_in // _GAPS_IN_A_BURN_IN
    if independent.is_practical(settings.space, rival_steps=gap):
        _log.info("The graphs are independent, exactly uniform draws, with seed %d.", settings.seed)
        draws = independent.make_draws(settings, stream_seed(settings, 0))
        return RandomCPDAGs(draws.graphs(count), "independent", settings.seed)
    _log.info(
        "Independent draws would take too long on this space. The graphs are states of a uniform chain, "
        "%s steps apart, with seed %d.",
        f"{gap:,}",
        settings.seed,
    )
    chain = make_chain(settings, 0)
    _announce(settings, drawn_seed=False)
    graphs = (_state_after(chain, gap if i else settings.burn_in) for i in range(count))
    return RandomCPDAGs(graphs, "uniform", settings.seed)


def _state_after(chain: Steps, steps: int) -> PDAG:
    done = 0
    for stop in rounds(0, steps, first=_QUICK_STEPS):
        chain.warm_up(stop - done)
        done = stop
    return chain.graph()


def prepared_sampler(settings: Settings, measures: Measures) -> Sampler:
    if settings.engine == "reference":
        return Sampler(settings, measures)
    from cpdagkit.support.jit import interruptibly

    # The context says how errors spell the options that they name.
    sampler = interruptibly(copy_context().run, lambda: Sampler(settings, measures))
    interruptibly(sampler.prepare)
    return sampler


def _class_size(engine: EngineName) -> Callable[[PDAG], int]:
    if engine == "reference":
        from cpdagkit import reference

        return lru_cache(10_000)(reference.class_size)
    from cpdagkit import fast

    return fast.class_size


def _announce(settings: Settings, drawn_seed: bool) -> None:
    if drawn_seed:
        _log.info("The seed is %d.", settings.seed)
    if settings.weights == "published":
        _log.warning("%s", BIAS_NOTICE)
    if settings.warm_up and settings.burn_in > _LONG_BURN_IN:
        steps = f"{settings.burn_in:,}"
        _log.info(
            "Chains mix slowly on this space, so the burn-in is %s steps. %s sets another.",
            steps,
            option("burn_in"),
        )
