"""What the user says about a file, and what a reader says back."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypedDict

from instances.errors import InputError, quoted
from instances.numbers import Number, amount

MARKET_FORMATS = ("wide", "long", "matrix")
GRAPH_FORMATS = ("edges", "rudy", "dimacs", "graph6", "sparse6")
MATCHING_FORMATS = ("triplets", *GRAPH_FORMATS)
FORMATS = ("json", *MARKET_FORMATS, *MATCHING_FORMATS)

_CONTAINERS = ("auto", "csv", "tsv", "xlsx")  # these are always told by content
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


class InputWarning(UserWarning):
    """A reader made a choice that the file left open, and says which."""


class PartlyRefused(InputWarning):
    """One of a file's several graphs was refused, and the others were read."""


class ReadOptions(TypedDict, total=False):
    """The keyword options of `read_instance` and its kin. See docs/inputs.md."""

    format: str | None
    budget: Number | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    header: bool | None


@dataclass(frozen=True)
class Request:
    """One reading of one file: the checked options, and the notes that it leaves for the user.

    `wants_market` is None where either a market or a matching instance would do.
    """

    format: str | None = None
    budget: Fraction | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header: bool | None = None
    wants_market: bool | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, options: ReadOptions, wants_market: bool | None = None) -> "Request":
        """The request with these options; a bad one is refused by its name."""
        if unknown := set(options) - set(ReadOptions.__annotations__):
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        name = (options.get("format") or "auto").lower()
        if name not in FORMATS + _CONTAINERS:
            raise InputError(f"--format: expected {', '.join(FORMATS)}; found {quoted(name)}")
        decimal, budget = options.get("decimal"), options.get("budget")
        if decimal is not None and decimal not in _MARKS:
            raise InputError(f"--decimal: expected point or comma, found {quoted(decimal)}")
        try:
            funds = None if budget is None else amount(budget)
        except InputError as error:
            raise error.at("--budget") from None
        return cls(
            None if name in _CONTAINERS else name,
            funds,
            None if decimal is None else _MARKS[decimal],
            options.get("encoding"),
            options.get("sheet"),
            options.get("header"),
            wants_market,
        )

    def note_unused(self, names: list[str]) -> None:
        """Note the columns with these headers as left out, if there are any."""
        if names:
            self.notes.append(f"columns not used: {', '.join(map(quoted, names[:12]))}")
