"""`hardmarket suite` and `hardmarket score`."""

from dataclasses import replace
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
from hardmarket.cli.construction import Construction
from hardmarket.cli.output import emit
from hardmarket.reports.console import complain, say, table
from instances.errors import InputError
from reductions.reduction import Unstated

if TYPE_CHECKING:
    from hardmarket.benchmarking.images import PlantedImage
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
    target: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Reduce it to qubo, max-cut, mip, max-sat, sat or so."),
    ] = None,
    reduction: Annotated[
        str | None,
        typer.Option(metavar="FILE.py:NAME", help="Reduce it by this Reduction of your own."),
    ] = None,
    folder: Annotated[
        str | None,
        output_option("--output", "-o", metavar="FOLDER", help="Write the instances here."),
    ] = None,
    to: Annotated[
        str,
        typer.Option(
            metavar="FORMAT",
            help="json, a format of `export`, or for a target lp, mps, opb, qubo, cnf or wcnf.",
        ),
    ] = "json",
    market: Annotated[
        bool, typer.Option("--market", help="Write the matchings' markets instead.")
    ] = False,
    certificates: Annotated[
        bool, typer.Option("--certificates", help="Write each optimum's certificate too.")
    ] = False,
    solutions: Annotated[
        bool, typer.Option("--solutions", help="Write an optimal solution of each image too.")
    ] = False,
    as_json: Json = False,
) -> None:
    """List a graded suite of hard instances with known optima, or write it out."""
    from hardmarket.benchmarking.suite import manifest, read_suite, require_options, write_suite

    if folder in ("", "-") or (
        folder is None and (to != "json" or market or certificates or solutions)
    ):
        raise InputError("the suite is several files: name a folder with -o")
    of_images = reduction is not None or target not in (None, "rmfup")
    require_options(of_images, market, certificates, solutions)
    if of_images:
        _images(_planted_images(problem, target, reduction), folder, to, solutions, as_json)
        return
    market |= target == "rmfup"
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


def _planted_images(
    problem: str | None, target: str | None, spec: str | None
) -> "list[PlantedImage]":
    from hardmarket.benchmarking.images import planted_images, suite_problem
    from hardmarket.benchmarking.suite import read_suite
    from reductions.routes import shipped_reduction

    with Construction(target=target, reduction=spec).settings() as settings:
        if (own := settings.reduction) is None:
            grades = read_suite(problem=problem, extended=True)
            return planted_images(grades, shipped_reduction(grades[0].problem, str(target)))
        if problem is not None and isinstance(own.problem, Unstated):
            own = replace(own, problem=problem)
        own = replace(settings, reduction=own).tested.declared  # which must end at the target
        return planted_images(read_suite(problem=problem or suite_problem(own), extended=True), own)


def _images(
    images: "list[PlantedImage]", folder: str | None, to: str, solutions: bool, as_json: bool
) -> None:
    from hardmarket.benchmarking.images import as_written, image_files, image_manifest
    from hardmarket.benchmarking.suite import write_files

    files = [] if folder is None else write_files(image_files(images, to, solutions), folder)
    target = images[0].target

    def show() -> None:
        kind = target.instance_kind
        table(
            ("instance", kind.unit, "answer" if target.is_decision else "optimum"),
            (
                (it.grade.name, kind.size(it.instance), "yes" if target.is_decision else it.optimum)
                for it in images
            ),
        )
        if files:
            say(f"Wrote {len(files)} files to {folder}.")

    listed = image_manifest([as_written(it, to) for it in images], to)
    emit(listed | {"files": files}, None, as_json, show)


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
    of_markets = [row for row in card.scores if row.grade.image is None]
    if len(of_markets) < len(card.scores):
        table(
            ("answer", "status", "value", "optimum", "ratio"),
            (
                (row.file or row.grade.name, row.status, row.value, image.optimum, row.ratio)
                for row in card.scores
                if (image := row.grade.image) is not None
            ),
            None,
        )
    for threshold in dict.fromkeys(row.threshold for row in of_markets):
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
                for row in of_markets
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
    add_command(
        apps.root,
        "suite",
        suite,
        "suite --market --to mps -o suite",
        "suite --problem max-3lin --target qubo --to qubo -o qubos",
        heading=BENCHMARKS,
    )
    add_command(
        apps.root,
        "score",
        score,
        "score suite answers --tolerance 1e-6",
        "score --algorithm rule.py:prices",
        heading=BENCHMARKS,
    )
