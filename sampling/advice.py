"""When the default method is far from the quickest. The rules rest on the rates in docs/performance.md."""

from cpdagkit.sampling.results import Run

# Below this size, the default gives good estimates within a second or two.
_FEWEST_VERTICES = 20
# Independent draws keep enough of their attempts where at least this share of the pairs may be joined.
_DENSE = 0.05


def quicker_method(run: Run) -> str | None:
    """One line, if another method would give some ten times the effective samples a second, or more."""
    p, pairs = run.vertices, run.vertices * (run.vertices - 1) // 2
    limits_degree = run.max_degree is not None and run.max_degree < p - 1
    if p < _FEWEST_VERTICES or run.engine != "fast" or limits_degree:
        return None
    edges = pairs if run.max_edges is None else run.max_edges
    if edges >= _DENSE * pairs:
        return "On this space --method independent is far quicker than the default, and needs no burn-in."
    if edges >= p:
        return "On this space --method uniform is far quicker than the default, though it needs more --steps."
    return None
