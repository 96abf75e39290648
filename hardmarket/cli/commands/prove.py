"""`hardmarket prove`."""

from typing import Annotated

import typer

from hardmarket.cli.apps import FAILED, Apps, Json, Output, add_command
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from instances.files import blaming


def prove(
    *,
    file: Annotated[
        str,
        typer.Argument(
            metavar="GADGET",
            help="A file; or paper, vertex-cover, max-cut or max-3lin, as shipped.",
        ),
    ],
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Prove a gadget's reduction for all instances, by its table."""
    from checkers import gadget as checker
    from hardmarket.reports import proofs
    from reductions.gadgets import read_gadget

    require_apart({"the gadget": None if file == "-" else file, "--output": output})
    gadget = read_gadget(file)
    with blaming(file):
        proof = checker.prove(gadget)
    emit(proofs.document(proof), output, as_json, lambda: proofs.show(proof))
    if not proof.ok:
        raise typer.Exit(FAILED)


def register(apps: Apps) -> None:
    add_command(apps.root, "prove", prove)
