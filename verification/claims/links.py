"""The slow links of the chain of trust: each has the reference at one end."""

from collections.abc import Callable, Iterable, Iterator
from itertools import permutations
from math import comb
from typing import Any, TypeVar

import numpy as np

from cpdagkit import fast, reference
from cpdagkit.reference.operators.perfect import conditions
from cpdagkit.spec import (
    OPERATOR_TYPES,
    PDAG,
    CycleError,
    Engine,
    Explanation,
    InsertD,
    InsertU,
    InvalidOperatorError,
    NoExtensionError,
    Operator,
)
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Mask, Rows
from cpdagkit.verification.checker.enumeration import classes_on, skeleton_rows, to_pdag, to_rows
from cpdagkit.verification.checker.operators import VALID
from cpdagkit.verification.claims.batch import Batch, over_graphs
from cpdagkit.verification.claims.claim import Claim, Setting, Suite, Tally
from cpdagkit.verification.claims.graphs.whole import Graphs, keys
from cpdagkit.verification.claims.reference_oracle import ReferenceOracle, encoded

T = TypeVar("T")
_ENGINES: tuple[Engine, ...] = (reference, fast)


def _checker(batch: Batch) -> Tally:
    operators, starts = bulk.candidates(batch.graphs)
    if not (np.array_equal(operators, batch.operators) and np.array_equal(starts, batch.starts)):
        ours, theirs = np.split(operators, starts[1:-1]), np.split(batch.operators, batch.starts[1:-1])
        differ = np.array([not np.array_equal(*pair) for pair in zip(ours, theirs, strict=True)])
        return over_graphs(batch.graphs, differ, "the candidates differ")
    flags, results = bulk.judge(batch.graphs, operators, starts)
    wrong = (flags != batch.flags) | ~bulk.same(results, batch.results)
    return batch.over_operators(np.ones_like(wrong), wrong)


def _public(batch: Batch) -> Tally:
    oracle = batch.setting.oracle
    assert isinstance(oracle, ReferenceOracle)
    return over_graphs(batch.graphs, np.array([not _fast_agrees(oracle, rows) for rows in batch.graphs]))


def _fast_agrees(oracle: ReferenceOracle, rows: Rows) -> bool:
    cpdag, expected = to_pdag(rows), {}
    for operator in reference.candidates(cpdag):
        judged = oracle.judged(tuple(rows.tolist()), encoded(operator))
        result = to_pdag(judged.result) if judged.flags & VALID else None
        expected[operator] = _explanation(judged.conditions, result)
        if _answer(fast.apply, cpdag, operator) != result:
            return False
    at_limit = {
        operator: _explanation(conditions(cpdag, operator, cpdag.edge_count, said.result), said.result)
        for operator, said in expected.items()
        if isinstance(operator, InsertU | InsertD)
    }
    return _lists(cpdag, None, expected) and _lists(cpdag, cpdag.edge_count, expected | at_limit)


def _explanation(held: Any, result: PDAG | None) -> Explanation:
    return Explanation(result is not None, all(held.values()), held, result)


def _lists(cpdag: PDAG, limit: int | None, expected: dict[Operator, Explanation]) -> bool:
    moves = [operator for operator, said in expected.items() if said.perfect]
    counts = {kind.__name__: sum(type(move) is kind for move in moves) for kind in OPERATOR_TYPES}
    return (
        all(fast.explain(cpdag, operator, limit) == said for operator, said in expected.items())
        and fast.moves(cpdag, limit) == moves
        and fast.count_moves(cpdag, limit) == len(moves)
        and fast.count_moves_by_type(cpdag, limit) == counts
    )


def _answer(function: Callable[..., T], *arguments: object) -> T | None:
    """None stands for a refusal."""
    try:
        return function(*arguments)
    except (CycleError, NoExtensionError, InvalidOperatorError):
        return None


def _members(batch: Batch) -> Tally:
    def agree(cpdag: PDAG, dags: Rows) -> bool:
        return all(
            engine.class_size(cpdag) == len(dags) and _sorted(engine.members(cpdag)) == sorted(dags.tolist())
            for engine in _ENGINES
        )

    classes = zip(batch.graphs, np.split(batch.classes.dags, batch.classes.starts[1:-1]), strict=True)
    return over_graphs(batch.graphs, np.array([not agree(to_pdag(rows), dags) for rows, dags in classes]))


def _sorted(graphs: Iterable[PDAG]) -> list[list[int]]:
    return sorted(to_rows(graph).tolist() for graph in graphs)


def _whole_graphs(s: Graphs) -> Tally:
    chosen = np.flatnonzero(_one_of_each_shape(s.graphs) if s.setting.p > 4 else np.ones(len(s.graphs)))
    right = np.ones(len(chosen), np.bool_)
    for engine in _ENGINES:
        extensions = np.zeros_like(s.graphs)
        for k, i in enumerate(chosen):
            graph, extendable = to_pdag(s.graphs[i]), bool(s.extendable[i])
            dag = _answer(engine.extend, graph)
            extensions[i] = 0 if dag is None else to_rows(dag)
            right[k] &= (
                (dag is not None) == extendable
                and _answer(engine.complete, graph) == (to_pdag(s.completion[i]) if extendable else None)
                and _answer(engine.orient, graph) == (to_pdag(s.orientation[i]) if extendable else None)
                and engine.is_cpdag(graph) == s.is_cpdag[i]
            )
        right &= s.is_extension(extensions)[chosen]
    return over_graphs(s.graphs[chosen], ~right)


def _one_of_each_shape(graphs: Rows) -> Mask:
    """Of the labellings of a graph, choose the one whose key is least after a fixed one-to-one scrambling."""

    def scrambled(rows: Rows) -> Any:
        return keys(rows) * 2654435761 % 2**32

    p, chosen = graphs.shape[1], np.arange(len(graphs))
    own, bits = scrambled(graphs), np.arange(1 << p)[:, None] >> np.arange(p) & 1
    for order in map(list, permutations(range(p))):
        renamed = bits[:, order] @ (1 << np.arange(p))
        chosen = chosen[own[chosen] <= scrambled(renamed[graphs[chosen][:, order]])]
    return np.isin(np.arange(len(graphs)), chosen)


def _the_setting(setting: Setting, part: str) -> Iterator[Setting]:
    yield setting


def _classes(setting: Setting) -> Tally:
    cpdags, dags, starts = classes_on(skeleton_rows(setting.p, range(2 ** comb(setting.p, 2))))
    members = (sorted(found.tolist()) for found in np.split(dags, starts[1:-1]))
    ours = dict(zip(map(tuple, cpdags.tolist()), members, strict=True))
    theirs = {
        tuple(to_rows(reference.shared_graph(found)).tolist()): _sorted(found)
        for found in reference.classes(range(setting.p))
    }
    either = sorted(ours.keys() | theirs.keys())
    wrong = np.array([ours.get(rows) != theirs.get(rows) for rows in either])
    return over_graphs(np.array(either, np.uint16), wrong)


def _link(name: str, statement: str, check: Callable[[T], Tally], **more: Any) -> Claim[T]:
    return Claim(name, statement, check, about="code", up_to=5, needs_reference=True, **more)


CLAIMS = [
    _link(
        "checker",
        "The checker's candidates, verdicts and results are the reference's.",
        _checker,
        cases_from=2,
    ),
    _link(
        "fast-public",
        "The fast engine's moves, count_moves, explain and apply give the reference's answers.",
        _public,
        command="moves",
    ),
    _link("members", "Both engines list and count the DAGs of each class.", _members, command="members"),
]
GRAPH_CLAIM = _link(
    "public-graphs",
    "Both engines' extend, complete, orient and is_cpdag agree with the listed extensions.",
    _whole_graphs,
    sample=(5, "one labelling of every graph"),
    command="orient",
)
CLASSES = Suite(
    "classes",
    lambda p: "every labelled DAG",
    lambda p: ["all"],
    _the_setting,
    [
        _link(
            "listed-classes", "The classes that are enumerated are those that the reference lists.", _classes
        )
    ],
)
