"""`hardmarket suite` and `hardmarket score`."""

from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import (
    BAD_INPUT,
    BENCHMARKS,
    FAILED,
    UNDECIDED,
    Apps,
    Json,
    Output,
    add_command,
    output_option,
)
from hardmarket.cli.output import emit
from hardmarket.reports.console import complain, say, table
from instances.errors import InputError

if TYPE_CHECKING:
    from hardmarket.benchmarking.scores import Scorecard

SuiteProblem = Annotated[
    str | None,
    typer.Option(
        "--problem", metavar="NAME", help="The suite: matching (the default), or max-3lin."
    ),
]


def suite(
    *,
    problem: SuiteProblem = None,
    folder: Annotated[
        str | None,
        output_option("--output", "-o", metavar="FOLDER", help="Write the instances here."),
    ] = None,
    to: Annotated[
        str, typer.Option(metavar="FORMAT", help="json, or a format of `export`.")
    ] = "json",
    market: Annotated[
        bool, typer.Option("--market", help="Write the matchings' markets instead.")
    ] = False,
    certificates: Annotated[
        bool, typer.Option("--certificates", help="Write each optimum's certificate too.")
    ] = False,
    as_json: Json = False,
) -> None:
    """List a graded suite of hard instances with known optima, or write it out."""
    from hardmarket.benchmarking.suite import manifest, read_suite, write_suite

    if folder in ("", "-") or (folder is None and (to != "json" or market or certificates)):
        raise InputError("the suite is several files: name a folder with -o")
    grades = read_suite(problem=problem)
    files = []
    if folder is not None:
        files = write_suite(grades, folder, to, market=market, certificates=certificates)

    def show() -> None:
        sizes = (
            ("variables", "equations")
            if problem == "max-3lin"
            else ("triplets", "maximum matching")
        )
        table(
            ("instance", "family", *sizes, "best revenue"),
            ((it.name, it.family, it.size, it.optimum, it.revenue) for it in grades),
        )
        if files:
            say(f"Wrote {len(files)} files to {folder}.")
        elif problem is None:
            say("--problem max-3lin gives a second suite: the markets of XOR systems.")

    emit(manifest(grades) | {"files": files}, None, as_json, show)


def score(
    *,
    manifest: Annotated[
        str | None,
        typer.Argument(metavar="SUITE", help="A folder that `suite` wrote, or its manifest."),
    ] = None,
    folder: Annotated[
        str | None,
        typer.Argument(metavar="OUTCOMES", help="A folder of NAME.json or NAME.sol files."),
    ] = None,
    algorithm: Annotated[
        str | None,
        typer.Option(
            metavar="FILE.py:NAME",
            help="In place of OUTCOMES, run this function from a market to prices or an Outcome. "
            "SUITE is then optional.",
        ),
    ] = None,
    problem: SuiteProblem = None,
    tolerance: Annotated[
        str, typer.Option(metavar="T", help="Accept floats that miss by this much; try 1e-6.")
    ] = "0",
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For each call of --algorithm.")
    ] = None,
    output: Output = None,
    as_json: Json = False,
) -> None:
    """Check a solver's or a pricing rule's answers to a suite, and measure them by the optima."""
    from hardmarket.benchmarking import scoring
    from hardmarket.benchmarking.suite import read_suite
    from reductions.usercode.containment import contained_algorithm

    if algorithm is None and folder is not None:
        card = scoring.score(read_suite(manifest, problem), folder, tolerance)
    elif algorithm is not None and folder is None:
        grades = read_suite(manifest, problem)
        with contained_algorithm(algorithm, time_limit) as (function, _):
            card = scoring.score_algorithm(grades, function, tolerance)
    else:
        raise InputError("score needs SUITE and OUTCOMES, or else --algorithm without OUTCOMES")
    emit(card.document(), output, as_json, lambda: _show(card))
    for row in card.scores:
        if row.status == "unreadable":
            complain(row.note)
    if not card.ok:
        unreadable = any(row.status == "unreadable" for row in card.scores)
        late = all(row.status in ("scored", "late") for row in card.scores)
        raise typer.Exit(BAD_INPUT if unreadable else UNDECIDED if late else FAILED)


def _show(card: "Scorecard") -> None:
    for threshold in dict.fromkeys(row.threshold for row in card.scores):
        table(
            ("answer", "status", "revenue", "ratio", str(threshold), "rounds to"),
            (
                (
                    row.file or row.grade.name,
                    row.status,
                    row.revenue,
                    row.ratio,
                    row.side,
                    None if row.value is None else f"{row.value} of {row.grade.optimum}",
                )
                for row in card.scores
                if row.threshold == threshold
            ),
            None,
        )
    for row in card.scores:
        if row.note and row.status != "unreadable":
            say(f"{row.file or row.grade.name}: {row.note}")
    if any(row.assignment for row in card.scores):
        say("The last column counts the equations that hold; --json has the assignments.")
    if card.ignored:
        say("Ignored, as named after no instance:", ", ".join(card.ignored))


def register(apps: Apps) -> None:
    add_command(apps.root, "suite", suite, "suite --market --to mps -o suite", heading=BENCHMARKS)
    add_command(
        apps.root,
        "score",
        score,
        "score suite answers --tolerance 1e-6",
        "score --algorithm rule.py:prices",
        heading=BENCHMARKS,
    )
