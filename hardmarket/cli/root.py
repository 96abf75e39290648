"""The command line as a whole: its own options, and every command."""

from typing import Annotated

import typer

from hardmarket.cli.apps import Apps
from hardmarket.discovery import modules_of
from instances.version import VERSION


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
