"""The tree of commands, and the options that they share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from typing import Annotated, Any

import typer

FAILED, BAD_INPUT, UNDECIDED = 1, 2, 3

Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Output = Annotated[
    str | None, typer.Option("--output", "-o", metavar="FILE", help="Write the result here.")
]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Stop after this long, with exit code 3.")
]
Certificate = Annotated[
    str | None, typer.Option(metavar="FILE", help="Write a proof for `check certificate` here.")
]
MarketFile = Annotated[str, typer.Argument(metavar="MARKET", help="A market; - is standard input.")]
MatchingFile = Annotated[
    str, typer.Argument(metavar="MATCHING", help="A matching instance; - is standard input.")
]


@dataclass(frozen=True)
class OptionGroup:
    """A dataclass of options. A command's parameter of such a type stands for all its fields."""


def _group(help: str) -> typer.Typer:
    return typer.Typer(
        help=help,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )


class Apps:
    """`hardmarket` itself, and its `solve` and `check` groups."""

    def __init__(self) -> None:
        self.root = _group(
            "Verify hardness reductions and revenue guarantees for autobidding markets.\n\n"
            "Exit codes: 0 fine, 1 a check failed, 2 bad input or usage, 3 undecided."
        )
        self.solve = _group("Compute an optimum or an equilibrium. Every answer is checked.")
        self.check = _group("Judge an answer or a certificate, with no solver.")
        self.root.add_typer(self.solve, name="solve")
        self.root.add_typer(self.check, name="check")


def add_command(app: typer.Typer, name: str, function: Callable[..., None]) -> None:
    """Register a command, spelling out its option groups."""
    parameters, groups = [], {}
    for parameter in inspect.signature(function).parameters.values():
        kind = parameter.annotation
        if isinstance(kind, type) and issubclass(kind, OptionGroup):
            groups[parameter.name] = kind
        else:
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))
    parameters += [
        inspect.Parameter(
            it.name, inspect.Parameter.KEYWORD_ONLY, default=it.default, annotation=it.type
        )
        for kind in groups.values()
        for it in fields(kind)
    ]

    @wraps(function)
    def command(**arguments: Any) -> None:
        for group, kind in groups.items():
            arguments[group] = kind(**{it.name: arguments.pop(it.name) for it in fields(kind)})
        function(**arguments)

    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {it.name: it.annotation for it in parameters}
    app.command(name)(command)
