"""`hardmarket generate`."""

from typing import Annotated

import typer

from hardmarket.cli.apps import Apps, Json, Output, Seed, add_command
from hardmarket.cli.output import emit
from instances.documents import to_document
from instances.matching import MatchingInstance
from reductions.gadget import PAPER_GADGET

ORDER = 10


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="Such as random.")],
    size: Annotated[int, typer.Option(help="The number of triplets, or of buyers.")],
    seed: Seed = 0,
    market: Annotated[
        bool, typer.Option("--market", help="Reduce a matching to its market.")
    ] = False,
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Generate an instance of a seeded family."""
    from hardmarket.families import catalogue

    instance = catalogue.generate(family, size, seed)
    if market and isinstance(instance, MatchingInstance):
        instance = PAPER_GADGET.market(instance)
    emit(to_document(instance), output, as_json)


def register(apps: Apps) -> None:
    add_command(apps.root, "generate", generate)
