"""Every public function has a claim that calls it, and a fault planted in one is caught."""

import inspect
import pkgutil
import random
from collections import defaultdict
from dataclasses import replace
from functools import cache
from importlib import import_module
from itertools import repeat
from pathlib import Path

import pytest

import cpdagkit as ck
from cpdagkit import _api, fast, reference
from cpdagkit.fast.classes import clique_tree
from cpdagkit.spec import Engine
from cpdagkit.verification.claims.contracts import named
from cpdagkit.verification.claims.table import SUITES
from cpdagkit.verification.runner.code import certified_files
from cpdagkit.verification.runner.shards import Task, claims_of, failures, setting_of

OWNERS = {"package": ck, "fast": fast, "reference": reference}
# What the reference offers besides an engine's functions: the definitions that other claims judge by.
DEFINITIONS = """candidates classes consistent_extensions estimate exact_chain independent_draws
is_strongly_protected modified_graph published_dd2 published_id3 published_iu3 shared_graph v_structures"""
OF_AN_ENGINE = {name for name in vars(Engine) if not name.startswith("_")}
FUNCTIONS = [
    *(
        ("package", name)
        for name in ck.__all__
        if inspect.isfunction(vars(ck).get(name)) and vars(ck)[name].__module__.startswith(_api.__name__)
    ),
    *(("fast", name) for name in sorted({*fast.__all__, *OF_AN_ENGINE})),
    *(("reference", name) for name in sorted({*reference.__all__, *OF_AN_ENGINE} - {*DEFINITIONS.split()})),
]
# The skeleton 0 − 1 − 2 − 3 with the chord 0 − 2, as a part of a suite.
ONE_SKELETON = "2b"


def on_graphs_and_states(p):
    return [(suite, claims_of(Task(p), suite)) for suite in SUITES if suite.name in ("states", "graphs")]


def failing(names, p=4, part=ONE_SKELETON):
    """Those of these claims of the default run that fail on a part of the graphs."""
    return {
        claim.id
        for suite, claims in on_graphs_and_states(p)
        if (chosen := [claim for claim in claims if claim.id in names])
        for subject in suite.subjects(setting_of(Task(p)), part)
        for claim in chosen
        if claim.check(subject).failures
    }


@cache
def callers():
    """For each public function, the claims of the default run that are seen to call it and get an answer."""
    seen, running = defaultdict(list), None

    def spy(key, real):
        def spying(*arguments, **options):
            answer = real(*arguments, **options)
            seen[key].append(running)
            return answer

        return spying

    with pytest.MonkeyPatch.context() as patch:
        for owner, name in FUNCTIONS:
            patch.setattr(OWNERS[owner], name, spy((owner, name), getattr(OWNERS[owner], name)))
        for _, claims in on_graphs_and_states(3):
            for running in (claim.id for claim in claims if claim.about == "code"):
                assert not failing([running], 3, "3")
    return {key: list(dict.fromkeys(claims)) for key, claims in seen.items()}


def spoilt(answer, graph):
    """A wrong answer of the right type."""
    match answer:
        case bool():
            return not answer
        case int():
            return answer + 1
        case ck.PDAG():
            return ck.PDAG(answer.vertices, answer.directed[1:], answer.undirected[1:])
        case ck.Explanation():
            return replace(answer, perfect=not answer.perfect)
        case ck.Comparison():
            return replace(answer, arrows=replace(answer.arrows, true=answer.arrows.true + 1))
        case ck.GESExplanation():
            return replace(answer, valid=not answer.valid)
        case ck.Finding():
            return None
        case None:
            return ck.Finding("different-edge", "", graph.vertices[:2])
        case dict():
            return {key: count + 1 for key, count in answer.items()}
    return list(answer)[1:]


def plant(monkeypatch, owner, name, graph):
    """Spoil the answers on one graph only."""
    real = getattr(OWNERS[owner], name)

    def faulty(first, *arguments, **options):
        answer = real(first, *arguments, **options)
        return spoilt(answer, first) if first == graph else answer

    monkeypatch.setattr(OWNERS[owner], name, faulty)


@pytest.mark.parametrize(("owner", "name"), FUNCTIONS)
def test_each_public_function_has_a_claim_that_sees_one_wrong_answer(monkeypatch, owner, name):
    claims = callers().get((owner, name))
    assert claims, f"no claim of the default run calls {name}: give it a Contract"
    plant(monkeypatch, owner, name, named([0b0110, 0b0101, 0b1011, 0b0100]))
    assert any(failing([claim]) for claim in claims)


@pytest.mark.slow
@pytest.mark.parametrize(("owner", "name"), [key for key in FUNCTIONS if key[0] != "fast"])
def test_one_wrong_answer_fails_verify(monkeypatch, owner, name):
    claim = f"{'public' if owner == 'package' else owner}-{name.replace('_', '-')}"
    plant(monkeypatch, owner, name, named([0b1000, 0b1100, 0b1010, 0b0111]))
    report = ck.verify(4, claims=[claim], jobs=1)
    assert not report.passed
    assert f"{name}(PDAG(" in report.claim(claim).counterexample["note"]


def test_the_default_engine_is_not_sampled_up_to_four_vertices():
    claims = [claim for _, claims in on_graphs_and_states(4) for claim in claims if claim.about == "code"]
    sampled = [claim.id for claim in claims if claim.sample and claim.sample[0] <= 4]
    assert {name.partition("-")[0] for name in sampled} == {"reference"}


def test_the_public_functions_are_certified():
    certified = certified_files()
    assert Path(_api.__file__) in certified
    # What they call counts too, but for the readers, which no claim speaks of, and the wording of options.
    for module in pkgutil.iter_modules(_api.__path__, "cpdagkit._api."):
        for function in filter(inspect.isfunction, vars(import_module(module.name)).values()):
            home = function.__module__
            if home.startswith("cpdagkit") and not home.startswith(("cpdagkit._formats", "cpdagkit.support")):
                assert Path(import_module(home).__file__) in certified, home


def changing(change):
    """A fault in the answers of a function."""
    return lambda real: lambda *arguments, **options: change(real(*arguments, **options), *arguments)


def blaming(change):
    """A fault in the witnesses of a function's errors."""

    def fault(real):
        def faulty(*arguments, **options):
            try:
                return real(*arguments, **options)
            except ck.GraphError as error:
                raise type(error)(str(error), change(error.witness, *arguments)) from None

        return faulty

    return fault


def only_x(said, cpdag, operator, *_):
    """A RemoveV counts as valid when x − z stays undirected, whatever becomes of y − z."""
    if said.valid or not isinstance(operator, ck.RemoveV):
        return said
    try:
        result = fast.complete(reference.modified_graph(cpdag, operator))
    except ck.GraphError:
        return said
    x, z, _ = operator.vertices
    return replace(said, valid=True, result=result) if x in result.neighbours(z) else said


def rv1_for_rv3(said, *_):
    swapped = {"rv1": "rv3", "rv3": "rv1"}
    return replace(said, conditions={swapped.get(name, name): held for name, held in said.conditions.items()})


def never_in_full(said, cpdag, operator, *_):
    return replace(said, valid=False, result=None) if "rv1" in said.conditions and not said.perfect else said


def by_position(graph, *_):
    edges = ([map(graph.position, edge) for edge in edges] for edges in (graph.directed, graph.undirected))
    return ck.PDAG(range(len(graph.vertices)), *edges)


def without_limit(arity):
    return lambda real: lambda *arguments: real(*arguments[:arity])


def never_above_one(real):
    return lambda cpdag, seed: min(real(cpdag, seed), fast.extend(cpdag), key=repr)


def own_source(real):
    return lambda cpdag, seed: random.Random(seed).choice(list(fast.members(cpdag)))


# What is wrong: the claim that must fail, the function of the fast engine, and its fault.
FAULTS = {
    "RemoveV is never completed in full": ("public-explain", "explain", changing(never_in_full)),
    "explain ignores the limit": ("public-at-limit", "explain", without_limit(2)),
    "moves ignores the limit": ("public-at-limit", "moves", without_limit(1)),
    "a limit is too low unnoticed": ("public-misuse", "count_moves", without_limit(1)),
    "a larger limit is taken for the graph's own": (
        "public-below-limit",
        "count_moves",
        lambda real: lambda cpdag, limit: real(cpdag, limit and cpdag.edge_count),
    ),
    "moves are out of order": ("public-moves", "moves", changing(lambda moves, *_: moves[::-1])),
    "the first required arrow is blamed": (
        "public-several-required",
        "orient",
        blaming(lambda witness, graph, required: required[0]),
    ),
    "the last required arrow is blamed": (
        "public-several-required",
        "orient",
        blaming(lambda witness, graph, required: required[-1]),
    ),
    "a third required arrow is ignored": (
        "public-several-required",
        "orient",
        lambda real: lambda graph, required, **more: real(graph, required[:2], **more),
    ),
    "a required arrow is named backwards": ("fast-required", "orient", blaming(lambda w, *_: w[::-1])),
    "a cycle is named backwards": ("public-no-extension", "complete", blaming(lambda w, *_: w[::-1])),
    "every vertex is blamed": ("fast-witnesses", "extend", blaming(lambda w, graph: graph.vertices)),
    "a defect loses a vertex": ("public-not-cpdag", "members", blaming(lambda w, *_: w[1:])),
    "any graph is taken for its CPDAG": (
        "public-not-cpdag",
        "class_size",
        lambda real: lambda graph: real(fast.complete(graph)),
    ),
    "the wrong graph is said to differ": (
        "public-find-difference",
        "find_difference",
        lambda real: lambda graph, other: real(other, graph),
    ),
    "positions stand for names": ("public-complete", "complete", changing(by_position)),
    "the members never end": ("public-members", "members", changing(lambda dags, _: repeat(next(dags)))),
    "it crashes": ("public-extend", "extend", changing(lambda *_: 1 / 0)),
    "the draw is biased": ("public-random-member", "random_member", never_above_one),
    "the draw escapes the script": ("public-random-member", "random_member", own_source),
    "the seed is ignored": ("public-random-member", "random_member", without_limit(1)),
}


@pytest.mark.parametrize(("claim", "name", "fault"), FAULTS.values(), ids=FAULTS)
def test_the_fault_is_caught(monkeypatch, claim, name, fault):
    monkeypatch.setattr(fast, name, fault(getattr(fast, name)))
    assert any(failing([claim], part=part) for part in (ONE_SKELETON, "0-1f", "20-3f"))


@pytest.mark.parametrize("fault", [only_x, rv1_for_rv3])
def test_a_fault_in_explain_that_needs_five_vertices_is_caught(monkeypatch, fault):
    monkeypatch.setattr(fast, "explain", changing(fault)(fast.explain))
    assert next(failures(5, only=["public-remove-v"]))[0] == "public-remove-v"


def test_a_false_reason_for_an_invalid_operator_is_caught(monkeypatch):
    monkeypatch.setattr(ck, "apply", blaming(lambda w, cpdag, operator: operator.vertices)(ck.apply))
    assert failing(["public-apply"])


def test_a_bias_deep_in_the_draw_is_caught(monkeypatch):
    """Each clique is as likely as the next to come first, and every member can still be drawn."""

    def any_clique(tree, flower, source):
        return source.choice(list(flower.chance))

    assert not failing(["public-random-member"])
    monkeypatch.setattr(clique_tree.CliqueTree, "_random_clique", any_clique)
    assert next(failures(4, only=["public-random-member"]))[0] == "public-random-member"
