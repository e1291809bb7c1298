"""Naming an option as its caller would type it: a flag on the command line, and a keyword in Python."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_AS_FLAGS = ContextVar("as_flags", default=False)


def option(keyword: str, value: object = None, *, flag: str | None = None) -> str:
    """The option for a message. The value True is a switch, and `flag` is for one that has another name.

    >>> option("convention", "pcalg"), option("no_guess", True), option("convention")
    ('convention="pcalg"', 'no_guess=True', 'convention=')
    >>> with naming_flags():
    ...     option("convention", "pcalg"), option("no_guess", True), option("format", flag="--from")
    ('--convention pcalg', '--no-guess', '--from')
    """
    if _AS_FLAGS.get():
        flag = flag or "--" + keyword.replace("_", "-")
        return flag if value is None or value is True else f"{flag} {value}"
    return keyword + "=" + ("" if value is None else f'"{value}"' if isinstance(value, str) else str(value))


def by_caller(*, command_line: str, python: str) -> str:
    """For advice that differs by more than the spelling of an option."""
    return command_line if _AS_FLAGS.get() else python


@contextmanager
def naming_flags() -> Iterator[None]:
    """While a command runs."""
    token = _AS_FLAGS.set(True)
    try:
        yield
    finally:
        _AS_FLAGS.reset(token)
