"""The right answer to a case, as the JSON that a program would send."""

from typing import Any

from cpdagkit.auditing.cases.methods import ASKING
from cpdagkit.auditing.cases.questions import Case


def expected_result(case: Case) -> dict[str, Any]:
    """Only for valid input. Reasons, and the witness of `check`, are left out, since any will do."""
    return ASKING[case.question.method].write(case.question.answer, case.wire)
