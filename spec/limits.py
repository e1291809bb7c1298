"""Sizes past which input is refused at once."""

from numbers import Integral

from cpdagkit.spec.errors import LimitError, SettingError

MAX_VERTICES = 100_000
MAX_EDGES = 2_000_000
MAX_CHAIN_VERTICES = 20_000
MAX_LISTED_MOVES = 20_000_000
# A list of GES operators: each counts 1, and so does each vertex in its set.
MAX_GES_ITEMS = 10_000_000
# The fast engine pays the graph's vertices + edges for each clique among the neighbours of each vertex.
MAX_GES_WORK = 100_000_000
# The reference pays the square of that for each undirected edge, and for each member of the class.
MAX_GES_REFERENCE_WORK = 4_000_000
MAX_CELLS = 3_000_000
MAX_REPEATS = 500_000
MAX_BYTES = 256 * 2**20
MAX_NESTING = 100
MAX_ITEMS = 500_000


def require_within(what: str, amount: int, limit: int) -> None:
    if amount > limit:
        raise LimitError(f"too many {what}: {amount:,}, and the limit is {limit:,}")


def whole_number(what: str, value: object, least: int = 0) -> int:
    """`value` as an int, refusing booleans, fractions and anything below `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise SettingError(f"{what} must be a whole number of at least {least}, not {value!r}")
    return int(value)
