"""The part of a market that decides its equilibrium."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.deadlines import seconds_left

Pair = tuple[int, str]
"""A buyer's position and a good."""

MONEY = ""
"""Unspent money, as a good that costs 1 and is worth 1 to everyone. No real good has this name."""


@dataclass(frozen=True)
class ActiveMarket:
    """The buyers who have money and want something, and the goods they want, in market order."""

    budgets: Sequence[Fraction]
    values: Sequence[Mapping[str, Fraction]]
    goods: Sequence[str]
    deadline: float | None

    def pairs(self) -> list[Pair]:
        """Every buyer with every good that it wants."""
        return [(buyer, good) for buyer, row in enumerate(self.values) for good in row]

    def check_time(self) -> None:
        """Raise Undecided if the deadline has passed."""
        seconds_left(self.deadline, "the equilibrium")
