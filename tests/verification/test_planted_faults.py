"""Each fault is written into a copy of the real kernels, and must be caught by the claim that it breaks."""

import ast

import pytest

from cpdagkit.verification.runner.shards import failures
from tools.mutation.copies import Source, plain_copy

NEVER_TURNS = "kind < 4 and valid(g, operator) and"

# What is wrong: the claim that must fail, on how many vertices, the kernel, its text, and the faulty text.
FAULTS = {
    "unprotected arrows stay": ("valid", 4, "application._undirect_unprotected", "length > 0", "False"),
    "InsertD between twins": ("distinguishable", 2, "validity.valid", "not same_parents(g, x, y)", "True"),
    "iu3 is not asked": ("reversible", 3, "local.local_iu3", "return holds", "return True"),
    "dd2 exempts nobody": ("reversible", 4, "local.local_dd2", "mark(g, v, x) != OUT", "True"),
    "DeleteU is never valid": ("irreducible", 2, "validity.valid", "_clique(g, x, y, LINE)", "False"),
    "RemoveV is never perfect": ("descent", 4, "validity.rv2", "return size ==", "return -9 =="),
    "no MakeV or RemoveV": ("connected", 3, "perfect.perfect", "valid(g, operator) and", NEVER_TURNS),
    "paths ignore arrows": ("validity-conditions", 4, "paths.blocked", "towards_x == OUT", "False"),
    "no Meek rule 3": ("completion", 4, "protection.by_two_neighbours", "return True", "return False"),
    "no Meek rule 4": ("orientation", 4, "protection.by_longer_path", "return True", "return False"),
    "one edge too many": ("fast-edge-limit", 3, "perfect.has_room", "<", "<="),
    "one end may be full": ("fast-restricted", 3, "perfect.may_join", "is_open(g, limits, x)", "True"),
    "only the first word": ("fast-scattered", 2, "bits.add", "v >> 6", "0"),
    "the weight is off by one": ("fast-exact-step", 2, "exact.exact_step", "1 / total", "1 / (total + 1)"),
    "half a swap is kept": ("fast-uniform-step", 3, "uniform._swap", "retract(g)", "pass"),
    "a run drops the weight": ("fast-runs", 3, "runs.run", "= weight", "= 1.0"),
    "a ticket is the wrong type": ("fast-candidates", 2, "accelerated.candidate", "INSERT_U", "INSERT_D"),
}


@pytest.fixture(scope="module")
def source():
    return Source()


@pytest.fixture(scope="module")
def copy(source):
    with plain_copy(source) as made:
        yield made


@pytest.mark.parametrize(("claim", "p", "kernel", "right", "wrong"), FAULTS.values(), ids=FAULTS)
def test_the_fault_is_caught(source, copy, claim, p, kernel, right, wrong):
    module, name = kernel.split(".")
    text = next(
        ast.unparse(node) for node in source.kernels[module].body if getattr(node, "name", "") == name
    )
    assert right in text
    assert list(failures(p, copy.probe, [claim])) == []
    with copy.redefining(module, ast.parse(text.replace(right, wrong)).body[0]):
        failed, example = next(failures(p, copy.probe, [claim]))
    assert failed == claim
    assert len(example.graph) == p


def test_each_property_of_theorem_p_has_a_fault():
    assert {"valid", "distinguishable", "reversible", "irreducible"} <= {
        fault[0] for fault in FAULTS.values()
    }
