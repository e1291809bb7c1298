"""Seeded runs of the compiled chains, for faults in what one step hands on to the next."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from cpdagkit.spec import OPERATOR_TYPES, PDAG
from cpdagkit.spec.samplers import Space
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Integers, Mask
from cpdagkit.verification.checker.enumeration import edge_counts, to_operator, to_rows
from cpdagkit.verification.checker.operators import DELETE_D, DELETE_U, INSERT_D, INSERT_U, KINDS, PERFECT
from cpdagkit.verification.claims.batch import has_flag, over_graphs, owners
from cpdagkit.verification.claims.claim import Claim, Setting, Suite, Tally
from cpdagkit.verification.claims.oracles import beside
from cpdagkit.verification.claims.samplers.moves import JUDGE, describe

_LISTED = 50


class Run:
    """The states that a chain visits, the weights that it gives them, and their moves by the checker."""

    def __init__(
        self, setting: Setting, space: Space, method: str, steps: int, weights: str = "unbiased"
    ) -> None:
        self.setting, self.space, self.method = setting, space, method
        chain_type = beside(setting.probe, ".samplers.chain").Chain
        self.start = partial(chain_type, space, method, seed=space.most_edges, weights=weights)
        chain = self.start()
        self.states: list[PDAG] = []
        self.weights: list[float] = []
        self.statistics: list[list[float]] = []
        for _ in range(steps):
            self.states.append(chain.graph())
            weight, statistics = chain.record(1)
            self.weights.append(weight[0])
            self.statistics.append(statistics[0].tolist())
        self.graphs = np.array([to_rows(state) for state in self.states])
        # The checker must see only CPDAGs. Any other state is judged as the empty graph, and fails.
        self.sound = bulk.is_essential(self.graphs)
        judged = self.graphs * self.sound[:, None]
        operators, starts = bulk.candidates(judged)
        flags, results = bulk.judge(judged, operators, starts)
        full = edge_counts(judged)[owners(starts)] >= space.most_edges
        perfect = has_flag(flags, PERFECT) & ~(np.isin(operators[:, 0], (INSERT_U, INSERT_D)) & full)
        ends = np.append(0, np.cumsum(perfect))[starts[1:-1]]
        self.operators, self.results = np.split(operators[perfect], ends), np.split(results[perfect], ends)

    def reached(self, i: int, kinds: tuple[int, ...] = KINDS) -> set[bytes]:
        pairs = zip(self.operators[i][:, 0].tolist(), self.results[i], strict=True)
        return {result.tobytes() for kind, result in pairs if kind in kinds}

    def tally(self, cases: slice | Integers, wrong: Mask, note: str) -> Tally:
        count, failures, example = over_graphs(
            self.graphs[cases], wrong, f"in {describe(self.space)}, {note}"
        )
        return Tally(count, failures, example and example._replace(max_edges=self.space.max_edges))


def _steps(p: int) -> int:
    return 2 * p**3 // 3 if p < 5 else 2000


def _is_step(run: Run, i: int) -> bool:
    here, there = run.graphs[i].tobytes(), run.graphs[i + 1].tobytes()
    if run.method == "exact":
        return there in run.reached(i) and run.weights[i] == 1 / len(run.results[i])
    if run.method == "accelerated":
        return there in run.reached(i)
    deletions = (DELETE_U, DELETE_D)
    return there in {here, *run.reached(i)} or bool(run.reached(i, deletions) & run.reached(i + 1, deletions))


def follows_the_rules(run: Run) -> Tally:
    wrong = np.array([not (run.sound[i + 1] and _is_step(run, i)) for i in range(len(run.graphs) - 1)])
    return run.tally(slice(-1), wrong, f"a run of the {run.method} chain makes a wrong step from here")


def _lists_moves(run: Run) -> Tally:
    if run.method != "exact":
        return Tally(0)
    engine, n = beside(run.setting.probe, "."), run.space.max_edges

    def is_right(i: int) -> bool:
        expected = sorted(
            map(to_operator, run.operators[i]), key=lambda o: (OPERATOR_TYPES.index(type(o)), o.vertices)
        )
        counts = {kind.__name__: sum(type(move) is kind for move in expected) for kind in OPERATOR_TYPES}
        listed = list(map(repr, engine.moves(run.states[i], n))) == list(map(repr, expected))
        return listed and engine.count_moves_by_type(run.states[i], n) == counts

    chosen = np.flatnonzero(run.sound)[:: max(len(run.graphs) // _LISTED, 1)]
    return run.tally(
        chosen, np.array([not is_right(i) for i in chosen]), "its moves are listed or counted wrongly"
    )


def _runs(setting: Setting, part: str) -> Iterator[Run]:
    p = setting.p
    for space in (Space(p, p), Space(p, 2 * p)) if p > 1 else ():
        yield from (Run(setting, space, method, _steps(p)) for method in ("exact", "uniform"))


SUITE = Suite(
    "runs",
    lambda p: f"a sample: {_steps(p)} states of each chain on S(p, p) and on S(p, 2p)",
    lambda p: ["all"],
    _runs,
    [
        Claim(
            "fast-runs",
            "Along a run, each step of the exact and the uniform chain is allowed, and 1/M is right.",
            follows_the_rules,
            about="code",
            cases_from=2,
            sample=(1, "the states of a few seeded runs"),
        ),
        Claim(
            "fast-run-moves",
            "On states of a run, `moves` lists the operators in order, and counting without a list agrees.",
            _lists_moves,
            about="code",
            cases_from=2,
            sample=(1, "the states of a few seeded runs"),
            command="moves",
        ),
    ],
    JUDGE,
)
