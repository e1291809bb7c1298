"""For your own tests: a one-line gate, every small graph, and Hypothesis strategies.

The strategies need Hypothesis, which the `testing` extra installs. The rest does not.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cpdagkit.auditing.gate import assert_conforms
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
