"""The specification and the code name the same rules."""

import ast
import re
from collections import Counter

from graphs import ROOT

from cpdagkit.spec import OPERATOR_TYPES
from cpdagkit.verification import claim_ids

# A heading names one rule, or one for each engine.
HEADING = re.compile(r"^### `([^`]+)`(?:, `([^`]+)`)?", re.MULTILINE)


def rules_in_spec():
    pages = sorted(ROOT.glob("spec/*.md"))
    headings = (names for page in pages for names in HEADING.findall(page.read_text(encoding="utf-8")))
    return Counter(name for names in headings for name in names if name)


def rules_named_in(source):
    """Read from the source, so that a mention in a comment or a docstring does not count."""
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    marks = (call for call in calls if getattr(call.func, "id", None) == "implements")
    return {ast.literal_eval(argument) for call in marks for argument in call.args}


def rules_in_code(*layers):
    files = (path for layer in layers for path in (ROOT / layer).rglob("*.py"))
    return {rule for path in files for rule in rules_named_in(path.read_text(encoding="utf-8"))}


def all_rules_in_code():
    return rules_in_code("spec", "reference", "fast", "verification", "auditing", "sampling") | set(
        claim_ids()
    )


def test_code_names_no_rule_that_the_spec_lacks():
    assert sorted(all_rules_in_code() - set(rules_in_spec())) == []


def test_every_rule_in_the_spec_has_code():
    assert sorted(set(rules_in_spec()) - all_rules_in_code()) == []


def test_each_rule_is_stated_once():
    assert [name for name, count in rules_in_spec().items() if count > 1] == []


def test_the_reference_computes_every_condition():
    assert {name for kind in OPERATOR_TYPES for name in kind.conditions} <= rules_in_code("reference")


def test_only_real_marks_count():
    source = '# @implements("a")\n@implements("b", "c")\ndef f():\n    """implements("d")"""\n'
    assert rules_named_in(source) == {"b", "c"}
