"""The JSON-RPC server that spec/protocol.md describes."""

import json
import math
from collections.abc import Iterator
from typing import Any, BinaryIO, NoReturn

from cpdagkit import _answers
from cpdagkit.spec import PDAG, DeleteU, Engine, FormatError, GraphError, protocol
from cpdagkit.spec.limits import MAX_BYTES, MAX_NESTING
from cpdagkit.spec.operators import Delete
from cpdagkit.spec.rules import implements

Response = dict[str, Any]

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Server:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._warm = False

    @implements("protocol")
    def run(self, requests: BinaryIO, responses: BinaryIO) -> None:
        """Answer each line, in order, until the input ends."""
        for line in _lines(requests):
            response = self._respond(line)
            if response is not None:
                responses.write(_text(response).encode() + b"\n")
                responses.flush()

    def _respond(self, line: bytes | None) -> Response | list[Response] | None:
        if line is None:
            return _error(None, protocol.INVALID_REQUEST, f"a message may have at most {MAX_BYTES:,} bytes")
        try:
            message = _parse(line)
        except (ValueError, MemoryError) as error:
            return _error(None, protocol.PARSE_ERROR, f"send one JSON value on each line, in UTF-8: {error}")
        if not isinstance(message, list):
            return self._handle(message)
        if not message:
            return _error(None, protocol.INVALID_REQUEST, "a batch needs at least one request")
        return [response for response in map(self._handle, message) if response is not None] or None

    def _handle(self, request: object) -> Response | None:
        if not isinstance(request, dict):
            return _error(None, protocol.INVALID_REQUEST, "a request must be an object")
        identifier = request.get("id")
        if type(identifier) not in (str, int, float, type(None)) or identifier in (math.inf, -math.inf):
            return _error(None, protocol.INVALID_REQUEST, '"id" must be a string, a number or null')
        method, params = request.get("method"), request.get("params", {})
        is_current = request.get("jsonrpc") == "2.0"
        if not (is_current and isinstance(method, str) and isinstance(params, dict | list)):
            needs = '"jsonrpc": "2.0", a "method" that is a string, and "params", if any, in an object'
            return _error(identifier, protocol.INVALID_REQUEST, f"a request needs {needs}")
        if "id" not in request:
            # No method has an effect, so a notification leaves nothing to do.
            return None
        if method != "capabilities" and method not in protocol.SERVED_METHODS:
            known = ", ".join(["capabilities", *protocol.SERVED_METHODS])
            return _error(
                identifier, protocol.METHOD_NOT_FOUND, f"no method {method!r:.60}: use one of {known}"
            )
        try:
            return {"jsonrpc": "2.0", "id": identifier, "result": self._call(method, params or {})}
        except GraphError as error:
            data = {"type": type(error).__name__, "witness": list(error.witness)}
            return _error(identifier, protocol.REFUSED, str(error), data=data)
        except Exception as error:
            return _error(identifier, protocol.INTERNAL_ERROR, f"{type(error).__name__}: {error}")

    def _call(self, method: str, params: dict[str, Any] | list[Any]) -> Response:
        required, optional = protocol.METHODS.get(method, ((), ()))
        if isinstance(params, list):
            raise FormatError('parameters are given by name: make "params" an object')
        arguments = {}
        for key, value in params.items():
            if key not in required and key not in optional:
                takes = ", ".join(required + optional) or "none"
                raise FormatError(f"{method} has no parameter {key!r:.60}: it takes {takes}")
            if value is not None:
                arguments[key] = protocol.parameter_from_json(method, key, value)
        for key in required:
            if key not in arguments:
                raise FormatError(f'{method} needs the parameter "{key}"')
        if method == "capabilities":
            self._warm_up()
            return {
                "protocol": protocol.PROTOCOL_VERSION,
                "methods": list(protocol.SERVED_METHODS),
                "parameters": list(protocol.OPT_IN_PARAMETERS),
            }
        answer: Response = getattr(_answers, method)(self._engine, **arguments)
        return answer

    def _warm_up(self) -> None:
        """Load or compile every kernel now, so that no later answer has to wait for one."""
        if self._warm:
            return
        self._warm = True
        graph = PDAG(undirected=[(0, 1), (1, 2), (1, 3), (2, 3)])
        extras: dict[str, list[object]] = {
            "equivalent": [graph],
            "apply": [DeleteU(0, 1)],
            "compare": [graph],
            "separated": [0, 2],
            "ges_apply": [Delete(0, 1)],
        }
        for method in protocol.SERVED_METHODS:
            getattr(_answers, method)(self._engine, graph, *extras.get(method, []))
        for defective in (PDAG(directed=[(0, 1)]), PDAG(undirected=[(0, 1), (1, 2), (2, 3), (3, 0)])):
            self._engine.find_defect(defective)
        # A DAG takes another way than a graph that must first be extended.
        self._engine.find_open_path(PDAG(directed=[(0, 1)]), 0, 1)


def _lines(stream: BinaryIO) -> Iterator[bytes | None]:
    """Each line that is not blank, or None for one that is too long, whose rest is thrown away unread."""
    while line := stream.readline(MAX_BYTES + 1):
        if len(line) > MAX_BYTES and not line.endswith(b"\n"):
            while line and not line.endswith(b"\n"):
                line = stream.readline(2**20)
            yield None
        elif not line.isspace():
            yield line


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    made = dict(pairs)
    if len(made) < len(pairs):
        raise ValueError("an object has the same key twice")
    return made


def _constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not JSON")


_decode = json.JSONDecoder(object_pairs_hook=_object, parse_constant=_constant).decode


def _parse(line: bytes) -> object:
    too_deep = f"nesting is limited to {MAX_NESTING} levels"
    try:
        message = _decode(line.decode().removeprefix("\ufeff"))
    except RecursionError:
        raise ValueError(too_deep) from None
    if line.count(b"[") + line.count(b"{") > MAX_NESTING and _nests_too_deeply(message):
        raise ValueError(too_deep)
    return message


def _nests_too_deeply(message: object) -> bool:
    parts: list[Any] = [message]
    for _ in range(MAX_NESTING + 1):
        if not (nested := [part for part in parts if type(part) in (list, dict)]):
            return False
        parts = [item for part in nested for item in (part.values() if type(part) is dict else part)]
    return True


def _error(identifier: object, code: int, message: str, **more: object) -> Response:
    return {"jsonrpc": "2.0", "id": identifier, "error": {"code": code, "message": message, **more}}


def _text(response: object) -> str:
    try:
        return _encode(response)
    except ValueError:
        # A class size can have more digits than Python converts unasked.
        return _answers.json_text(response)
