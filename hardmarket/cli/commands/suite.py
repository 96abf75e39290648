"""`hardmarket suite` and `hardmarket score`."""

from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import BAD_INPUT, FAILED, Apps, Json, Output, add_command
from hardmarket.cli.output import emit
from hardmarket.reports.console import complain, say, table
from instances.errors import InputError

if TYPE_CHECKING:
    from hardmarket.benchmarking.scoring import Scorecard


def suite(
    *,
    folder: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Write the instances here."),
    ] = None,
    to: Annotated[
        str, typer.Option(metavar="FORMAT", help="json, mps, lp, wcnf, cnf or dimacs.")
    ] = "json",
    market: Annotated[
        bool, typer.Option("--market", help="Write the markets, as json, mps or lp.")
    ] = False,
    certificates: Annotated[
        bool, typer.Option("--certificates", help="Write each optimum's certificate too.")
    ] = False,
    as_json: Json = False,
) -> None:
    """List the graded suite of hard instances with known optima, or write it out."""
    from hardmarket.benchmarking.suite import manifest, read_suite, write_suite

    if folder in ("", "-") or (folder is None and (to != "json" or market or certificates)):
        raise InputError("the suite is several files: name a folder with -o")
    grades = read_suite()
    files = []
    if folder is not None:
        files = write_suite(grades, folder, to, market=market, certificates=certificates)

    def show() -> None:
        table(
            ("instance", "family", "triplets", "maximum matching", "best revenue"),
            ((it.name, it.family, it.size, it.optimum, it.revenue) for it in grades),
        )
        if files:
            say(f"Wrote {len(files)} files to {folder}.")

    emit(manifest(grades) | {"files": files}, None, as_json, show)


def score(
    *,
    manifest: Annotated[
        str, typer.Argument(metavar="SUITE", help="A folder that `suite` wrote, or its manifest.")
    ],
    folder: Annotated[
        str, typer.Argument(metavar="OUTCOMES", help="A folder of NAME.json or NAME.sol files.")
    ],
    tolerance: Annotated[
        str, typer.Option(metavar="T", help="Accept floats that miss by this much; try 1e-6.")
    ] = "0",
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Check another solver's answers to the suite, and measure them against the optima."""
    from hardmarket.benchmarking import scoring
    from hardmarket.benchmarking.suite import read_suite

    card = scoring.score(read_suite(manifest), folder, tolerance)
    emit(card.document(), output, as_json, lambda: _show(card))
    for row in card.scores:
        if row.status == "unreadable":
            complain(row.note)
    if not card.ok:
        unreadable = any(row.status == "unreadable" for row in card.scores)
        raise typer.Exit(BAD_INPUT if unreadable else FAILED)


def _show(card: "Scorecard") -> None:
    table(
        ("answer", "status", "revenue", "ratio", "854/855", "rounds to"),
        (
            (
                row.file or row.grade.name,
                row.status,
                row.revenue,
                row.ratio,
                row.side,
                None if row.ratio is None else f"{len(row.selected)} of {row.grade.optimum}",
            )
            for row in card.scores
        ),
        None,
    )
    for row in card.scores:
        if row.note and row.status != "unreadable":
            say(f"{row.file}: {row.note}")
    if card.ignored:
        say("Ignored, as named after no instance:", ", ".join(card.ignored))


def register(apps: Apps) -> None:
    add_command(apps.root, "suite", suite)
    add_command(apps.root, "score", score)
