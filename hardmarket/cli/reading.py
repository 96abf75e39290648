"""How commands read instances. The flags follow from `instances.options`."""

from dataclasses import field, make_dataclass
from typing import TYPE_CHECKING, Annotated, Any, TypeVar, cast

import typer

from hardmarket.cli.apps import OptionGroup
from hardmarket.reports.console import complain
from instances.documents import Instance
from instances.errors import InputError, quoted
from instances.files import read_as, read_instance
from instances.options import OPTIONS, Option, ReadOptions

T = TypeVar("T")


def _parameter(option: Option) -> Any:
    kind = list[str] if option.repeated else str if option.metavar else bool
    words = f"{option.help} May be repeated." if option.repeated else option.help
    return Annotated[kind | None, typer.Option(option.flag, metavar=option.metavar, help=words)]


if TYPE_CHECKING:
    _Flags = OptionGroup
else:
    _fields = [(name, _parameter(it), field(default=None)) for name, it in OPTIONS.items()]
    _Flags = make_dataclass("_Flags", _fields, bases=(OptionGroup,), frozen=True)


class Reading(_Flags):
    """The reading options of a command."""

    heading = "Reading the instance"

    def instance(self, path: str) -> Instance:
        """The one instance in a file."""
        return read_instance(path, **self.options())

    def instance_of(self, path: str, kind: type[T]) -> T:
        """The one instance in a file, which must be of this kind."""
        return read_as(path, kind, **self.options())

    def options(self) -> ReadOptions:
        """The options, as keywords for any reader."""
        given = {name: getattr(self, name) for name in OPTIONS}
        return cast(ReadOptions, given | {"columns": _roles(given["columns"]), "report": complain})


def _roles(pairs: list[str] | None) -> dict[str, str]:
    columns: dict[str, str] = {}
    for given in pairs or ():
        role, _, name = map(str.strip, given.partition("="))
        if not name or columns.setdefault(role, name) != name:
            raise InputError(
                f"--column: expected ROLE=NAME, once for a role; found {quoted(given)}"
            )
    return columns
