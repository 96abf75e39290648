"""A concave market in floats, with each value cut into smooth pieces.

A piece has slope `rate`·(y + `shift`)^(`exponent` − 1) for y up to `cap`: exponent 1 is straight,
and exponent 0 is a logarithm. A share is the sum of its pieces, since the steepest fill up first.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exact.errors import Undecided
from instances.concave import (
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
    Value,
)
from instances.numbers import ONE, ZERO

Floats = NDArray[np.float64]

_RANGE = Fraction(10) ** 150


class Piece(NamedTuple):
    """The last piece of a value has no cap, as the supply limits it."""

    rate: Fraction
    shift: Fraction = ZERO
    exponent: Fraction = ONE
    cap: Fraction | None = None


@dataclass(frozen=True)
class Point:
    """Each piece's share, each buyer's multiplier, and each good's price in `Pieces.unit`s."""

    shares: Floats
    multipliers: Floats
    prices: Floats


def _cut(value: Value) -> Iterator[Piece]:
    match value:
        case Linear():
            yield Piece(value.slope)
        case PiecewiseLinear():
            for (start, end), rate in zip(pairwise(value.points), value.slopes, strict=True):
                if rate:
                    yield Piece(rate, cap=end[0] - start[0] if end[0] < 1 else None)
        case Logarithmic():
            bend = value.knee + value.shift
            if value.knee:
                yield Piece(value.scale / bend, cap=value.knee)
            yield Piece(value.scale, bend, ZERO)
        case ShiftedPower():
            shift = value.shift if value.exponent < 1 else ZERO
            yield Piece(value.scale * value.exponent, shift, value.exponent)


def _float(number: Fraction) -> float:
    if number and not 1 / _RANGE < number < _RANGE:
        raise Undecided("the market's numbers are too far apart for floating point")
    return float(number)


class Pieces:
    """The pieces of the buyers who have money and want something; there must be such a buyer."""

    def __init__(self, market: ConcaveMarket) -> None:
        self.buyers = [buyer for buyer in market.buyers if buyer.budget and buyer.values]
        wanted = {good for buyer in self.buyers for good in buyer.values}
        self.goods = [good for good in market.goods if good in wanted]
        column = {good: position for position, good in enumerate(self.goods)}
        rows = [
            (position, column[good], piece)
            for position, buyer in enumerate(self.buyers)
            for good, value in buyer.values.items()
            for piece in _cut(value)
        ]
        self.exact = [piece for _, _, piece in rows]
        self.buyer = np.array([row[0] for row in rows])
        self.good = np.array([row[1] for row in rows])
        largest = max(min(self.buyers[owner].budget, piece.rate) for owner, _, piece in rows)
        digits = math.log10(largest.numerator) - math.log10(largest.denominator)
        self.unit = Fraction(10) ** round(digits)
        self.budget = np.array([_float(it.budget / self.unit) for it in self.buyers])
        self.rate = np.array([_float(it.rate / self.unit) for it in self.exact])
        self.shift = np.array([_float(it.shift) for it in self.exact])
        self.exponent = np.array([_float(it.exponent) for it in self.exact])
        self.cap = np.array([math.inf if it.cap is None else _float(it.cap) for it in self.exact])
        self.steep = (self.shift == 0) & (self.exponent < 1)
        """Where the slope at 0 is infinite."""

    def slopes(self, shares: Floats) -> Floats:
        """Each piece's slope at its share."""
        slopes: Floats = self.rate * (shares + self.shift) ** (self.exponent - 1)
        return slopes

    def values(self, shares: Floats) -> Floats:
        """Each buyer's value for these shares."""
        a, shift = self.exponent, self.shift
        with np.errstate(all="ignore"):
            growth = np.log1p(shares / shift)
            shifted = np.where(a == 0, growth, shift**a * np.expm1(a * growth) / a)
            return self.by_buyer(self.rate * np.where(shift == 0, shares**a / a, shifted))

    def by_buyer(self, numbers: Floats) -> Floats:
        """The sum over each buyer's pieces."""
        return np.bincount(self.buyer, numbers, len(self.buyers)).astype(float)

    def by_good(self, numbers: Floats) -> Floats:
        """The sum over each good's pieces."""
        return np.bincount(self.good, numbers, len(self.goods)).astype(float)

    def most_by_good(self, numbers: Floats) -> Floats:
        """The largest over each good's pieces, of numbers that are not negative."""
        most = np.zeros(len(self.goods))
        np.maximum.at(most, self.good, numbers)
        return most
