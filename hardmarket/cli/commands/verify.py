"""`hardmarket verify`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import (
    BAD_INPUT,
    FAILED,
    UNDECIDED,
    Apps,
    Json,
    OptionGroup,
    Output,
    Seed,
    add_command,
)
from hardmarket.cli.campaign_options import CampaignOptions
from hardmarket.cli.destinations import require_apart
from hardmarket.cli.gadget_option import GadgetOption, ReductionOption, parse_gadget
from hardmarket.cli.output import emit
from hardmarket.cli.reading import Reading
from hardmarket.reports.console import complain
from instances.errors import InputError
from instances.files import write_text

if TYPE_CHECKING:
    from hardmarket.verification.results import Verification


@dataclass(frozen=True)
class Reports(OptionGroup):
    """The other forms in which a verification can be written."""

    report: Annotated[
        str | None, typer.Option(metavar="FILE.html", help="Write one page, with charts.")
    ] = None
    junit: Annotated[str | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None
    markdown: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a summary in Markdown.")
    ] = None

    def paths(self) -> dict[str, str]:
        """The files that were asked for, by option."""
        return {f"--{name}": path for name, path in vars(self).items() if path is not None}

    def write(self, verification: "Verification") -> bool:
        """Write each report. One that fails is complained of, and does not stop the others."""
        from hardmarket.reports.junit import junit_report
        from hardmarket.reports.markdown import markdown_report
        from hardmarket.reports.page import html_report

        forms = {"--report": html_report, "--junit": junit_report, "--markdown": markdown_report}
        written = True
        for option, path in self.paths().items():
            try:
                write_text(forms[option](verification), path)
            except InputError as error:
                complain(error)
                written = False
        return written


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
    reduction: ReductionOption = None,
    save: Annotated[
        str | None,
        typer.Option(
            metavar="FOLDER",
            help="Save every counterexample here, not just unexpected ones in counterexamples/.",
        ),
    ] = None,
    output: Output = None,
    as_json: Json = False,
    reports: Reports,
    running: CampaignOptions,
    reading: Reading,
) -> None:
    """Run the paper's claims, or your own gadget's or reduction's; on given files, if any."""
    from hardmarket.reduction_checks.usercode import load_reduction
    from hardmarket.reports import terminal
    from hardmarket.verification import runner
    from hardmarket.verification.counterexamples import save_counterexamples
    from hardmarket.verification.settings import Settings

    own = None if reduction is None else load_reduction(reduction)
    settings = Settings(seed, profile, time_limit, parse_gadget(gadget), reduction=own)
    if list_claims:
        emit(terminal.listing(settings), output, as_json, lambda: terminal.show_listing(settings))
        return
    written = reports.paths() | {"--output": output, "--journal": running.journal}
    require_apart(written | {"--json": "-" if as_json and output != "-" else None})
    code = None if own is None else str(own.source).rpartition(":")[0]
    for path in filter(lambda path: path != "-", [*(files or ()), code]):
        require_apart({"an input": path} | written)
    instances = {name: it for path in files or () for name, it in reading.instances(path).items()}
    result = runner.verify(
        instances if files else None, claims=claim, settings=settings, campaign=running.campaign()
    )
    try:
        save_counterexamples(result, save or "counterexamples", expected_too=save is not None)
    except InputError as error:  # the verdicts matter more than the files
        complain(f"counterexamples were not saved: {error}")
    complete, quiet = reports.write(result), "-" in reports.paths().values()
    emit(result.document(), output, as_json, lambda: None if quiet else terminal.show(result))
    if not result.ok:
        raise typer.Exit(FAILED if result.failed else UNDECIDED)
    if not complete:
        raise typer.Exit(BAD_INPUT)


def register(apps: Apps) -> None:
    add_command(apps.root, "verify", verify)
