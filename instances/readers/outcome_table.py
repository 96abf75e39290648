"""An outcome from the CSV that `instances.outcome_csv` writes. Names are taken as they stand."""

from fractions import Fraction

from instances.errors import InputError, quoted, within
from instances.numbers import ZERO, rational
from instances.outcome import Outcome, VariableOutcome
from instances.outcome_csv import unguarded
from instances.readers.rows import Row, records

_FIGURES = ("share", "price", "payment", "multiplier")


def outcome_from_csv(text: str) -> Outcome | VariableOutcome:
    """The outcome in the text; it has payments in place of prices if no column is "price"."""
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    rows = (row for row in records(text, separator) if any(cell.strip() for cell in row.cells))
    names = [cell.strip().lower() for cell in next(rows, Row(1, [])).cells]
    if not {"buyer", "good", "share"} <= set(names) or {"price", "payment"}.isdisjoint(names):
        raise InputError("expected JSON, or CSV headed buyer, good, share, and price or payment")
    if "round" in names:
        raise InputError("expected one outcome, found the rounds of an online run")
    if twice := [name for name in ("buyer", "good", *_FIGURES) if names.count(name) > 1]:
        raise InputError(f"column {quoted(twice[0])} is listed twice")
    sheet = _Sheet(priced="price" in names)
    for line, cells in rows:
        with within(f"line {line}"):
            if len(cells) != len(names):
                raise InputError(f"{len(cells)} cells under a header of {len(names)}")
            sheet.add(dict(zip(names, cells, strict=True)))
    if not sheet.priced:
        return VariableOutcome(sheet.shares, sheet.payments)
    return Outcome(sheet.prices, sheet.shares, sheet.multipliers if "multiplier" in names else None)


class _Sheet:
    """The figures of the rows so far."""

    def __init__(self, *, priced: bool) -> None:
        self.priced = priced
        self.prices: dict[str, Fraction] = {}
        self.multipliers: dict[str, Fraction] = {}
        self.shares: dict[str, dict[str, Fraction]] = {}
        self.payments: dict[str, dict[str, Fraction]] = {}

    def add(self, cells: dict[str, str]) -> None:
        buyer, good = unguarded(cells["buyer"]), unguarded(cells["good"])
        figures = {name: rational(cells[name]) for name in _FIGURES if cells.get(name, "").strip()}
        owned = ("price", good, self.prices), ("multiplier", buyer, self.multipliers)
        for name, owner, known in owned:
            if name in figures and not owner:
                raise InputError(f"the {name} has no name beside it")
            if name in figures and known.setdefault(owner, figures[name]) != figures[name]:
                raise InputError(f"{quoted(owner)} has two {name}s")
        share, payment = figures.get("share", ZERO), figures.get("payment")
        if not share and not payment:
            return
        if not buyer or not good:
            raise InputError("a share or a payment needs both a buyer and a good")
        if good in self.shares.setdefault(buyer, {}):
            raise InputError(f"buyer {quoted(buyer)} has two rows for {quoted(good)}")
        if self.priced and payment is not None and payment != share * self.prices.get(good, ZERO):
            raise InputError("the payment is not the price times the share")
        self.shares[buyer][good] = share
        self.payments.setdefault(buyer, {})[good] = payment or ZERO
