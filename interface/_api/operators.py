"""The public functions of the chapter on operators."""

from typing import cast

from cpdagkit._api.engines import EngineName, get_engine
from cpdagkit.spec import PDAG, Explanation, InvalidOperatorError, Operator
from cpdagkit.spec.operators import OPERATOR_TYPES, GESExplanation, GESOperator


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

    A GES operator is passed on to `ges_apply`.

    >>> import cpdagkit as ck
    >>> ck.apply(ck.parse("a -- b, b -- c"), ck.MakeV("a", "b", "c")).directed
    (('a', 'b'), ('c', 'b'))
    """
    if isinstance(operator, GESOperator):
        return ges_apply(cpdag, operator, engine=engine)
    try:
        return get_engine(engine).apply(cpdag, operator)
    except InvalidOperatorError as error:
        from cpdagkit.reference.operators.reasons import validity

        why = validity(cpdag, operator)
        raise InvalidOperatorError(f"{error}: {why.text}", why.witness) from None


def ges_moves(cpdag: PDAG, *, engine: EngineName = "fast") -> list[GESOperator]:
    """The valid Insert, Delete and Turn operators, by type, then by position, and then by their sets.

    Their number can be exponential, and `LimitError` refuses a list that would be too long.

    >>> import cpdagkit as ck
    >>> ck.ges_moves(ck.parse("a -- b, b -- c"))[-2:]
    [Turn('a', 'b', ['c']), Turn('c', 'b', ['a'])]
    """
    return get_engine(engine).ges_moves(cpdag)


def ges_explain(cpdag: PDAG, operator: GESOperator, *, engine: EngineName = "fast") -> GESExplanation:
    """Whether a GES operator is valid, each of its conditions, and its result if it has one.

    >>> import cpdagkit as ck
    >>> verdict = ck.ges_explain(ck.parse("a -- b, b -- c, c -- d"), ck.Insert("a", "d"))
    >>> verdict.valid, dict(verdict.conditions)
    (False, {'clique': True, 'paths': False})
    """
    return get_engine(engine).ges_explain(cpdag, operator)


def ges_apply(cpdag: PDAG, operator: Operator, *, engine: EngineName = "fast") -> PDAG:
    """The result of a valid GES operator. `InvalidOperatorError` says why there is none.

    An operator of the other family is passed on to `apply`.

    >>> import cpdagkit as ck
    >>> ck.ges_apply(ck.parse("a -- b, b -- c"), ck.Turn("a", "b", ["c"])).directed
    (('a', 'b'), ('c', 'b'))
    """
    if type(operator) in OPERATOR_TYPES:
        return apply(cpdag, operator, engine=engine)
    given = cast(GESOperator, operator)  # The engine refuses anything else.
    try:
        return get_engine(engine).ges_apply(cpdag, given)
    except InvalidOperatorError as error:
        from cpdagkit.reference.operators.ges_conditions import ges_validity

        why = ges_validity(cpdag, given)
        raise InvalidOperatorError(f"{error}: {why.text}", why.witness) from None
