"""The public functions of the chapter on operators."""

from cpdagkit._api.engines import EngineName, get_engine
from cpdagkit.spec import PDAG, Explanation, InvalidOperatorError, Operator


def moves(cpdag: PDAG, max_edges: int | None = None, *, engine: EngineName = "fast") -> list[Operator]:
    """The perfect operators among CPDAGs of at most `max_edges` edges, by type and then by position.

    >>> import cpdagkit as ck
    >>> ck.moves(ck.parse("a -- b, b -- c"), max_edges=2)
    [DeleteU('a', 'b'), DeleteU('b', 'c'), MakeV('a', 'b', 'c')]
    """
    return get_engine(engine).moves(cpdag, max_edges)


def count_moves(cpdag: PDAG, max_edges: int | None = None, *, engine: EngineName = "fast") -> int:
    """M, the number of perfect operators.

    >>> import cpdagkit as ck
    >>> ck.count_moves(ck.parse("a -- b, b -- c"))
    4
    """
    return get_engine(engine).count_moves(cpdag, max_edges)


def explain(
    cpdag: PDAG, operator: Operator, max_edges: int | None = None, *, engine: EngineName = "fast"
) -> Explanation:
    """Whether an operator is valid and perfect, each of its conditions, and its result if it has one.

    >>> import cpdagkit as ck
    >>> verdict = ck.explain(ck.parse("a -> b, c -> b"), ck.DeleteD("a", "b"))
    >>> verdict.valid, verdict.perfect, dict(verdict.conditions)
    (True, False, {'dd1': True, 'dd2': False})
    """
    return get_engine(engine).explain(cpdag, operator, max_edges)


def apply(cpdag: PDAG, operator: Operator, *, engine: EngineName = "fast") -> PDAG:
    """The result of a valid operator, perfect or not. `InvalidOperatorError` says why there is none.

    >>> import cpdagkit as ck
    >>> ck.apply(ck.parse("a -- b, b -- c"), ck.MakeV("a", "b", "c")).directed
    (('a', 'b'), ('c', 'b'))
    """
    try:
        return get_engine(engine).apply(cpdag, operator)
    except InvalidOperatorError as error:
        from cpdagkit.reference.operators.reasons import validity

        why = validity(cpdag, operator)
        raise InvalidOperatorError(f"{error}: {why.text}", why.witness) from None
