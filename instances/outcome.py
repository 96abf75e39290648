"""Outcomes: who gets what, and at which price.

An outcome is only a statement. It may oversell, overspend or hold a negative number, as other
people's floating-point answers do; the checkers judge that.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from instances.display import Sheet, Tabular
from instances.errors import InputError, quoted, within
from instances.frozen import FrozenDict, assign, number_map
from instances.numbers import ZERO, Number, pretty, rational, total, weighted_total

Table = Mapping[str, Mapping[str, Fraction]]
"""Buyer, then good, then a share or a payment. What is absent is zero."""


@dataclass(frozen=True, init=False)
class Outcome(Tabular):
    """`prices` by good, and an `allocation`: each buyer's share of each good. Absent means 0.

    An FPPE also has `multipliers` by buyer. `payments` and `revenue` are computed; `stated_revenue`
    is what a file claims, for the checkers to compare. A share of a good with no price is an
    InputError, but an outcome need not be feasible: ask `check_feasible`. `to_frame()` has a row
    for each share.

    >>> import hardmarket as hm
    >>> hm.Outcome({"g": 6}, {"ann": {"g": "1/2"}}).revenue
    Fraction(3, 1)
    """

    prices: Mapping[str, Fraction]
    allocation: Table
    multipliers: Mapping[str, Fraction] | None
    stated_revenue: Fraction | None = field(compare=False, repr=False)
    _gist = ("revenue", "prices", "allocation", "multipliers")

    def __init__(
        self,
        prices: Mapping[str, Number],
        allocation: Mapping[str, Mapping[str, Number]],
        multipliers: Mapping[str, Number] | None = None,
        stated_revenue: Number | None = None,
    ) -> None:
        assign(
            self,
            prices=number_map(prices, rational, "price", sparse=False),
            allocation=_table(allocation, "allocation", "share"),
            multipliers=None
            if multipliers is None
            else number_map(multipliers, rational, "multiplier", sparse=False),
            stated_revenue=_stated(stated_revenue),
        )
        for buyer, shares in self.allocation.items():
            for good in shares:
                if good not in self.prices:
                    raise InputError(
                        f"allocation: buyer {quoted(buyer)}: good {quoted(good)} has no price"
                    )

    def __hash__(self) -> int:
        ratios = map(Fraction.as_integer_ratio, self.prices.values())  # a Fraction hashes slowly
        prices = sum(map(hash, zip(self.prices, ratios, strict=True)))
        return hash((prices, len(self.allocation), self.revenue.as_integer_ratio()))

    @classmethod
    def from_payments(cls, prices: Mapping[str, Fraction], payments: Table) -> "Outcome":
        """The outcome in which these payments are made: a share is payment / price."""
        return cls(
            prices,
            {
                buyer: {good: paid / prices[good] for good, paid in row.items() if paid}
                for buyer, row in payments.items()
            },
        )

    @cached_property
    def payments(self) -> Table:
        """Price × share for every share."""
        prices = self.prices
        return FrozenDict(
            (buyer, FrozenDict({good: prices[good] * share for good, share in row.items()}))
            for buyer, row in self.allocation.items()
        )

    @cached_property
    def revenue(self) -> Fraction:
        """The sum of all payments."""
        return weighted_total(self.prices, self.allocation.values())

    def spending(self, buyer: str) -> Fraction:
        """The sum of one buyer's payments."""
        row = self.allocation.get(buyer)
        return weighted_total(self.prices, [row]) if row else ZERO

    def _sheet(self) -> Sheet:
        return _sheet(self)


@dataclass(frozen=True, init=False)
class VariableOutcome(Tabular):
    """An RMVUP outcome, with no common price: shares and `payments`, each by buyer and then good.

    Otherwise it is like an `Outcome`. What is no number is an InputError.

    >>> import hardmarket as hm
    >>> hm.VariableOutcome({"ann": {"g": "1/2"}}, {"ann": {"g": 5}}).revenue
    Fraction(5, 1)
    """

    allocation: Table
    payments: Table
    stated_revenue: Fraction | None = field(compare=False, repr=False)
    _gist = ("revenue", "allocation", "payments")

    def __init__(
        self,
        allocation: Mapping[str, Mapping[str, Number]],
        payments: Mapping[str, Mapping[str, Number]],
        stated_revenue: Number | None = None,
    ) -> None:
        assign(
            self,
            allocation=_table(allocation, "allocation", "share"),
            payments=_table(payments, "payments", "payment"),
            stated_revenue=_stated(stated_revenue),
        )

    @cached_property
    def revenue(self) -> Fraction:
        """The sum of all payments."""
        return total(paid for row in self.payments.values() for paid in row.values())

    def spending(self, buyer: str) -> Fraction:
        """The sum of one buyer's payments."""
        return total(self.payments.get(buyer, {}).values())

    def _sheet(self) -> Sheet:
        return _sheet(self)


def columns_of(outcome: Outcome | VariableOutcome) -> list[str]:
    """The figures that `lines_of` gives for this outcome."""
    if isinstance(outcome, VariableOutcome):
        return ["share", "payment"]
    return ["share", "price", "payment"] + ([] if outcome.multipliers is None else ["multiplier"])


def lines_of(
    outcome: Outcome | VariableOutcome,
) -> Iterator[tuple[str, str, dict[str, Fraction | None]]]:
    """Buyer, good and figures: for each share, each unsold good and each multiplier left over."""
    prices = outcome.prices if isinstance(outcome, Outcome) else {}
    multipliers = (outcome.multipliers if isinstance(outcome, Outcome) else None) or {}
    sold = set()
    for buyer in {**outcome.allocation, **outcome.payments}:
        shares, payments = outcome.allocation.get(buyer, {}), outcome.payments.get(buyer, {})
        for good in {**shares, **payments}:
            sold.add(good)
            figures = {
                "share": shares.get(good, ZERO),
                "price": prices.get(good),
                "payment": payments.get(good, ZERO),
                "multiplier": multipliers.get(buyer),
            }
            yield buyer, good, figures
    for good, price in prices.items():
        if good not in sold:
            yield "", good, {"price": price}
    for buyer, multiplier in multipliers.items():
        if buyer not in outcome.allocation:
            yield buyer, "", {"multiplier": multiplier}


def _sheet(outcome: Outcome | VariableOutcome) -> Sheet:
    columns = columns_of(outcome)
    rows = (
        (buyer or None, good or None, *map(figures.get, columns))
        for buyer, good, figures in lines_of(outcome)
    )
    return Sheet(f"Revenue {pretty(outcome.revenue)}", ("buyer", "good", *columns), rows)


def _table(rows: Mapping[str, Mapping[str, Number]], name: str, entry: str) -> Table:
    if not isinstance(rows, Mapping):
        raise InputError(f"{name}: expected a row for each buyer, found {quoted(rows)}")

    def filled() -> Iterator[tuple[str, Mapping[str, Fraction]]]:
        for buyer, row in rows.items():
            try:
                numbers = number_map(row, rational, entry, sparse=True)
            except InputError as error:
                raise error.at(f"{name}: buyer {quoted(buyer)}") from None
            if numbers:
                yield buyer, numbers

    return FrozenDict(filled())


def _stated(revenue: Number | None) -> Fraction | None:
    with within("revenue"):
        return None if revenue is None else rational(revenue)
