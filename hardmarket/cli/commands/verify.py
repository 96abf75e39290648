"""`hardmarket verify`."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import (
    BAD_INPUT,
    CHECKING,
    FAILED,
    UNDECIDED,
    Apps,
    Json,
    Output,
    Seed,
    add_command,
    output_option,
)
from hardmarket.cli.campaign_options import CampaignOptions
from hardmarket.cli.construction import Construction
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from hardmarket.cli.report_options import Reports
from hardmarket.reports.console import complain
from instances.errors import InputError
from instances.readers.request import PartlyRefused

if TYPE_CHECKING:
    from hardmarket.runs.results import Verification
    from hardmarket.settings import Settings

_SAVED = "counterexamples"


def verify(
    *,
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="INSTANCE", help="Run on these files, in place of generated cases."),
    ] = None,
    claim: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Run only this claim; may be repeated.")
    ] = None,
    list_claims: Annotated[bool, typer.Option("--list", help="List the claims and stop.")] = False,
    seed: Seed = 0,
    profile: Annotated[
        str, typer.Option(metavar="NAME", help="default, or thorough for more and larger cases.")
    ] = "default",
    cases: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="For a reduction, draw this many instances after the fixed ones. By default up "
            "to about 3,000, and fewer if the images are large.",
        ),
    ] = None,
    strict: Annotated[
        bool,
        typer.Option("--strict", help="Refute even on a trait, such as negative weights."),
    ] = False,
    allow_few: Annotated[
        bool, typer.Option("--allow-few", help="Accept a run that decided too few instances.")
    ] = False,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="The limit for each solve, and for each call of your code. By default a solve "
            "of a given file has 60 seconds, and a call has 20.",
        ),
    ] = None,
    save: Annotated[
        str | None,
        output_option(
            metavar="FOLDER",
            help="Save every counterexample here. By default only the unexpected ones are "
            "saved, in counterexamples/.",
        ),
    ] = None,
    lean: Annotated[
        bool, typer.Option("--lean", help="Run Lean too, and report the claims that it proves.")
    ] = False,
    verbose: Annotated[
        bool, output_option("--verbose", "-v", metavar=None, help="Show each claim's counts.")
    ] = False,
    output: Output = None,
    as_json: Json = False,
    construction: Construction,
    reports: Reports,
    running: CampaignOptions,
    reading: Reading,
) -> None:
    """Check a reduction of yours or a shipped one, or by default the paper's claims."""
    from hardmarket import catalogue
    from hardmarket.lean.evidence import require_lean, with_theorems
    from hardmarket.reports import terminal
    from hardmarket.runs.counterexamples import save_counterexamples

    written = reports.paths() | {"--output": output, "--journal": running.journal}
    require_apart(written | {"--json": "-" if as_json and output != "-" else None})
    for path in filter(lambda path: path != "-", [*(files or ()), construction.file]):
        require_apart({"an input": path} | written)
    search = {"cases": cases, "strict": strict, "allow_few": allow_few}
    with construction.settings(
        seed=seed, profile=profile, time_limit=time_limit, **search
    ) as settings:
        if list_claims:
            listing = terminal.listing(settings)
            emit(listing, output, as_json, lambda: terminal.show_listing(listing))
            return
        if lean:
            require_lean(settings)
        read, options = settings.tested.source.read_all, reading.options()
        with _refusals() as refused:
            given = {name: it for path in files or () for name, it in read(path, **options).items()}
        result = None if files or running.journal else _replayed(save or _SAVED, claim, settings)
        if result is None or not result.failed:
            replayed = 0 if result is None else result.replayed
            result = catalogue.verify(
                given if files else None,
                claims=claim,
                settings=settings,
                campaign=running.campaign(),
            )
            result = replace(result, replayed=replayed)
    result = replace(with_theorems(result) if lean else result, refused=tuple(refused))
    for warning in result.warnings:
        complain(f"warning: {warning}")
    try:
        save_counterexamples(result, save or _SAVED, expected_too=save is not None)
    except InputError as error:  # the verdicts matter more than the files
        complain(f"counterexamples were not saved: {error}")
    complete, quiet = reports.write(result), "-" in reports.paths().values()
    emit(
        result.document(),
        output,
        as_json,
        lambda: None if quiet else terminal.show(result, verbose),
    )
    if not result.ok:
        if result.shortfall and as_json:
            complain(result.shortfall)
        raise typer.Exit(FAILED if result.failed else BAD_INPUT if refused else UNDECIDED)
    if not complete:
        raise typer.Exit(BAD_INPUT)


def _replayed(folder: str, claims: list[str] | None, settings: "Settings") -> "Verification | None":
    """The run on the saved counterexamples of the reduction's source; None if there are none."""
    from hardmarket import catalogue
    from hardmarket.runs.counterexamples import saved_instances

    if not settings.checks_a_reduction:
        return None
    source, saved = settings.tested.source, {}
    for path, document in saved_instances(folder, source.name, settings.strict).items():
        with suppress(InputError):  # the problem has changed since
            saved[path] = source.from_json(document)
    if not saved:
        return None
    result = catalogue.verify(saved, claims=claims, settings=replace(settings, cases=None))
    return replace(result, replayed=len(saved), instances=(), warnings=())


@contextmanager
def _refusals() -> Iterator[list[str]]:
    """Why parts of files were left out. The warnings are shown as usual."""
    refused: list[str] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            yield refused
    finally:
        for it in caught:
            warnings.showwarning(it.message, it.category, it.filename, it.lineno)
            refused += [str(it.message)] if isinstance(it.message, PartlyRefused) else []


def register(apps: Apps) -> None:
    add_command(
        apps.root,
        "verify",
        verify,
        "verify --reduction mine.py",
        "verify --claim theorem-3",
        "verify market.json --report report.html",
        heading=CHECKING,
    )
