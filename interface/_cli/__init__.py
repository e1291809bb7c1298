"""The command line: the table of commands, and the one place where errors become exit statuses."""

import os
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from cpdagkit._cli.output import print_error, print_text, terminal_session
from cpdagkit._cli.reader import with_reading_options
from cpdagkit.spec import GraphError
from cpdagkit.support.options import naming_flags

# Each command is the function of the same name in the module given, which is imported only when needed.
COMMANDS = {
    "complete": "classes",
    "extend": "graphs",
    "orient": "graphs",
    "extensions": "graphs",
    "check": "classes",
    "equivalent": "classes",
    "compare": "compare",
    "separated": "separated",
    "moves": "operators",
    "apply": "operators",
    "size": "members",
    "members": "members",
    "convert": "convert",
    "draw": "draw",
    "sample": "sample",
    "reproduce": "reproduce",
    "verify": "verify",
    "prove": "prove",
    "audit": "audit",
    "vectors": "vectors",
    "serve": "serve",
}

BAD_INPUT, INTERNAL_FAULT, INTERRUPTED, CLOSED_PIPE = 2, 70, 130, 141


class _Commands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            # typer suggests a near miss from the commands that it holds.
            self.commands = {name: self.get_command(ctx, name) for name in COMMANDS}
            return None
        single = typer.Typer(add_completion=False, rich_markup_mode=None)
        command = getattr(import_module(f"{__name__}.{COMMANDS[cmd_name]}"), cmd_name)
        single.command(cmd_name)(with_reading_options(command))
        return typer.main.get_command(single)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # --help and --version print from here.
        with _exit_statuses():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with terminal_session(), naming_flags(), _exit_statuses():
            return super().invoke(ctx)


@contextmanager
def _exit_statuses() -> Iterator[None]:
    try:
        try:
            yield
        except typer.Exit:
            sys.stdout.flush()
            raise
        sys.stdout.flush()
    except BrokenPipeError:
        _discard_output()
        raise typer.Exit(CLOSED_PIPE) from None
    except (GraphError, OSError, MemoryError) as error:
        print_error(_message(error))
        raise typer.Exit(BAD_INPUT) from None


def _message(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory: try a smaller input"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror if error.filename is None else f"{error.filename}: {error.strerror}"
    return str(error)


def _discard_output() -> None:
    """Python flushes standard output as it ends, and would complain about what cannot be written."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _print_version(wanted: bool) -> None:
    if wanted:
        from cpdagkit import __version__

        print_text(f"cpdagkit {__version__}")
        raise typer.Exit


# Plain help and plain usage errors: rich would read brackets in a user's text as markup.
app = typer.Typer(
    cls=_Commands,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


@app.callback()
def _cpdagkit(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Specified and verified operators and samplers on Markov equivalence classes of DAGs.

    Exit status: 0 done or yes, 1 no, 2 bad input, 130 interrupted.

    \b
    Example:
      cpdagkit complete "a->b, c->b, b->d"
    """


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit with its status."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    try:
        app(args=arguments, prog_name="cpdagkit")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception:
        # Python's own status for this is 1, which scripts would read as the answer no.
        traceback.print_exc()
        print_error("this is a fault in cpdagkit: please report it with the command and the lines above")
        sys.exit(INTERNAL_FAULT)
    finally:
        try:
            sys.stdout.flush()
        except OSError:
            _discard_output()
