"""What the answers of every chapter share."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from cpdagkit.spec import PDAG
from cpdagkit.spec.json_values import graph_to_json

Answer: TypeAlias = dict[str, Any]
# `list`, or `iter` for a caller that writes a long answer as it goes, in the order of its keys.
Collect: TypeAlias = Callable[[Iterator[Answer]], Iterable[Answer]]

DEFAULT_MEMBERS = 1000
# The vertices and edges of all the members in an answer that is held in memory.
MAX_HELD = 5_000_000


def listing(key: str, dags: Iterator[PDAG], most: int, collect: Collect) -> Answer:
    """The first `most` DAGs under `key`. "truncated" is right once they have been read."""
    answer: Answer = {key: None, "truncated": False}

    def listed() -> Iterator[Answer]:
        for _, dag in zip(range(most), dags, strict=False):
            yield graph_to_json(dag)
        answer["truncated"] = next(dags, None) is not None

    answer[key] = collect(listed())
    return answer


def json_text(value: object) -> str:
    """JSON on one line, in ASCII, with integers of any length."""
    usual = sys.get_int_max_str_digits()
    # The limit guards the parsing of other people's numbers, so it is lifted only while we write our own.
    sys.set_int_max_str_digits(0)
    try:
        return json.dumps(value, allow_nan=False)
    finally:
        sys.set_int_max_str_digits(usual)
