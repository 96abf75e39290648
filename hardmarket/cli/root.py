"""The command line as a whole: its own options, and every command."""

import importlib
from typing import Annotated

import typer

from hardmarket.cli.apps import Apps
from instances.version import VERSION

_COMMANDS = (
    "verify",
    "reduction",
    "prove",
    "synthesize",
    "census",
    "search",
    "draw",
    "solve_hard",
    "solve_linear",
    "check",
    "concave",
    "solve_source",
    "generate",
    "export",
    "suite",
)
"""The modules of `commands/`, in the order of `--help`."""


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
    for name in _COMMANDS:
        importlib.import_module(f"hardmarket.cli.commands.{name}").register(apps)
    return apps.root
