"""What the user says about a file, and what a reader says back."""

import logging
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from instances.errors import InputError, quoted, within
from instances.errors import InputWarning as InputWarning
from instances.frozen import distinct
from instances.numbers import amount
from instances.options import OPTIONS, checked
from instances.options import ReadOptions as ReadOptions

HAS_BUDGETS = "--budget is for buyers without a budget, and this file gives each of them one"
LOST_DIGITS = "may have lost digits"
"""The words of a doubt about a number that the file's writer rounded."""


class PartlyRefused(InputWarning):
    """One of a file's several graphs was refused, and the others were read."""


@dataclass
class Request:
    """One reading of one file: the checked options, and what it has to tell the user.

    `wants_market` is None where either a market or a matching instance would do. A note tells of a
    choice, and is a warning. A doubt tells that cells taken at face value have a second reading.
    `layout` stays empty for our own JSON. `distances` says that a graph's weights are lengths to
    travel, so that an edge of weight 0, and the direction of an arc, change the answer.
    """

    format: str | None = None
    budget: Fraction | None = None
    capacity: Fraction | None = None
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
    drop_loops: bool = False
    zero_edges: bool | None = None
    distances: bool = False
    report: Callable[[str], object] | None = None
    budgets: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    layout: str = ""
    budgets_from: str = "--budget"

    @classmethod
    def of(cls, options: ReadOptions, wants_market: bool | None = None) -> "Request":
        """The request with these options; a bad one is refused by its name."""
        return cls(**checked(options), wants_market=wants_market)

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
        for name in names or ("columns", "transpose", "skip_rows", "skip_columns"):
            if getattr(self, name) or isinstance(getattr(self, name), Fraction):
                raise InputError(f"{OPTIONS[name].flag.partition('/')[0]} does not apply to {what}")

    def takes_weights(self, what: str) -> bool:
        """False under `--skip-column weight`, all that applies to a graph that is no table."""
        skips = self.skip_columns == ("weight",)
        self.refuse_options(what, "columns", "transpose", "skip_rows", *["skip_columns"][skips:])
        return not skips

    def doubt(self, what: str, taken: str, yes: str, no: str = "--as-is", *, sure: bool) -> None:
        """A second reading, which the option `yes` chooses. It is refused if `sure`, else told."""
        if sure:
            raise InputError(f"{what}; give {yes} if so, or {no} if not")
        self.doubts.append(f"{what}; read it as {taken}, which {yes} undoes")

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
