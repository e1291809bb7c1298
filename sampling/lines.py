"""The format of sampled states: one JSON object on each line."""

import json
import os
from collections.abc import Iterator

from cpdagkit.sampling.destinations import file_name
from cpdagkit.sampling.results import State
from cpdagkit.spec import PDAG, FormatError, GraphError
from cpdagkit.spec.json_values import graph_from_json
from cpdagkit.spec.limits import MAX_BYTES
from cpdagkit.spec.names import show

VERSION = 1
_dumps = json.JSONEncoder(separators=(",", ":")).encode


class LineFormat:
    """Writes the states of one run, all on the vertices of `start`."""

    def __init__(self, start: PDAG, chains: int) -> None:
        for vertex in start.vertices:
            if type(vertex) not in (str, int):
                raise FormatError(
                    f"JSON needs names that are text or integers: rename {show(vertex)}", [vertex]
                )
        self._vertices = _dumps(start.vertices)
        self._several = chains > 1

    def __call__(self, state: State) -> str:
        chain = f'"chain":{state.chain},' if self._several else ""
        directed, undirected = _dumps(state.graph.directed), _dumps(state.graph.undirected)
        graph = f'{{"vertices":{self._vertices},"directed":{directed},"undirected":{undirected}}}'
        return (
            f'{{"step":{state.step},{chain}"weight":{state.weight!r},"graph":{graph},"version":{VERSION}}}\n'
        )


def read_states(path: str | os.PathLike[str]) -> Iterator[State]:
    """The states in a file that `sample` wrote with `out`, one at a time.

    >>> import cpdagkit as ck, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     run = ck.sample(4, steps=5000, thin=1001, seed=1, out=f"{folder}/states.jsonl")
    ...     [state.step for state in ck.read_states(f"{folder}/states.jsonl")]
    [0, 1001, 2002, 3003]
    """
    with file_name("read_states", path).open("rb") as stream:
        for number, line in enumerate(iter(lambda: stream.readline(MAX_BYTES), b""), 1):
            try:
                state = _state(line)
            except GraphError as error:
                raise FormatError(f"{os.fspath(path)}, line {number}: {error}", error.witness) from None
            yield state


def _state(line: bytes) -> State:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError):
        raise FormatError("this is not a whole JSON value, so the file may have been cut short") from None
    if not isinstance(value, dict):
        raise FormatError('expected an object with "step", "weight" and "graph"')
    if (version := value.get("version", VERSION)) != VERSION:
        raise FormatError(f"the format has version {version!r:.20}, not {VERSION}: upgrade cpdagkit")
    step, chain, weight = value.get("step"), value.get("chain", 0), value.get("weight")
    if not (type(step) is int and type(chain) is int and step >= 0 and chain >= 0):
        raise FormatError('"step" and "chain" must be whole numbers')
    if isinstance(weight, bool) or not isinstance(weight, int | float) or not 0 < weight < 1e300:
        raise FormatError('"weight" must be a positive number')
    return State(graph_from_json(value.get("graph")), float(weight), step, chain)
