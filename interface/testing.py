"""For your own tests: a one-line gate, every small graph, and Hypothesis strategies.

The strategies need Hypothesis, which the `testing` extra installs. The rest does not.
"""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from cpdagkit.auditing.cases.listing import Scope
from cpdagkit.auditing.gate import require_pass
from cpdagkit.auditing.learning import Problem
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
    "Problem",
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
    convention: str | None = None,
    inputs: Mapping[str, str] | None = None,
    omits: Sequence[str] = (),
    parameters: Sequence[str] = (),
    vertices: int = 5,
    random: int = 200,
    seed: int = 0,
    timeout: float = 10,
    budget: float | None = None,
    one_labelling: bool = False,
    valid_only: bool = False,
    strict: bool = False,
    known: str | os.PathLike[str] | None = None,
    update_known: bool = False,
    **functions: Callable[..., Any],
) -> AuditReport:
    """Audit functions, and raise an AssertionError that shows the smallest graphs that they get wrong.

    Each is given under the name of a method of the protocol, such as `complete=f`. It takes and returns what
    cpdagkit's own does, and refuses input by raising a ValueError. With a `convention`, its graphs are not
    PDAGs: they are "networkx" graphs, or numpy matrices in one of the conventions of `from_matrix`. One that
    takes only DAGs or only CPDAGs says so: `inputs={"complete": "dag"}`. Likewise `omits=["Turn"]` and
    `parameters=["forbid", "tiers"]` are as in a program's capabilities. `learn=f` calls `f` with a `Problem`.

    The other settings are those of `cpdagkit.audit`. If the `budget` runs out before a fault is found,
    `unittest.SkipTest` is raised, so that the test neither passes nor fails.

    >>> from cpdagkit import reference
    >>> assert_conforms(complete=reference.complete, vertices=3, random=5).passed
    True
    """
    __tracebackhide__ = True
    form = None
    if convention is not None:
        from cpdagkit._memory.forms import form_of

        form = form_of(convention)
    scope = Scope(vertices, random, seed, one_labelling, valid_only)
    settings = Settings(scope, timeout, strict, known=known, update_known=update_known, budget=budget)
    omits, parameters = ([names] if isinstance(names, str) else names for names in (omits, parameters))
    return require_pass(audit_functions(functions, inputs or {}, settings, form, omits, parameters))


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
