"""`hardmarket prove`."""

from typing import Annotated

import typer

from hardmarket.cli.apps import CHECKING, FAILED, Apps, Json, Output, add_command, output_option
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from hardmarket.cli.report_options import is_latex
from hardmarket.reports.console import complain
from instances.errors import InputError
from instances.files import blaming, write_text


def prove(
    *,
    file: Annotated[
        str,
        typer.Argument(
            metavar="GADGET",
            help="A file; or paper, vertex-cover, max-cut or max-3lin, as shipped.",
        ),
    ],
    report: Annotated[
        str | None, output_option(metavar="FILE.tex", help="Write the table in LaTeX.")
    ] = None,
    lean: Annotated[
        str | None,
        output_option(metavar="FILE.lean", help="Write a proof that `lean FILE.lean` checks."),
    ] = None,
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Prove a gadget's reduction for all instances, by its table."""
    from checkers import gadget_table as checker
    from hardmarket.lean.gadget_file import lean_proof, require_checkable
    from hardmarket.reports import proofs
    from reductions.gadgets import read_gadget

    if report is not None and not is_latex(report):
        raise InputError(f"--report: {report}: expected a name that ends in .tex")
    if lean is not None and not lean.endswith(".lean"):
        raise InputError(f"--lean: {lean}: expected a name that ends in .lean")
    written = {"--output": output, "--report": report, "--lean": lean}
    require_apart({"the gadget": None if file == "-" else file} | written)
    gadget = read_gadget(file)
    with blaming(file):
        if lean is not None:
            require_checkable(gadget)
        proof = checker.prove(gadget)
    emit(proofs.document(proof), output, as_json, lambda: proofs.show(proof))
    if report is not None:
        from hardmarket.reports.latex import latex_report

        try:
            write_text(latex_report(proof), report)
        except InputError as error:  # a failed proof keeps its exit code
            if proof.ok:
                raise
            complain(error)
    if lean is not None:
        if proof.ok:
            write_text(lean_proof(proof), lean)
        else:
            complain(f"{lean} was not written: the gadget fails its table")
    if not proof.ok:
        raise typer.Exit(FAILED)


def register(apps: Apps) -> None:
    add_command(
        apps.root,
        "prove",
        prove,
        "prove max-cut",
        "prove gadget.json --lean Gadget.lean",
        heading=CHECKING,
    )
