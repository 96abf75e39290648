"""Rational intervals that contain logarithms and powers.

The `decimal` module rounds `ln` and `exp` correctly, so the true result lies strictly between the
two neighbours of the one that it returns. Every other step is exact or rounds outwards.
"""

from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from instances.numbers import ONE, ZERO, decimal_text

DIGITS = 40

_DOWN = Context(DIGITS, ROUND_FLOOR, MIN_EMIN, MAX_EMAX)
_UP = Context(DIGITS, ROUND_CEILING, MIN_EMIN, MAX_EMAX)


@dataclass(frozen=True, slots=True)
class Enclosure:
    """A real number, known to be from `low` to `high`. Only positive ones multiply and divide."""

    low: Fraction
    high: Fraction

    def __add__(self, other: "Enclosure") -> "Enclosure":
        return Enclosure(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Enclosure") -> "Enclosure":
        return Enclosure(self.low - other.high, self.high - other.low)

    def __mul__(self, other: "Enclosure") -> "Enclosure":
        return Enclosure(max(self.low, ZERO) * max(other.low, ZERO), self.high * other.high)

    def __truediv__(self, other: "Enclosure") -> "Enclosure":
        return self * Enclosure(1 / other.high, 1 / other.low)

    def __str__(self) -> str:
        """For people: the ends, rounded outwards to nine digits."""
        shown = self.rounded(9)
        low, high = decimal_text(shown.low, 9), decimal_text(shown.high, 9)
        return low if low == high else f"{low} to {high}"

    def rounded(self, digits: int = DIGITS) -> "Enclosure":
        """Widened to decimals of this many significant digits."""
        return Enclosure(round_down(self.low, digits), round_up(self.high, digits))


def exactly(number: Fraction | int) -> Enclosure:
    """A rational as an enclosure of no width."""
    return Enclosure(Fraction(number), Fraction(number))


def round_down(number: Fraction, digits: int = DIGITS) -> Fraction:
    """The largest decimal of this many significant digits that is at most `number`."""
    return Fraction(_decimal(number, Context(digits, ROUND_FLOOR, MIN_EMIN, MAX_EMAX)))


def round_up(number: Fraction, digits: int = DIGITS) -> Fraction:
    """The smallest decimal of this many significant digits that is at least `number`."""
    return -round_down(-number, digits)


@lru_cache(maxsize=1 << 14)
def ln(number: Fraction) -> Enclosure:
    """The natural logarithm of a positive rational.

    >>> float(ln(Fraction(2)).low), ln(Fraction(2)).high - ln(Fraction(2)).low < 1e-38
    (0.6931471805599453, True)
    """
    return _ln(number)  # `make mutants` does not reach into a decorated function


def _ln(number: Fraction) -> Enclosure:
    below = _decimal(number, _DOWN)
    lost = number / Fraction(below) - 1  # ln(1 + t) is from 0 to t
    if below == 1:
        return Enclosure(ZERO, round_up(lost))
    near = _DOWN.ln(below)
    return Enclosure(
        Fraction(_DOWN.next_minus(near)), Fraction(_UP.next_plus(near)) + round_up(lost)
    )


@lru_cache(maxsize=1 << 14)
def power(base: Fraction, exponent: Fraction) -> Enclosure:
    """base^exponent, for a base that is positive, or is 0 with an exponent that is not negative."""
    return _power(base, exponent)


def _power(base: Fraction, exponent: Fraction) -> Enclosure:
    if not exponent:
        return exactly(1)
    if exponent == 1 or base in (ZERO, ONE):
        return exactly(base)
    logarithm = ln(base)
    least, most = sorted((logarithm.low * exponent, logarithm.high * exponent))
    return Enclosure(
        Fraction(_DOWN.next_minus(_DOWN.exp(_decimal(least, _DOWN)))),
        Fraction(_UP.next_plus(_UP.exp(_decimal(most, _UP)))),
    )


def _decimal(number: Fraction, context: Context) -> Decimal:
    return context.divide(number.numerator, number.denominator)
