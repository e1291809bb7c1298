"""The right answer to a case, as the JSON that a program would send."""

from typing import Any

from cpdagkit.auditing.cases.methods import ASKING
from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.cases.wire import operator_list
from cpdagkit.spec import OPERATOR_TYPES, Operator


def expected_result(case: Case) -> dict[str, Any]:
    """Only for valid input. Reasons, and the witness of `check`, are left out, since any will do."""
    return ASKING[case.question.method].write(case.question.answer, case.wire)


def moves_result(operators: list[Operator]) -> dict[str, Any]:
    return operator_list(operators, OPERATOR_TYPES)
