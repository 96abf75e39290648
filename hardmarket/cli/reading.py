"""How commands read instances: the one place for options that say how to read a file."""

from dataclasses import dataclass
from typing import Annotated, TypeVar

import typer

from hardmarket.cli.apps import OptionGroup
from hardmarket.reports.console import complain
from instances.documents import Instance
from instances.errors import InputError, quoted
from instances.files import read_as, read_instance
from instances.readers.request import FORMATS, ReadOptions

T = TypeVar("T")


@dataclass(frozen=True)
class Reading(OptionGroup):
    """The reading options of a command."""

    format: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"Read the input as: {', '.join(FORMATS)}."),
    ] = None
    budget: Annotated[
        str | None,
        typer.Option(metavar="AMOUNT", help="The budget of each buyer whom a table gives none."),
    ] = None
    decimal: Annotated[
        str | None,
        typer.Option(metavar="MARK", help="A table's decimal mark: point or comma."),
    ] = None
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The input's code page, such as cp1251."),
    ] = None
    sheet: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The sheet of a workbook, by name or number."),
    ] = None
    header: Annotated[
        bool | None,
        typer.Option(
            "--header/--no-header", help="Whether a list or a matrix starts with a row of names."
        ),
    ] = None

    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ROLE=NAME",
            help="The column, by header or number, that holds the buyer, good, value, budget, "
            "start or end; or an edge's source, target or weight. May be repeated.",
        ),
    ] = None
    transpose: Annotated[
        bool | None,
        typer.Option(
            "--transpose/--no-transpose", help="Whether a table's columns are the buyers."
        ),
    ] = None
    skip_row: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Leave out a row, by label or line. May be repeated."),
    ] = None
    skip_column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Leave out a column, by header or number. May be repeated."
        ),
    ] = None
    as_is: Annotated[
        bool,
        typer.Option(
            "--as-is", help="Take rows and columns for data, even if they add up or count."
        ),
    ] = False

    def instance(self, path: str) -> Instance:
        """The one instance in a file."""
        return read_instance(path, **self.options())

    def instance_of(self, path: str, kind: type[T]) -> T:
        """The one instance in a file, which must be of this kind."""
        return read_as(path, kind, **self.options())

    def options(self) -> ReadOptions:
        """The options, as keywords for any reader."""
        return ReadOptions(
            format=self.format,
            budget=self.budget,
            decimal=self.decimal,
            encoding=self.encoding,
            sheet=self.sheet,
            header=self.header,
            columns=self._columns(),
            transpose=self.transpose,
            skip_rows=self.skip_row,
            skip_columns=self.skip_column,
            as_is=self.as_is,
            report=complain,
        )

    def _columns(self) -> dict[str, str]:
        columns: dict[str, str] = {}
        for given in self.column or ():
            role, _, name = map(str.strip, given.partition("="))
            if not name or columns.setdefault(role, name) != name:
                raise InputError(
                    f"--column: expected ROLE=NAME, once for a role; found {quoted(given)}"
                )
        return columns
