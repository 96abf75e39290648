"""`hardmarket verify`."""

from typing import Annotated

import typer

from hardmarket.cli.apps import FAILED, UNDECIDED, Apps, Json, Output, Seed, add_command
from hardmarket.cli.campaign_options import CampaignOptions
from hardmarket.cli.gadget_option import GadgetOption, parse_gadget
from hardmarket.cli.output import complain, emit
from hardmarket.cli.reading import Reading
from instances.errors import InputError

ORDER = 0


def verify(
    *,
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE]...", help="Matching instances or markets.")
    ] = None,
    claim: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Run only this claim; may be repeated.")
    ] = None,
    list_claims: Annotated[bool, typer.Option("--list", help="List the claims and stop.")] = False,
    seed: Seed = 0,
    profile: Annotated[
        str, typer.Option(metavar="NAME", help="default, or thorough for more and larger cases.")
    ] = "default",
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="For each solve; on files, 60 by default."),
    ] = None,
    gadget: GadgetOption = None,
    save: Annotated[
        str | None,
        typer.Option(
            metavar="FOLDER",
            help="Save every counterexample here, not just unexpected ones in counterexamples/.",
        ),
    ] = None,
    output: Output = None,
    as_json: Json = False,
    running: CampaignOptions,
    reading: Reading,
) -> None:
    """Run the paper's claims: all of them, or those that speak of the given files."""
    from hardmarket import verification
    from hardmarket.claims.settings import Settings
    from hardmarket.cli import verdicts
    from hardmarket.counterexamples import save_counterexamples

    if list_claims:
        emit(verdicts.listing(), output, as_json, verdicts.show_listing)
        return
    settings = Settings(seed, profile, time_limit, parse_gadget(gadget))
    instances = {name: it for path in files or () for name, it in reading.instances(path).items()}
    result = verification.verify(
        instances if files else None, claims=claim, settings=settings, campaign=running.campaign()
    )
    try:
        save_counterexamples(result, save or "counterexamples", expected_too=save is not None)
    except InputError as error:  # the verdicts matter more than the files
        complain(f"counterexamples were not saved: {error}")
    emit(result.document(), output, as_json, lambda: verdicts.show(result))
    if not result.ok:
        raise typer.Exit(FAILED if result.failed else UNDECIDED)


def register(apps: Apps) -> None:
    add_command(apps.root, "verify", verify)
