"""The entry point: builds the commands, and turns errors into exit codes."""

import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from exact.errors import SolverError, Undecided
from hardmarket.cli.apps import BAD_INPUT, FAILED, UNDECIDED, Apps
from hardmarket.cli.output import complain
from hardmarket.discovery import modules_of
from instances.errors import InputError
from instances.version import VERSION

_INTERRUPTED, _PIPE_CLOSED = 130, 141


def _print_version(asked: bool) -> None:
    if asked:
        print(f"hardmarket {VERSION}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def build() -> typer.Typer:
    """The whole command line."""
    apps = Apps()
    apps.root.callback()(_options)
    for module in modules_of("hardmarket.cli.commands"):
        module.register(apps)
    return apps.root


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        build()(list(arguments), prog_name="hardmarket")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else FAILED
    except InputError as error:
        complain(error)
        return BAD_INPUT
    except SolverError as error:
        complain(error)
        return UNDECIDED if isinstance(error, Undecided) else FAILED
    return 0


def main() -> None:
    """The `hardmarket` command. A closed pipe and Ctrl-C end it quietly."""
    try:
        code = run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        code = _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = _PIPE_CLOSED
    sys.exit(code)
