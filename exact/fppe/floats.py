"""A market's numbers as logarithms in arrays."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain, starmap
from operator import truediv

import numpy as np
from numpy.typing import NDArray

from exact.fppe.active_market import ActiveMarket, Pair

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_FAR_ABOVE_ROUNDING = 1e-9


def logarithms(numbers: Iterable[Fraction]) -> Floats:
    """The natural logarithms of positive rationals, even of those that no float can hold."""
    listed = list(numbers)
    try:
        quotients = starmap(truediv, map(Fraction.as_integer_ratio, listed))
        floats = np.fromiter(quotients, np.float64, len(listed))
        if floats.min() > 1e-300:
            return np.log(floats)
    except OverflowError:
        pass
    return np.array([math.log(n.numerator) - math.log(n.denominator) for n in listed])


def largest_of_each(groups: Indices, numbers: Floats, count: int) -> Floats:
    """The largest number in each of `count` groups."""
    largest = np.full(count, -np.inf)
    np.maximum.at(largest, groups, numbers)
    return largest


class LogBids:
    """For each pair, in buyers' order: the buyer, the good's position and the value's logarithm."""

    def __init__(self, problem: ActiveMarket) -> None:
        self.names = problem.goods
        position = {good: place for place, good in enumerate(problem.goods)}
        lengths = [len(row) for row in problem.values]
        self.buyer: Indices = np.repeat(np.arange(len(lengths)), lengths)
        wanted = map(position.__getitem__, chain.from_iterable(problem.values))
        self.good: Indices = np.fromiter(wanted, np.intp, len(self.buyer))
        self.value = logarithms(chain.from_iterable(row.values() for row in problem.values))

    def pairs(self, chosen: Indices) -> list[Pair]:
        """The pairs at these positions."""
        goods = map(self.names.__getitem__, self.good[chosen].tolist())
        return list(zip(self.buyer[chosen].tolist(), goods, strict=True))

    def contenders(self, multipliers: Sequence[Fraction]) -> list[Pair]:
        """The pairs whose bid is too near the highest for floats to tell them apart."""
        bids = logarithms(multipliers)[self.buyer] + self.value
        highest = largest_of_each(self.good, bids, len(self.names))
        return self.pairs(np.flatnonzero(bids >= highest[self.good] - _FAR_ABOVE_ROUNDING))
