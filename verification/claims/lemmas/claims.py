"""The lemmas of spec/proofs.md as claims: ours, and the supplement's as published."""

from functools import partial

import numpy as np

from cpdagkit.spec.rules import implements
from cpdagkit.verification.checker import bulk
from cpdagkit.verification.checker.bulk import Rows
from cpdagkit.verification.checker.enumeration import keys, transposed
from cpdagkit.verification.checker.operators import DELETE_D, INSERT_D, PUBLISHED
from cpdagkit.verification.claims.batch import Batch, has_flag, over_graphs, owners
from cpdagkit.verification.claims.claim import Claim, Tally
from cpdagkit.verification.claims.graphs.whole import Graphs, markings
from cpdagkit.verification.claims.lemmas import entries
from cpdagkit.verification.claims.lemmas.entries import Verdicts
from cpdagkit.verification.claims.lemmas.graphs import FAILS, NO_CASE
from cpdagkit.verification.claims.operators.theorem_p import oracle_side

# Up to this size the lemmas on any PDAG are tried on every one that has a consistent extension.
_EVERY_PDAG_UP_TO = 5


def _state_verdicts(batch: Batch) -> Verdicts:
    verdicts = np.zeros((entries.STATE_ROWS, len(batch.graphs)), np.uint8)
    entries.try_states(batch.graphs, verdicts)
    return verdicts


def _operator_verdicts(batch: Batch) -> Verdicts:
    verdicts = np.zeros((entries.OPERATOR_ROWS, len(batch.operators)), np.uint8)
    entries.try_operators(batch.graphs, batch.operators, batch.starts, batch.flags, batch.results, verdicts)
    return verdicts


def _pdag_verdicts(batch: Batch) -> tuple[Rows, Verdicts]:
    """Every PDAG whose CPDAG is in the batch, and the verdicts on them."""
    marked = markings(np.unique(batch.graphs | transposed(batch.graphs), axis=0))
    extendable, _, completions = bulk.complete(marked)
    ours = extendable & np.isin(keys(completions), keys(batch.graphs))
    graphs = marked[ours]
    verdicts = np.zeros((entries.PDAG_ROWS, len(graphs)), np.uint8)
    entries.try_pdags(graphs, completions[ours], verdicts)
    return graphs, verdicts


def _closed_verdicts(s: Graphs) -> tuple[Rows, Verdicts]:
    graphs = s.graphs[s.extendable]
    verdicts = np.zeros((entries.PDAG_ROWS, len(graphs)), np.uint8)
    entries.try_closed_pdags(graphs, s.completion[s.extendable], verdicts)
    return graphs, verdicts


def _on_closed_pdags(row: int, s: Graphs) -> Tally:
    graphs, verdicts = s.once(_closed_verdicts)
    return _tally(graphs, verdicts[row])


def _tally(graphs: Rows, verdicts: Verdicts) -> Tally:
    cases = verdicts != NO_CASE
    return over_graphs(graphs[cases], verdicts[cases] == FAILS)


def _on_states(row: int, batch: Batch) -> Tally:
    return _tally(batch.graphs, batch.once(_state_verdicts)[row])


def _on_members(batch: Batch) -> Tally:
    cpdags, dags, starts = batch.classes
    verdicts = np.zeros((1, len(dags)), np.uint8)
    entries.try_members(dags, cpdags.take(owners(starts), axis=0), verdicts)
    return _tally(dags, verdicts[0])


def _on_operators(row: int, batch: Batch) -> Tally:
    verdicts = batch.once(_operator_verdicts)[row]
    return batch.over_operators(verdicts != NO_CASE, verdicts == FAILS)


def _on_pdags(row: int, batch: Batch) -> Tally:
    if batch.p > _EVERY_PDAG_UP_TO:
        return _on_operators(row, batch)
    graphs, verdicts = batch.once(_pdag_verdicts)
    return _tally(graphs, verdicts[row])


@implements("published-lemma-6")
def _lemma_6(batch: Batch) -> Tally:
    return batch.over_operators((batch.kind == INSERT_D) & batch.perfect, batch.once(oracle_side).one_way)


@implements("published-yes")
def _published_yes(batch: Batch) -> Tally:
    accepted = ((batch.kind == INSERT_D) | (batch.kind == DELETE_D)) & has_flag(batch.flags, PUBLISHED)
    return batch.over_operators(accepted, ~batch.perfect)


def _pdag_lemma(name: str, row: int, cases_from: int, statement: str) -> Claim[Batch]:
    sample = _EVERY_PDAG_UP_TO + 1, "the modified graphs of valid operators, where they are not CPDAGs"
    return Claim(name, statement, partial(_on_pdags, row), cases_from=cases_from, sample=sample)


def _operator_lemma(name: str, row: int, cases_from: int, statement: str) -> Claim[Batch]:
    return Claim(name, statement, partial(_on_operators, row), cases_from=cases_from)


CLAIMS: list[Claim[Batch]] = [
    Claim(
        "component-parents",
        "The vertices of a chain component of a CPDAG have the same parents.",
        partial(_on_states, entries.COMPONENT_PARENTS),
        cases_from=2,
    ),
    Claim(
        "clique-first",
        "Any clique of a chain component starts a simplicial order, and such an order gives a member.",
        partial(_on_states, entries.CLIQUE_FIRST),
        cases_from=2,
        sample=(2, "one order for each clique"),
    ),
    Claim(
        "ancestral-part",
        "Completing a DAG commutes with restricting it to a set that is closed under parents.",
        _on_members,
        cases_from=2,
    ),
    _pdag_lemma("lost-arrow", entries.LOST_ARROW, 2, "Only lost arrows protect a lost arrow."),
    _pdag_lemma(
        "gained-edge",
        entries.GAINED_EDGE,
        2,
        "A chain component whose vertices have the same parents stays undirected in the CPDAG.",
    ),
    _pdag_lemma(
        "kept-protection",
        entries.KEPT_PROTECTION,
        1,
        "On one way from the Meek closure of a PDAG to its CPDAG, the CPDAG's arrows are strongly protected.",
    ),
    _pdag_lemma(
        "rules-closure",
        entries.RULES_CLOSURE,
        1,
        "Meek's rules 1 to 3 are sound, and leave no flag and no gained edge.",
    ),
    _pdag_lemma(
        "undirecting",
        entries.UNDIRECTING,
        1,
        "From the Meek closure of a PDAG, undirecting unprotected arrows in one order leads to the CPDAG.",
    ),
    _operator_lemma(
        "oriented-graph",
        entries.ORIENTED_GRAPH,
        3,
        "The oriented graph has an extension one arrow from a member, and nothing changes above y.",
    ),
    _operator_lemma(
        "arrows-into-y",
        entries.ARROWS_INTO_Y,
        3,
        "At any stage of undirecting, the protected arrows into y are those of the result.",
    ),
    Claim(
        "published-lemma-6",
        "DeleteD is perfect in the result of a perfect InsertD, and leads back.",
        _lemma_6,
        cases_from=4,
    ),
    Claim(
        "published-lemma-12",
        "A triangle of a CPDAG with two undirected edges has three.",
        partial(_on_states, entries.LEMMA_12),
        cases_from=3,
    ),
    _operator_lemma(
        "published-lemma-14",
        entries.LEMMA_14,
        2,
        "Adding an edge undirects only arrows into descendants of both its ends.",
    ),
    _operator_lemma(
        "published-lemma-15",
        entries.LEMMA_15,
        2,
        "The modified graph of a perfect InsertU or DeleteU is a CPDAG.",
    ),
    _operator_lemma(
        "published-lemma-17",
        entries.LEMMA_17,
        3,
        "Deleting an arrow undirects only arrows into descendants of its head.",
    ),
    _operator_lemma(
        "published-lemma-21-1",
        entries.LEMMA_21_1,
        4,
        "The result has each arrow out of y that the published 1.1.2 has, common children aside.",
    ),
    _operator_lemma(
        "published-lemma-21-2",
        entries.LEMMA_21_2,
        4,
        "The result has each arrow into y that the published 1.1.2 keeps.",
    ),
    Claim(
        "published-yes",
        "When the published 1.1.2 or 1.1.3 says yes, its condition holds.",
        _published_yes,
        cases_from=4,
    ),
]

# `kept-protection` and `undirecting` reach only some of the graphs of which their lemmas speak.
GRAPH_CLAIMS: list[Claim[Graphs]] = [
    Claim(
        "kept-protection-all",
        "With no flag and no gained edge, the arrows of the CPDAG are strongly protected.",
        partial(_on_closed_pdags, entries.KEPT_PROTECTION),
        up_to=_EVERY_PDAG_UP_TO,
    ),
    Claim(
        "undirecting-all",
        "With no flag and no gained edge, undirecting unprotected arrows leads to the CPDAG.",
        partial(_on_closed_pdags, entries.UNDIRECTING),
        up_to=_EVERY_PDAG_UP_TO,
    ),
]
