"""`hardmarket census`."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import CHECKING, FAILED, UNDECIDED, Apps, Json, Output, Seed, add_command
from hardmarket.cli.campaign_options import CampaignOptions
from hardmarket.cli.construction import FourNumbers, parse_gadget
from hardmarket.cli.output import emit
from hardmarket.reports.console import say, table

if TYPE_CHECKING:
    from hardmarket.experiments.census import Census


def census(
    *,
    max_triplets: Annotated[
        int,
        typer.Option(
            metavar="N",
            help="The largest size, from 4 to 20; 16 takes minutes.",
        ),
    ],
    seed: Seed = 0,
    gadget: FourNumbers = None,
    output: Output = None,
    as_json: Json = False,
    running: CampaignOptions,
) -> None:
    """Check the paper's reduction on every connected 3D-2-Matching instance up to a size."""
    from hardmarket.experiments.census import census as run_census
    from hardmarket.settings import Settings

    settings = Settings(seed, gadget=parse_gadget(gadget))
    result = run_census(max_triplets, settings=settings, campaign=running.campaign())
    emit(result.document(), output, as_json, lambda: _show(result))
    if not result.ok:
        raise typer.Exit(FAILED if result.verification.failed or not result.complete else UNDECIDED)


def _show(result: "Census") -> None:
    from hardmarket.reports import terminal

    table(
        ("triplets", "instances", "sets kept apart", "count", "instances by maximum matching"),
        (
            (
                row.triplets,
                row.instances,
                row.kept_apart,
                "complete" if row.complete else "WRONG",
                ", ".join(f"{count} with {size}" for size, count in sorted(row.optima.items())),
            )
            for row in result.sizes
        ),
    )
    say()
    terminal.show(result.verification)
    for claim in result.verification.claims:
        if found := claim.tally.counterexample:
            say(f"{claim.id} fails on", json.dumps({"triplets": found["instance"]["triplets"]}))
    if not result.complete:
        say("But the census is wrong: it does not have the known number of instances.")


def register(apps: Apps) -> None:
    add_command(apps.root, "census", census, "census --max-triplets 8", heading=CHECKING)
