"""`hardmarket export`."""

from typing import Annotated

import typer

from hardmarket.cli.apps import (
    BENCHMARKS,
    Apps,
    Json,
    Output,
    add_command,
    instance_argument,
    output_option,
)
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import complain
from instances.export.formats import export_instance, require_format
from instances.files import blaming, write, write_text
from reductions.problems import source_problem


def export(
    *,
    file: Annotated[str, instance_argument("A market, a matching instance, or one of --problem")],
    to: Annotated[
        str,
        typer.Option(
            metavar="FORMAT",
            help="lp, mps, or mps-min for GLPK and CBC. "
            "For a matching also wcnf, wcnf-2022 (with h lines), cnf or dimacs.",
        ),
    ],
    at_least: Annotated[
        int | None,
        typer.Option(
            metavar="SIZE",
            help="The size of matching that a CNF asks for; by default, the optimum.",
        ),
    ] = None,
    names: Annotated[str | None, output_option(help="Write what each variable means here.")] = None,
    problem: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Export the market that `reduce` makes for this problem."
        ),
    ] = None,
    output: Output = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Write an instance in another solver's format."""
    require_format(to, at_least)
    if as_json and output == "-":
        output = None
    require_apart({"the export": output or "-", "--names": names})
    if file != "-":
        require_apart({"the instance": file, "the export": output})
        require_apart({"the instance": file, "--names": names})
    if as_json:
        require_apart({"--json": "-", "--names": names})
    source = None if problem is None else source_problem(problem)
    instance = reading.instance(file) if source is None else source.read(file, **reading.options())
    with blaming(file):
        instance = instance if source is None else source.reduction.forward(instance)
        result = export_instance(instance, to, at_least)
    if result.warning:
        complain(result.warning)
    if names is not None:
        write(result.names, names)
    if output is not None or not as_json:
        write_text(result.text, output or "-")
    if as_json:
        write(result.names | ({"text": result.text} if output is None else {}), "-")


def register(apps: Apps) -> None:
    add_command(
        apps.root, "export", export, "export market.json --to mps -o market.mps", heading=BENCHMARKS
    )
