"""Outcomes: who gets what, and at which price.

An outcome is only a statement. It may oversell, overspend or hold a negative number, as other
people's floating-point answers do; the checkers judge that.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from instances.errors import InputError, quoted
from instances.frozen import FrozenDict, assign, number_map
from instances.numbers import Number, rational, total

Table = Mapping[str, Mapping[str, Fraction]]
"""Buyer, then good, then a share or a payment. What is absent is zero."""


@dataclass(frozen=True, init=False)
class Outcome:
    """One price for each good (0 where absent) and each buyer's shares; an FPPE has multipliers.

    `stated_revenue` is what a file claims. The checkers compare it with `revenue`, which is
    always computed.

    >>> Outcome({"g": 6}, {"ann": {"g": "1/2"}}).revenue
    Fraction(3, 1)
    """

    prices: Mapping[str, Fraction]
    allocation: Table
    multipliers: Mapping[str, Fraction] | None
    stated_revenue: Fraction | None = field(compare=False, repr=False)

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
        return total(paid for row in self.payments.values() for paid in row.values())


@dataclass(frozen=True, init=False)
class VariableOutcome:
    """An RMVUP outcome: shares and payments, with no common price."""

    allocation: Table
    payments: Table
    stated_revenue: Fraction | None = field(compare=False, repr=False)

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


def _table(rows: Mapping[str, Mapping[str, Number]], name: str, entry: str) -> Table:
    if not isinstance(rows, Mapping):
        raise InputError(f"{name}: expected a row for each buyer, found {quoted(rows)}")
    table = {}
    for buyer, row in rows.items():
        try:
            numbers = number_map(row, rational, entry, sparse=True)
        except InputError as error:
            raise error.at(f"{name}: buyer {quoted(buyer)}") from None
        if numbers:
            table[buyer] = numbers
    return FrozenDict(table)


def _stated(revenue: Number | None) -> Fraction | None:
    try:
        return None if revenue is None else rational(revenue)
    except InputError as error:
        raise error.at("revenue") from None
