"""Python functions in this process, as the subject of an audit."""

import inspect
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from numbers import Integral
from typing import Any

import numpy as np

from cpdagkit.auditing.cases.capabilities import Capabilities, capabilities_from_json
from cpdagkit.auditing.cases.facts import MOST_MEMBERS
from cpdagkit.auditing.cases.questions import Case
from cpdagkit.auditing.cases.results import moves_result
from cpdagkit.auditing.subjects.subject import MOST_HANGS, GaveUp, Reply
from cpdagkit.spec import PDAG, Explanation, InvalidOperatorError, Operator, SettingError
from cpdagkit.spec.json_values import graph_from_json, graph_to_json, operator_from_json
from cpdagkit.spec.protocol import METHODS, PROTOCOL_VERSION


class _Late(BaseException):
    """Not an Exception, so that the function under test does not swallow it."""


class Functions:
    """They are called like those of an engine. A ValueError is a refusal, and any other exception a crash."""

    def __init__(self, functions: Mapping[str, Callable[..., Any]], timeout: float) -> None:
        for name, function in functions.items():
            if name not in METHODS:
                raise SettingError(f"there is no method {name!r} to audit: use {', '.join(METHODS)}")
            if not callable(function):
                raise SettingError(f"{name} must be a function, not {function!r:.60}")
        self._functions, self._timeout = functions, timeout
        # The first call of each may have to import or compile something.
        self._cold = set(functions)

    def capabilities(self, inputs: Mapping[str, str]) -> Capabilities:
        """An optional parameter is tested when every function that could have it does."""
        omits = {"limit"}
        for name, function in self._functions.items():
            omits.update(optional for optional in METHODS[name][1] if not _has_parameter(function, optional))
        if "apply" in self._functions and not self._explains():
            omits.update(("perfect", "conditions"))
        if "members" not in self._functions:
            omits.remove("limit")
        offer = {"methods": list(self._functions), "inputs": dict(inputs), "omits": list(omits)}
        return capabilities_from_json({"protocol": PROTOCOL_VERSION, **offer})

    def ask(self, cases: Iterable[Case]) -> Generator[tuple[Case, Reply]]:
        hangs = 0
        for case in cases:
            if hangs >= MOST_HANGS:
                raise GaveUp(f"it hung {hangs} times")
            reply = self._reply(case.question.method, case.params)
            hangs += reply.kind == "hang"
            yield case, reply

    def _explains(self) -> bool:
        request = {"graph": {"vertices": [0, 1]}, "operator": {"type": "InsertU", "vertices": [0, 1]}}
        reply = self._reply("apply", request)
        return reply.kind == "result" and isinstance(reply.value, dict) and "perfect" in reply.value

    def _reply(self, method: str, params: dict[str, Any]) -> Reply:
        arguments: list[Any] = [graph_from_json(params[key]) for key in ("graph", "other") if key in params]
        if "operator" in params:
            arguments.append(operator_from_json(params["operator"]))
        options = {key: params[key] for key in METHODS[method][1] if key in params}
        if "require" in options:
            options["require"] = [(a, b) for a, b in options["require"]]
        allowed = self._timeout * (10 if method in self._cold else 1)
        self._cold.discard(method)
        try:
            with _time_limit(allowed):
                value = self._functions[method](*arguments, **options)
                if isinstance(value, Iterable) and method in ("moves", "members"):
                    value = list(islice(value, 2 * MOST_MEMBERS))
        except _Late:
            return Reply("hang", "gave no answer in the time allowed")
        except InvalidOperatorError:
            value = None
        except ValueError as error:
            return Reply("refused", f"{type(error).__name__}: {error}")
        except (KeyboardInterrupt, GeneratorExit):
            raise
        except BaseException as error:
            return Reply("crash", f"raised {type(error).__name__}: {error}")
        return Reply("result", _to_json(method, value))


def _to_json(method: str, value: Any) -> Any:
    """What is not of the right type becomes a string, which the judge reports as malformed."""
    match method, value:
        case "complete" | "extend" | "orient", PDAG():
            return _graph(value)
        case "check" | "equivalent", bool() | np.bool_():
            return {"cpdag" if method == "check" else method: bool(value)}
        case "size", Integral():
            return {"size": int(value)}
        case "moves", list() if all(isinstance(item, Operator) for item in value):
            return moves_result([type(op)(*map(_name, op.vertices)) for op in value])
        case "members", list() if all(isinstance(item, PDAG) for item in value):
            return {"members": list(map(_graph, value)), "truncated": False}
        case "apply", PDAG() | None:
            return {"valid": value is not None, "result": value and _graph(value)}
        case "apply", Explanation():
            verdict = {"valid": value.valid, "perfect": value.perfect, "conditions": dict(value.conditions)}
            return {**verdict, "result": value.result and _graph(value.result)}
    return f"returned {value!r:.200}, which is not what cpdagkit's own function returns"


def _graph(graph: PDAG) -> dict[str, Any]:
    if all(type(vertex) in (str, int) for vertex in graph.vertices):
        return graph_to_json(graph)
    edges = {
        key: [list(map(_name, edge)) for edge in getattr(graph, key)] for key in ("directed", "undirected")
    }
    return {"vertices": list(map(_name, graph.vertices)), **edges}


def _name(vertex: Any) -> str | int:
    """A name that has been through numpy is still the same name."""
    return (
        int(vertex)
        if isinstance(vertex, Integral)
        else str(vertex)
        if isinstance(vertex, str)
        else repr(vertex)
    )


def _has_parameter(function: Callable[..., Any], name: str) -> bool:
    try:
        return name in inspect.signature(function).parameters
    except (TypeError, ValueError):
        return False


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    """Only the main thread can be interrupted, and not on Windows. Elsewhere there is no limit."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return

    def late(*_: object) -> None:
        raise _Late

    start, handler = time.monotonic(), signal.signal(signal.SIGALRM, late)
    left, interval = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if left:
            # The test runner may have a timer of its own.
            signal.setitimer(signal.ITIMER_REAL, max(left - (time.monotonic() - start), 1e-3), interval)
