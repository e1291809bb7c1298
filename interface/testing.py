"""For your own tests: a one-line gate, every small graph, and Hypothesis strategies.

The strategies need Hypothesis, which the `testing` extra installs. The rest does not.
"""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.report import AuditReport
from cpdagkit.auditing.session import Settings, audit_functions
from cpdagkit.spec import PDAG

if TYPE_CHECKING:
    from cpdagkit.auditing.strategies import cpdags, cpdags_with_operators, dags, operators, pdags
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        try:
            from cpdagkit.auditing import strategies
        except ModuleNotFoundError as error:
            if error.name != "hypothesis":
                raise
            raise ImportError(f"the strategy {name} needs Hypothesis: pip install hypothesis") from None
        return getattr(strategies, name)


__all__ = [
    "all_cpdags",
    "all_dags",
    "assert_conforms",
    "cpdags",
    "cpdags_with_operators",
    "dags",
    "operators",
    "pdags",
]


def assert_conforms(
    *,
    vertices: int = 5,
    random: int = 200,
    seed: int = 0,
    inputs: Mapping[str, str] | None = None,
    timeout: float = 10,
    strict: bool = False,
    known: str | os.PathLike[str] | None = None,
    update_known: bool = False,
    **functions: Callable[..., Any],
) -> AuditReport:
    """Audit functions, and raise an AssertionError that shows the smallest graphs that they get wrong.

    The keywords are complete, extend, orient, check, equivalent, moves, apply, size and members. Each
    function takes and returns what cpdagkit's own does, and refuses input by raising a ValueError. One that
    takes only DAGs or only CPDAGs says so: `inputs={"complete": "dag"}`. The other settings are those of
    `cpdagkit.audit`.

    >>> from cpdagkit import reference
    >>> assert_conforms(complete=reference.complete, vertices=3, random=5).passed
    True
    """
    __tracebackhide__ = True
    settings = Settings(Scope(vertices, random, seed), timeout, strict, None, known, update_known)
    report = audit_functions(functions, inputs or {}, settings)
    if not report.passed:
        raise AssertionError(str(report))
    return report


def all_dags(p: int) -> Iterator[PDAG]:
    """Every DAG on the vertices 0 to p − 1, for p up to 6, always in the same order.

    >>> sum(1 for _ in all_dags(3))
    25
    """

    from cpdagkit.verification.checker import enumeration

    return enumeration.all_dags(p)


def all_cpdags(p: int) -> Iterator[PDAG]:
    """Every CPDAG on the vertices 0 to p − 1, for p up to 6, always in the same order.

    >>> sum(1 for _ in all_cpdags(3))
    11
    """
    from cpdagkit.verification.checker import enumeration

    return enumeration.all_cpdags(p)
