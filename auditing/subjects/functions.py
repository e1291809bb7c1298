"""Python functions in this process, as the subject of an audit."""

import inspect
import traceback
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any

from cpdagkit.auditing.cases.capabilities import Capabilities, capabilities_from_json
from cpdagkit.auditing.cases.questions import Case, literal
from cpdagkit.auditing.subjects.alarm import Alarm, Late
from cpdagkit.auditing.subjects.calls import LISTING, arguments_of, result_of
from cpdagkit.auditing.subjects.forms import Form
from cpdagkit.auditing.subjects.patience import Patience
from cpdagkit.auditing.subjects.subject import MOST_HANGS, Flaw, GaveUp, Reply
from cpdagkit.spec import CycleError, GraphError, InvalidOperatorError, SettingError
from cpdagkit.spec.protocol import METHODS, OMITTABLE, OPT_IN_PARAMETERS, PROTOCOL_VERSION

# What a wrapper calls to turn its own answer into a PDAG, by module and name.
_BUILDERS = {
    ("cpdagkit.spec.graphs", "__init__"),
    ("cpdagkit._memory.matrices", "from_matrix"),
    ("cpdagkit._memory.networks", "from_networkx"),
    ("cpdagkit._memory.networks", "from_pgmpy"),
    ("cpdagkit._memory.causal_learn", "from_causallearn"),
}
_EMPTY = {"vertices": [0, 1], "directed": [], "undirected": []}
# A function may return all that cpdagkit's own does, or only the gist. One easy request shows which.
_PROBES: dict[str, tuple[dict[str, Any], set[str]]] = {
    "apply": ({"operator": {"type": "InsertU", "vertices": [0, 1]}}, {"perfect", "conditions"}),
    "ges_apply": ({"operator": {"type": "Insert", "vertices": [0, 1], "set": []}}, {"conditions"}),
    "compare": ({"other": _EMPTY}, {"differences", "adjacencies", "arrows"}),
}


class Functions:
    """They are called like those of an engine. A ValueError is a refusal, and any other exception a crash."""

    def __init__(self, functions: Mapping[str, Callable[..., Any]], patience: Patience, form: Form) -> None:
        for name, function in functions.items():
            if name not in METHODS:
                raise SettingError(f"there is no method {name!r} to audit: use {', '.join(METHODS)}")
            if not callable(function):
                raise SettingError(f"{name} must be a function, not {function!r:.60}")
        self._functions, self._patience, self._form = functions, patience, form
        self.alarm = Alarm()
        # The first call of each may have to import or compile something.
        self._cold = set(functions)

    def capabilities(
        self, inputs: Mapping[str, str], omits: Sequence[str] = (), parameters: Sequence[str] = ()
    ) -> Capabilities:
        """An optional parameter is tested when every function that could have it does.

        Those in `OPT_IN_PARAMETERS` must also be asked for, so that an old gate keeps its cases.
        """
        for key in parameters:
            if key not in OPT_IN_PARAMETERS:
                raise SettingError(
                    f"parameters= lists some of {', '.join(OPT_IN_PARAMETERS)}, not {key!r:.60}"
                )
            if "orient" not in self._functions:
                raise SettingError(f"{key} is a parameter of orient: give a function for it with orient=")
        lacking = [*omits, "limit", "path"]
        for name, function in self._functions.items():
            keywords = set(METHODS[name][1]).intersection(OMITTABLE.get(name, ()))
            lacking += [key for key in keywords if not _has_parameter(function, key)]
            lacking += self._left_out(name) if name in _PROBES else ()
        offer = {"methods": list(self._functions), "inputs": dict(inputs), "parameters": list(parameters)}
        return capabilities_from_json({"protocol": PROTOCOL_VERSION, **offer, "omits": lacking})

    def how_to_say(self, method: str, kind: str) -> str:
        return f'inputs={{"{method}": "{kind}"}}'

    def ask(self, cases: Iterable[Case]) -> Generator[tuple[Case, Reply]]:
        hangs = 0
        for case in cases:
            if hangs >= MOST_HANGS:
                raise GaveUp(f"it hung {hangs} times")
            reply = self._patience.ask(case, partial(self._reply, case))
            hangs += reply.kind == "hang"
            yield case, reply

    def _left_out(self, method: str) -> set[str]:
        params, keys = _PROBES[method]
        reply = self._reply(literal(method, {"graph": _EMPTY, **params}), self._patience.timeout)
        return keys - reply.value.keys() if reply.kind == "result" else keys

    def _reply(self, case: Case, timeout: float) -> Reply:
        method = case.question.method
        arguments, options = arguments_of(method, case.params, self._form)
        allowed = self._patience.within_budget(self._patience.start if method in self._cold else timeout)
        self._cold.discard(method)

        def call() -> Any:
            value = self._functions[method](*arguments, **options)
            is_listed = method in LISTING and isinstance(value, Iterable)
            return list(islice(value, LISTING[method])) if is_listed else value

        try:
            value = self.alarm.call_within(allowed, call)
        except Late:
            # It may be the budget that has run out, and not the timeout.
            self._patience.within_budget()
            return Reply("hang", "gave no answer in the time allowed")
        except InvalidOperatorError:
            value = None
        except ValueError as error:
            return _refusal(case, error)
        except (KeyboardInterrupt, GeneratorExit):
            raise
        except BaseException as error:
            return Reply("crash", f"raised {type(error).__name__}: {error}")
        try:
            return Reply("result", result_of(method, value, case.params, self._form))
        except Flaw as flaw:
            return Reply("flawed", flaw)


def _refusal(case: Case, error: ValueError) -> Reply:
    """If a wrapper cannot make a PDAG of its answer to valid input, that answer is at fault."""
    said = f"{type(error).__name__}: {error}"
    if case.question.valid and isinstance(error, GraphError) and _first_call_to_us(error) in _BUILDERS:
        symptom = "directed-cycle" if isinstance(error, CycleError) else "malformed"
        return Reply("flawed", Flaw(symptom, "no PDAG could be made of the answer", said, raised=True))
    return Reply("refused", said)


def _first_call_to_us(error: Exception) -> tuple[str, str] | None:
    for frame, _ in traceback.walk_tb(error.__traceback__):
        module = str(frame.f_globals.get("__name__"))
        if module.startswith("cpdagkit.") and not module.startswith("cpdagkit.auditing."):
            return module, frame.f_code.co_name
    return None


def _has_parameter(function: Callable[..., Any], name: str) -> bool:
    try:
        return name in inspect.signature(function).parameters
    except (TypeError, ValueError):
        return False
