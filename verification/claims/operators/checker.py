"""The link from the compiled checker to the reference."""

import numpy as np

from cpdagkit.verification.checker import bulk
from cpdagkit.verification.claims.batch import Batch, over_graphs
from cpdagkit.verification.claims.claim import Claim, Tally


def _agrees(batch: Batch) -> Tally:
    operators, starts = bulk.candidates(batch.graphs)
    ours, theirs = np.split(operators, starts[1:-1]), np.split(batch.operators, batch.starts[1:-1])
    differ = np.array([not np.array_equal(*pair) for pair in zip(ours, theirs, strict=True)])
    if differ.any():
        return over_graphs(batch.graphs, differ, "the candidates differ")
    flags, results = bulk.judge(batch.graphs, operators, starts)
    wrong = (flags != batch.flags) | ~bulk.same(results, batch.results)
    return batch.over_operators(np.ones_like(wrong), wrong)


CLAIMS = [
    Claim(
        "checker",
        "The checker's candidates, verdicts and results are the reference's.",
        _agrees,
        about="code",
        cases_from=2,
        up_to=5,
        needs_reference=True,
    )
]
