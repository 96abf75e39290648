"""The layout of `--help`: entries under headings, whole descriptions, and examples.

An entry's heading is its `rich_help_panel`. Contexts and formatters are `Any`, since newer releases
of typer have a private copy of click, and older ones use click itself.
"""

import inspect
from collections.abc import Iterable
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup

Row = tuple[str, str]


class Command(TyperCommand):
    """A command whose epilog has an example on each line."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(_name(it) for it in self.params if isinstance(it, TyperArgument))]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        rows = []
        for it in self.get_params(ctx):
            if isinstance(it, TyperArgument):
                rows.append(("Arguments", (_name(it), it.help or "")))
            elif row := it.get_help_record(ctx):
                rows.append((_heading(it, "Options"), row))
        _write(formatter, sorted(rows, key=lambda it: (it[0] != "Arguments", it[0] != "Options")))

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        super().format_help_text(ctx, formatter)
        examples = (self.epilog or "").splitlines()
        with formatter.section("Examples" if len(examples) > 1 else "Example"):
            for line in examples:  # not wrapped, so that each can be copied
                formatter.write(f"  {line}\n")

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        """The examples come before the options instead."""


class Group(TyperGroup):
    """A list of commands, each with the whole first paragraph of its help."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        rows = [
            (_heading(it, "Commands"), (name, inspect.cleandoc(it.help or "").split("\n\n")[0]))
            for name, it in self.commands.items()
        ]
        _write(formatter, rows)


def _name(argument: TyperArgument) -> str:
    name = argument.metavar if argument.required else f"[{argument.metavar}]"
    return f"{name}..." if argument.nargs == -1 else f"{name}"


def _heading(entry: object, default: str) -> str:
    heading = getattr(entry, "rich_help_panel", None)
    return heading if isinstance(heading, str) else default


def _write(formatter: Any, rows: Iterable[tuple[str, Row]]) -> None:
    sections: dict[str, list[Row]] = {}
    for heading, row in rows:
        sections.setdefault(heading, []).append(row)
    for heading, section in sections.items():
        with formatter.section(heading):
            formatter.write_dl(section)
