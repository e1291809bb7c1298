"""Each fault is written into a copy of the real kernels, and must be caught by the claim that it breaks."""

import ast

import pytest

from cpdagkit.verification.runner.shards import failures
from tools.mutation.campaign import switched_on
from tools.mutation.copies import compiled_copy, plain_copy
from tools.mutation.mutants import Mutant
from tools.mutation.source import Source

NEVER_TURNS = "kind < 4 and valid(g, operator) and"
STEP = "accelerated.accelerated_step"
COUNT = "census._count_insertions"
CHANCE = "high_product(_word(dice, sides, favourable), sides)"

# What is wrong: the claim that must fail, on how many vertices, the kernel, its text, and the faulty text.
FAULTS = {
    "unprotected arrows stay": ("valid", 4, "application.apply", "_undirect_along_log(g, start)", "pass"),
    "InsertD between twins": ("distinguishable", 2, "validity.valid", "not same_parents(g, x, y)", "True"),
    "iu3 is not asked": ("reversible", 3, "local.local_iu3", "return holds", "return True"),
    "dd2 exempts nobody": ("reversible", 4, "local.local_dd2", "mark(g, v, x) == OUT", "False"),
    "DeleteU is never valid": ("irreducible", 2, "validity.valid", "clique(g, x, y, LINE)", "False"),
    "RemoveV is never perfect": ("descent", 4, "validity.rv2", "return size ==", "return -9 =="),
    "no MakeV or RemoveV": ("connected", 3, "perfect.perfect", "valid(g, operator) and", NEVER_TURNS),
    "paths ignore arrows": ("validity-conditions", 4, "paths.blocked", "towards_x == OUT", "False"),
    "no Meek rule 3": ("completion", 4, "closure._begin_at", "_stack(r, a, v)", "pass"),
    "no Meek rule 4": ("orientation", 4, "closure._pass_on", "_stack(r, b, c)", "pass"),
    "no local rule 3": ("fast-results", 4, "protection.by_two_neighbours", "return True", "return False"),
    "only the first cell": ("fast-scattered-graphs", 3, "closure._pass_on", "a, r.which[cell]", "a, 0"),
    "a piece has no border": ("fast-crowded", 3, "crowded._settle_piece", "== border", "> border"),
    "a full graph has room": ("fast-crowded", 3, "crowded.survey", "if inserts", "if True"),
    "one edge too many": ("fast-edge-limit", 3, "perfect.has_room", "<", "<="),
    "one end may be full": ("fast-restricted", 3, "perfect.may_join", "is_open(g, limits, x)", "True"),
    "only the first word": ("fast-scattered", 2, "bits.add", "v >> 6", "0"),
    "the weight is off by one": ("fast-exact-step", 2, "exact.exact_step", "1 / total", "1 / (total + 1)"),
    "half a swap is kept": ("fast-uniform-step", 3, "uniform._swap", "retract(g)", "pass"),
    "a run drops the weight": ("fast-runs", 3, "runs.run", "= weight", "= 1.0"),
    "a ticket is the wrong type": ("fast-candidates", 2, "accelerated.candidate", "INSERT_U", "INSERT_D"),
    "the chain never moves": ("fast-uniform-step", 2, "dice.chance", "< favourable", "<= favourable"),
    "a chance is too large": ("fast-choices", 2, "dice.chance", "< favourable", "<= favourable"),
    "another generator": ("fast-generator", 2, "dice._word", "27", "26"),
    "no accelerated step": ("fast-accelerated-step", 2, STEP, "tickets, m =", "return 1.0; tickets, m ="),
    "empty rounds count twice": ("fast-accelerated-weight", 2, STEP, "+= 1", "+= 2"),
    "one empty round at most": ("fast-accelerated-weight", 2, STEP, "+= 1", "= 1"),
    "the paper's weight ignores H": ("fast-accelerated-weight", 3, STEP, "k / hits", "k"),
    "halves round down": ("fast-accelerated-step", 3, STEP, "+ 1e-09", "- 1e-09"),
    "the last hit is applied": ("fast-accelerated-step", 3, "accelerated._round", "hits == 0", "True"),
    "tickets are put back at once": ("fast-accelerated-step", 3, "accelerated._round", "add(", "has("),
    "new levels are not cleared": ("fast-without-levels", 4, "graph.clear", "g.level[v] = 0", "pass"),
    "the uniform chain is not run": (
        "fast-larger-runs",
        2,
        "runs.run",
        "uniform_step(g, space, dice)",
        "1.0",
    ),
    "a stride has its last weight": ("fast-resumed", 2, "runs.run", "step == 0", "True"),
    "lone vertices are counted": ("fast-statistics", 2, "statistics.measure", "LINE) > 0", "LINE) >= 0"),
    "levels are not mended": ("fast-levels", 3, "levels.repair_levels", "_repair(g, a, b)", "pass"),
    "the table has only arrows": ("fast-scattered", 3, "graph.adjacent", "] != 0", "] & 3 == OUT"),
    "the matrix is not cleared": ("fast-moves", 3, "graph.clear", "[cell] = NONE", "[cell] = LINE"),
    "x counts as lasting protection": ("fast-moves", 3, "local._collides_without", "w != x", "True"),
    "roots keep their counts": ("fast-runs", 4, COUNT, "roots_differ and", "False and"),
    "full vertices stay open": ("fast-degree-recounts", 2, COUNT, "open_differ or", "False or"),
    "v-structures are not recounted": ("fast-statistics", 2, "staleness._spoil_around", "| V_STRUCTURES", ""),
    "the tilt stays": ("fast-independent", 3, "attempt._undo_tilt", "kept == 1", "True"),
    "every member survives": ("fast-independent", 2, "attempt._grow", "members > 1", "False"),
    "a draw has an edge too many": (
        "fast-independent",
        3,
        "attempt._grow",
        "> law.most_edges",
        "> 1 + law.most_edges",
    ),
    "any root is canonical": ("fast-independent", 3, "attempt._gather_component", "least = v", "pass"),
    "the search is not followed": ("fast-independent", 3, "attempt._follows_search", "not ready", "False"),
    "labels are shuffled in a cycle": ("fast-independent", 3, "attempt.attempt", "v + 1", "v"),
    "layers ignore the last one": ("fast-independent", 3, "attempt._next_layer", "power *= reach", "pass"),
    "a search stops early": ("fast-independent", 3, "attempt._climb", "<= target", "<= 0.999 * target"),
    "arrows below a collider are lost": (
        "fast-independent",
        4,
        "attempt._join_component",
        "_are_parents(draft, root, 0, y)",
        "True",
    ),
    "a draw passes the degree limit": ("fast-independent", 4, "attempt._keeps_degree_limit", "+= 1", "+= 0"),
    "a draw joins any pair": (
        "fast-independent",
        3,
        "attempt._keeps_to_allowed_pairs",
        "return False",
        "pass",
    ),
}

# Faults that the compiled kernels must show to a run on four vertices, and to one on five.
COMPILED_FAULTS = [
    ("fast-uniform-step", "dice.chance", f"{CHANCE} < favourable", f"{CHANCE} <= favourable"),
    ("fast-accelerated-step", STEP, "empty_rounds = 0", "return 1.0"),
    ("fast-accelerated-weight", STEP, "empty_rounds += 1", "empty_rounds += 2"),
    ("fast-recounts", "staleness._spoil_around", "y * c.words", "y"),
    ("fast-recounts", "census._join_reach", "w * c.words", "w"),
    ("fast-without-levels", "graph.clear", "g.level[v] = 0", "pass"),
]


@pytest.fixture(scope="module")
def source():
    return Source()


@pytest.fixture(scope="module")
def copy(source):
    with plain_copy(source) as made:
        yield made


def located(source, kernel):
    stem, name = kernel.split(".")
    return next(module for module in source.trees if module.endswith(f".{stem}")), name


@pytest.mark.parametrize(("claim", "p", "kernel", "right", "wrong"), FAULTS.values(), ids=FAULTS)
def test_the_fault_is_caught(source, copy, claim, p, kernel, right, wrong):
    module, name = located(source, kernel)
    text = ast.unparse(source.function(module, name))
    assert right in text
    assert list(failures(p, copy.probe, [claim])) == []
    with copy.redefining(module, name, ast.parse(text.replace(right, wrong)).body[0]):
        failed, example = next(failures(p, copy.probe, [claim]))
    assert failed == claim
    assert len(example.graph) in (p, p + 3)


def as_mutant(source, kernel, right, wrong):
    module, name = located(source, kernel)
    old = next(node for node in ast.walk(source.function(module, name)) if ast.unparse(node) == right)
    new = ast.parse(wrong).body[0]
    return Mutant(module, name, wrong, old, new if isinstance(old, ast.stmt) else new.value)


@pytest.mark.slow
@pytest.mark.long
def test_compiled_faults_are_caught_on_four_and_five_vertices(source):
    claims = [claim for claim, *_ in COMPILED_FAULTS]
    with compiled_copy(source, [as_mutant(source, *fault) for _, *fault in COMPILED_FAULTS]) as copy:
        assert list(failures(4, copy.probe, claims)) == []
        for number, claim in enumerate(claims):
            with switched_on(number):
                assert [next(failures(p, copy.probe, [claim]))[0] for p in (4, 5)] == [claim, claim]


def test_each_property_of_theorem_p_has_a_fault():
    assert {"valid", "distinguishable", "reversible", "irreducible"} <= {
        fault[0] for fault in FAULTS.values()
    }
