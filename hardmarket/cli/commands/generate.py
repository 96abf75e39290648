"""`hardmarket generate`."""

from collections.abc import Callable
from typing import Annotated, Any

import typer

from hardmarket.cli.apps import BENCHMARKS, Apps, Certificate, Json, Output, Seed, add_command
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from hardmarket.reports.console import say
from instances.boolean import XorSystem
from instances.documents import header, to_document
from instances.errors import InputError, quoted
from instances.files import write
from instances.jsontext import Document
from instances.matching import MatchingInstance
from reductions.problems import problem_names, source_problem


def generate(
    family: Annotated[
        str | None, typer.Argument(metavar="FAMILY", help="Such as random or planted.")
    ] = None,
    size: Annotated[
        int | None, typer.Option(metavar="N", help="Triplets, vertices, variables or buyers.")
    ] = None,
    seed: Seed = 0,
    parameter: Annotated[
        list[str] | None,
        typer.Option("--parameter", "-p", metavar="NAME=N", help="One of the family's own."),
    ] = None,
    market: Annotated[
        bool, typer.Option("--market", help="Reduce the instance to its market.")
    ] = False,
    certificate: Certificate = None,
    blind: Annotated[
        bool, typer.Option("--blind", help="Keep the optimum, family and seed out of the instance.")
    ] = False,
    list_families: Annotated[
        bool, typer.Option("--list", help="Describe the families and stop.")
    ] = False,
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Generate an instance of a seeded family."""
    from hardmarket import families
    from hardmarket.benchmarking.answers import blinded, planted_certificate, planted_market
    from hardmarket.benchmarking.optima import optimum_fields
    from instances.generators.families import PlantedFamily

    if list_families:
        _list(output, as_json)
        return
    if family is None or size is None:
        raise InputError("generate needs a FAMILY and --size; `generate --list` has the families")
    require_apart({"the instance": output or "-", "the certificate": certificate})
    require_apart({"--json": "-" if as_json else None, "the certificate": certificate})
    parameters = _parameters(parameter or [])
    encode: Callable[[Any], Document] = to_document
    stated: Document = {}
    if certificate is not None or isinstance(families.families().get(family), PlantedFamily):
        planting = families.plant(family, size, seed, **parameters)
        instance = planted_market(planting) if market else planting.instance
        if isinstance(instance, XorSystem):  # all of its equations can hold
            stated = optimum_fields(source_problem("max-3lin"), len(instance.equations))
        if certificate is not None:
            write(planted_certificate(planting, market), certificate)
    else:
        instance = families.generate(family, size, seed, **parameters)
        if family in problem_names() or isinstance(instance, MatchingInstance):
            problem = source_problem(family if family in problem_names() else "matching")
            if market:
                instance = problem.reduction.forward(instance)
            else:
                encode = problem.to_json
    emit(blinded(instance) if blind else encode(instance) | stated, output, as_json)


def _parameters(given: list[str]) -> dict[str, int]:
    parameters: dict[str, int] = {}
    for item in given:
        name, _, number = item.partition("=")
        name = name.strip().replace("-", "_")
        if name in parameters or name in ("family", "size", "seed"):
            raise InputError(f"--parameter: {name} is given twice")
        try:
            parameters[name] = int(number)
        except ValueError:
            raise InputError(f"--parameter: expected NAME=INTEGER, found {quoted(item)}") from None
    return parameters


def _list(output: str | None, as_json: bool) -> None:
    from hardmarket.families import families

    def show() -> None:
        width = max(map(len, families()))
        for it in families().values():
            say(it.name.ljust(width + 1), it.description)
            for name, meaning in it.parameters.items():
                say(" " * (width + 3), f"-p {name}=N: {meaning}")

    rows = [
        {"name": it.name, "description": it.description, "parameters": dict(it.parameters)}
        for it in families().values()
    ]
    emit(header("families") | {"families": rows}, output, as_json, show)


def register(apps: Apps) -> None:
    add_command(
        apps.root,
        "generate",
        generate,
        "generate --list",
        "generate planted --size 108 --seed 1 -o planted.json",
        heading=BENCHMARKS,
    )
