"""How commands read instances: the one place for options that say how to read a file."""

from dataclasses import dataclass
from typing import Annotated, TypeVar

import typer

from hardmarket.cli.apps import OptionGroup
from instances.documents import Instance
from instances.files import read_as, read_instance, read_instances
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

    def instance(self, path: str) -> Instance:
        """The one instance in a file."""
        return read_instance(path, **self.options())

    def instance_of(self, path: str, kind: type[T]) -> T:
        """The one instance in a file, which must be of this kind."""
        return read_as(path, kind, **self.options())

    def instances(self, path: str) -> dict[str, Instance]:
        """Every instance in a file, by a name for messages."""
        return read_instances(path, **self.options())

    def options(self) -> ReadOptions:
        """The options, as keywords for any reader."""
        return ReadOptions(
            format=self.format,
            budget=self.budget,
            decimal=self.decimal,
            encoding=self.encoding,
            sheet=self.sheet,
            header=self.header,
        )
