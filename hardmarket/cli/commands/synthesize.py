"""`hardmarket synthesize`."""

import os
from typing import Annotated

import typer

from hardmarket.cli.apps import CHECKING, Apps, Json, Output, TimeLimit, add_command
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from hardmarket.reports.console import paragraph, say, table
from instances.numbers import pretty


def synthesize(
    *,
    problem: Annotated[
        str,
        typer.Argument(
            metavar="PROBLEM",
            help="matching, max-cut or max-3lin; or a gadget file, for its constraint and its gap.",
        ),
    ],
    width: Annotated[int, typer.Option(metavar="N", help="The most goods that a buyer wants.")] = 4,
    time_limit: TimeLimit = None,
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Find the gadget with the lowest threshold, by linear programming."""
    from hardmarket.experiments import synthesis
    from hardmarket.reports.proofs import verdict
    from instances.gadget import SOURCES
    from reductions.gadgets import read_gadget

    is_file = problem not in SOURCES and os.path.exists(problem)
    require_apart({"the gadget": problem if is_file else None, "--output": output})
    found = synthesis.synthesize(read_gadget(problem) if is_file else problem, width, time_limit)

    def show() -> None:
        owners = (("owner", it, good) for good, it in found.gadget.owners.items() if it)
        buyers = (("shared", budget, " ".join(goods)) for budget, goods in found.gadget.buyers)
        table(("buyer", "budget", "goods"), [*owners, *buyers], None)
        say()
        better = "lower threshold" if found.optimal else f"threshold below {pretty(found.bound)}"
        best = f"By an exact dual solution, there is no {better} among the {found.searched}."
        for line in (*verdict(found.proof), best):
            paragraph(line)

    emit(found.document(), output, as_json, show)


def register(apps: Apps) -> None:
    add_command(
        apps.root, "synthesize", synthesize, "synthesize max-cut -o gadget.json", heading=CHECKING
    )
