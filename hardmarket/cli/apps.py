"""The tree of commands, and the options that they share."""

import inspect
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, fields
from functools import wraps
from typing import Annotated, Any, ClassVar, get_args

import typer

from hardmarket.cli.help import Command, Group

FAILED, BAD_INPUT, UNDECIDED = 1, 2, 3

OUTPUT = "Output"
CHECKING, SOLVING, BENCHMARKS = "Check reductions and theorems", "Solve", "Make benchmarks"
MARKETS, PROBLEMS = "Markets", "Other problems"
"""Headings in `--help`: of options, of commands, and of the commands under `solve`."""


def instance_argument(kind: str) -> Any:
    """The file that a command works on, which has one name in every command."""
    return typer.Argument(metavar="INSTANCE", help=f"{kind}; - is standard input.")


def output_option(*flags: str, metavar: str | None = "FILE", help: str) -> Any:
    """An option that says what is printed or written."""
    return typer.Option(*flags, metavar=metavar, help=help, rich_help_panel=OUTPUT)


Json = Annotated[
    bool, output_option("--json", metavar=None, help="Print one JSON document and nothing else.")
]
Output = Annotated[str | None, output_option("--output", "-o", help="Write the result here.")]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")]
TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Stop after this long, with exit code 3.")
]
Certificate = Annotated[
    str | None, output_option(help="Write a proof for `check certificate` here.")
]
MarketFile = Annotated[str, instance_argument("A market")]
MatchingFile = Annotated[str, instance_argument("A matching instance")]


@dataclass(frozen=True)
class OptionGroup:
    """A dataclass of options. A command's parameter of such a type stands for all its fields."""

    heading: ClassVar[str]
    """What `--help` lists them under."""


def _group(help: str) -> typer.Typer:
    return typer.Typer(
        cls=Group,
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
            "Check reductions between problems, and solve and verify autobidding markets. "
            "`hardmarket COMMAND --help` has examples.\n\n"
            "Exit codes: 0 fine, 1 a check failed, 2 bad input or usage, 3 undecided, "
            "4 an error of ours."
        )
        self.solve = _group("Compute an optimum or an equilibrium. Every answer is checked.")
        self.check = _group("Judge an answer or a certificate, with no solver.")
        self.root.add_typer(self.solve, name="solve", rich_help_panel=SOLVING)
        self.root.add_typer(self.check, name="check", rich_help_panel=SOLVING)


def add_command(
    app: typer.Typer,
    name: str,
    function: Callable[..., None],
    *examples: str,
    heading: str | None = None,
) -> None:
    """Register a command, spelling out its option groups. An example leaves out `hardmarket`."""
    parameters, groups = [], {}
    for parameter in inspect.signature(function).parameters.values():
        kind = parameter.annotation
        if isinstance(kind, type) and issubclass(kind, OptionGroup):
            groups[parameter.name] = kind
        else:
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))
    parameters += [
        inspect.Parameter(
            it.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=it.default,
            annotation=_under(kind.heading, it.type),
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
    epilog = "\n".join(f"hardmarket {it}" for it in examples)
    app.command(name, cls=Command, epilog=epilog, rich_help_panel=heading)(command)


def _under(heading: str, annotation: Any) -> Any:
    kind, option = get_args(annotation)
    option = copy(option)
    option.rich_help_panel = heading
    return Annotated[kind, option]
