"""The options that write a verification in another form."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import OUTPUT, OptionGroup
from hardmarket.reports.console import complain
from instances.errors import InputError
from instances.files import write_text

if TYPE_CHECKING:
    from hardmarket.runs.results import Verification


def is_latex(path: str) -> bool:
    """Whether the name asks for LaTeX."""
    return path.lower().endswith(".tex")


@dataclass(frozen=True)
class Reports(OptionGroup):
    """The other forms in which a verification can be written."""

    heading = OUTPUT

    report: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write an HTML page with charts; or a table, to a .tex."),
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
        from hardmarket.reports.latex import latex_report
        from hardmarket.reports.markdown import markdown_report
        from hardmarket.reports.page import html_report

        forms: dict[str, Callable[[Verification], str]] = {
            "--report": latex_report if is_latex(self.report or "") else html_report,
            "--junit": junit_report,
            "--markdown": markdown_report,
        }
        written = True
        for option, path in self.paths().items():
            try:
                write_text(forms[option](verification), path)
            except InputError as error:
                complain(error)
                written = False
        return written
