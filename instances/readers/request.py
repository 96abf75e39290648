"""What the user says about a file, and what a reader says back."""

import logging
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypedDict

from instances.documents import within
from instances.errors import InputError, quoted
from instances.frozen import distinct
from instances.numbers import Number, amount

MARKET_FORMATS = ("wide", "long", "matrix")
GRAPH_FORMATS = ("edges", "rudy", "metis", "dimacs", "graph6", "sparse6")
MATCHING_FORMATS = ("triplets", *GRAPH_FORMATS)
FORMATS = ("json", *MARKET_FORMATS, *MATCHING_FORMATS)

HAS_BUDGETS = "--budget is for buyers without a budget, and this file gives each of them one"

_FLAGS = {
    "columns": "--column",
    "transpose": "--transpose",
    "skip_rows": "--skip-row",
    "skip_columns": "--skip-column",
}
_CONTAINERS = ("auto", "csv", "tsv", "xlsx")  # these are always told by content
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


class InputWarning(UserWarning):
    """A reader made a choice that the input left open, and says which.

    To refuse such input, call `warnings.simplefilter("error", InputWarning)`.

    >>> import hardmarket as hm
    >>> import warnings
    >>> values = {"ann": {"car": 8, "bus": 3, "total": 11}}
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     hm.market_from_arrays(values, 5).goods
    ('car', 'bus')
    >>> caught[0].category is hm.InputWarning
    True
    """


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
    columns: Mapping[str, str | int] | None
    transpose: bool | None
    skip_rows: Iterable[str | int] | str | int | None
    skip_columns: Iterable[str | int] | str | int | None
    as_is: bool
    report: Callable[[str], object] | None


@dataclass
class Request:
    """One reading of one file: the checked options, and what it has to tell the user.

    `wants_market` is None where either a market or a matching instance would do. A note tells of a
    choice, and is a warning. A doubt tells that cells taken at face value have a second reading.
    `layout` stays empty for our own JSON.
    """

    format: str | None = None
    budget: Fraction | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    header: bool | None = None
    wants_market: bool | None = None
    columns: dict[str, str] = field(default_factory=dict)
    transpose: bool | None = None
    skip_rows: tuple[str, ...] = ()
    skip_columns: tuple[str, ...] = ()
    as_is: bool = False
    report: Callable[[str], object] | None = None
    budgets: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    layout: str = ""
    budgets_from: str = "--budget"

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
        with within("--budget"):
            funds = None if budget is None else amount(budget)
        return cls(
            None if name in _CONTAINERS else name,
            funds,
            None if decimal is None else _MARKS[decimal],
            options.get("encoding"),
            options.get("sheet"),
            options.get("header"),
            wants_market,
            {role: str(it) for role, it in (options.get("columns") or {}).items()},
            options.get("transpose"),
            _labels(options.get("skip_rows")),
            _labels(options.get("skip_columns")),
            bool(options.get("as_is")),
            options.get("report"),
        )

    def take_budgets(self, given: Any, source: str) -> None:
        """Take budgets from outside a table: one for all, or each buyer's by name."""
        if self.budget is not None:
            raise InputError(HAS_BUDGETS)
        self.budgets_from = source
        with within(source):
            if hasattr(given, "items"):
                distinct((str(name) for name, _ in given.items()), "buyer")
                self.budgets = {str(name): budget for name, budget in given.items()}
            else:
                self.budget = amount(given)

    def refuse_options(self, what: str, *names: str) -> None:
        """Refuse these options, which would be ignored; by default, all that reshape a table."""
        for name in names or _FLAGS:
            if getattr(self, name):
                raise InputError(f"{_FLAGS[name]} does not apply to {what}")

    def note_unused(self, names: list[str], what: str = "columns") -> None:
        """Note the columns with these headers as left out, if there are any."""
        if names:
            self.notes.append(f"{what} not used: {', '.join(map(quoted, names[:12]))}")

    def tell(self, name: str, summary: str | None) -> None:
        """Warn of each note. The doubts and the summary go to `report`, or else to the log."""
        log = logging.getLogger("hardmarket")
        if summary is not None:
            (self.report or log.info)(f"{name}: {summary}")
        for note in self.notes:
            warnings.warn(f"{name}: {note}", InputWarning, stacklevel=4)
        for doubt in self.doubts:
            (self.report or log.warning)(f"note: {name}: {doubt}")


def _labels(given: Iterable[str | int] | str | int | None) -> tuple[str, ...]:
    return (str(given),) if isinstance(given, str | int) else tuple(map(str, given or ()))
