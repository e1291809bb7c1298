"""One entry for each method: its rule, how a result is judged, and how a wrong one is explained."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.judging import classes, graphs, learned, operators
from cpdagkit.auditing.judging.shapes import Omits, Reason


class Judging(NamedTuple):
    """`judge` gives the symptom, or raises `Malformed`. `explain` gets a `literal` case, and that symptom."""

    rule: str
    judge: Callable[[Case, Any, Omits], str | None]
    explain: Callable[[Case, Any, str, Omits], Reason]


JUDGING: dict[str, Judging] = {
    "complete": Judging("cpdag", graphs.judge_graph, graphs.explain_graph),
    "extend": Judging("consistent-extension", graphs.judge_extension, graphs.explain_extension),
    "orient": Judging("orientation", graphs.judge_graph, graphs.explain_graph),
    "check": Judging("characterisation", partial(classes.judge_verdict, "cpdag"), classes.explain_check),
    "equivalent": Judging(
        "markov-equivalence", partial(classes.judge_verdict, "equivalent"), classes.explain_equivalence
    ),
    "moves": Judging("perfect", operators.judge_moves, operators.explain_moves),
    "apply": Judging("result", operators.judge_application, operators.explain_application),
    "size": Judging(
        "class-size",
        partial(classes.judge_count, "size"),
        lambda *_: Reason("that is not the number of DAGs in the class"),
    ),
    "members": Judging(
        "members", partial(classes.judge_dags, "members"), partial(classes.explain_dags, "a DAG of the class")
    ),
    "extensions": Judging(
        "extensions",
        partial(classes.judge_dags, "extensions"),
        partial(classes.explain_dags, "a consistent extension"),
    ),
    "count_extensions": Judging(
        "extension-count",
        partial(classes.judge_count, "count"),
        lambda *_: Reason("that is not the number of consistent extensions"),
    ),
    "compare": Judging("comparison", classes.judge_comparison, classes.explain_comparison),
    "separated": Judging("d-separation", classes.judge_separation, classes.explain_separation),
    "ges_moves": Judging("ges-validity", operators.judge_ges_moves, operators.explain_ges_moves),
    "ges_apply": Judging("ges-validity", operators.judge_application, operators.explain_application),
    "learn": Judging("learning", learned.judge_learned, learned.explain_learned),
}
