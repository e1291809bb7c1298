"""What commands print. A user's text is never read as markup, and control characters are shown escaped."""

import io
import logging
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice

from cpdagkit._answers import json_text
from cpdagkit.spec import PDAG
from cpdagkit.spec.json_values import graph_to_json

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_NUMBER = re.compile(r"[-+]?[\d,.]+(e[-+]?\d+)?%?|-?")


def print_text(text: str) -> None:
    sys.stdout.write(_harmless(text) + "\n")


def print_graph(graph: PDAG) -> None:
    """The text form, which every command reads back."""
    from cpdagkit._formats import dumps

    print_text(dumps(graph).removesuffix("\n"))


def print_json(value: object) -> None:
    """One JSON value on one line. An iterator among a dict's values is written as a list, bit by bit."""
    sys.stdout.writelines(_json_pieces(value))
    sys.stdout.write("\n")


def print_result(graph: PDAG, as_json: bool) -> None:
    if as_json:
        print_json(graph_to_json(graph))
    else:
        print_graph(graph)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns that never cut a cell short. Columns of numbers align on the right."""
    lines = [[_harmless(str(cell)).replace("\n", r"\n") for cell in row] for row in [header, *rows]]
    columns = list(zip(*lines, strict=True))
    widths = [max(map(_width, column)) for column in columns]
    numeric = [all(map(_NUMBER.fullmatch, column[1:])) for column in columns]
    for line in lines:
        print_text("  ".join(map(_padded, line, widths, numeric)).rstrip())


def print_error(message: str) -> None:
    _print_notice(f"error: {message}")


@contextmanager
def progress(description: str) -> Iterator[Callable[[float, float], None]]:
    """Yield `on_progress(done, total)`, which draws a bar with the time left, but only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import progress as bars
    from rich.console import Console

    with bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        speed_estimate_period=300,
    ) as bar:
        task = bar.add_task(_harmless(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def terminal_session() -> Iterator[None]:
    """While a command runs, notices go to standard error, and no name can fail to encode."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    log, handler = logging.getLogger("cpdagkit"), _Notices()
    level = log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _print_notice(("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage())


def _print_notice(text: str) -> None:
    # A notice that cannot be shown must not change the outcome.
    with suppress(OSError):
        print(_harmless(text), file=sys.stderr, flush=True)


def _json_pieces(value: object) -> Iterator[str]:
    if isinstance(value, Iterator):
        yield "["
        separator = ""
        while batch := list(islice(value, 100)):
            yield separator + json_text(batch)[1:-1]
            separator = ", "
        yield "]"
    elif isinstance(value, dict) and any(isinstance(item, Iterator) for item in value.values()):
        for index, key in enumerate(value):
            yield f"{', ' if index else '{'}{json_text(key)}: "
            yield from _json_pieces(value[key])
        yield "}"
    else:
        yield json_text(value)


def _harmless(text: str) -> str:
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if not unicodedata.combining(c))


def _padded(cell: str, width: int, right: bool) -> str:
    padding = " " * (width - _width(cell))
    return padding + cell if right else cell + padding
