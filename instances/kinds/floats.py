"""The numbers in a user's model, which are often floats."""

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from instances.errors import InputError, quoted
from instances.numbers import Exact, decimal_text, magnitude, plain, rational, text
from instances.readers.request import Request

_DIGITS, _DENOMINATOR = 9, 1000
_MOST_WHOLE, _MOST_ROUNDED = 2**50, 2**36
_FEWEST_PRINTED = 12
_AS_WRITTEN = "--as-is takes long decimals as they are written"


class Rounded(Fraction):
    """The exact value of a float that has a rounding error in it, or what is computed from one.

    Only its type tells it from a fraction that was exact all along.

    >>> isinstance(1 - 2 * Floats()(0.1 + 0.2), Rounded)
    True
    """

    __slots__ = ()


def _staying_rounded(operation: Callable[..., Any]) -> Callable[..., Any]:
    def method(*numbers: Any) -> Any:
        result = operation(*numbers)
        return Rounded(result) if type(result) is Fraction else result

    return method


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "rtruediv", "neg", "abs"):
    setattr(Rounded, f"__{_name}__", _staying_rounded(getattr(Fraction, f"__{_name}__")))


class Floats:
    """Reads numbers exactly, and remembers whether any of them had been `rounded`.

    A float stands for the short decimal or the simple fraction that gives it, as 0.1 does for 1/10
    and 1/3 for a third: a solver would take 0.1 + 0.2 ≤ 0.3 for true. Any other float has a
    rounding error in it, and is taken for exactly what it is, as a `Rounded`. `overflow` names the
    first float that is too large for a solver to add exactly.

    >>> exact = Floats()
    >>> exact(0.1), exact(2 / 3), exact.rounded
    (Fraction(1, 10), Fraction(2, 3), False)
    >>> exact(0.1 + 0.2) > exact(0.3), exact.rounded
    (True, True)
    """

    def __init__(self) -> None:
        self.rounded = False
        self.overflow: str | None = None

    def __call__(self, number: Any, place: object = "a coefficient") -> Exact:
        if type(number) is int:
            return number
        if type(number) is Rounded:
            self.rounded = True
            return number
        if isinstance(number, Integral) or type(number).__name__ == "bool":
            return int(number)
        if isinstance(number, Rational) or type(number).__name__ == "Decimal":
            return plain(rational(number))
        if not isinstance(number, Real) or not math.isfinite(number):
            raise InputError(f"{place} is {quoted(number)}, which is not a finite number")
        return self._of_float(float(number), place)

    def printed(self, number: Exact) -> Exact:
        """A decimal from a file. One with many digits stands for the float that was printed so.

        Some programs print only 12 digits, which still show a simple fraction.

        >>> exact = Floats()
        >>> [str(exact.printed(Fraction(it))) for it in ("0.10000000000000001", "0.333333333333")]
        ['1/10', '1/3']
        """
        if not is_long(number):
            return number
        digits = len(Decimal(decimal_text(number, 18)).as_tuple().digits)
        if digits < _FEWEST_PRINTED or digits > 17:
            return number
        simple = Fraction(number).limit_denominator(_DENOMINATOR)
        if magnitude(number) < _DENOMINATOR and rational(decimal_text(simple, digits)) == number:
            return plain(simple)
        nearest = float(number)
        if digits > 15 and number in (rational(nearest), rational(f"{nearest:.17g}")):
            return self._of_float(nearest, "a number")
        return number

    def _of_float(self, number: float, place: object) -> Exact:
        if abs(number) >= (_MOST_WHOLE if number.is_integer() else _MOST_ROUNDED):
            inexact = f"{place} is {number:.3g}, where sums of floats are no longer exact"
            self.overflow = self.overflow or inexact
        if number.is_integer():
            return int(number)
        if float(short := f"{number:.{_DIGITS}g}") == number:
            return rational(short)
        if float(simple := Fraction(number).limit_denominator(_DENOMINATOR)) == number:
            return simple
        self.rounded = True
        return Rounded(number)


def is_long(number: Exact) -> bool:
    """Whether a decimal has more than six places, and is within the range of floats."""
    return 10**6 % number.denominator != 0 and max(number.denominator, magnitude(number)) < 10**300


def as_printed(number: Exact, exact: Floats, request: Request) -> Exact:
    """`exact.printed`, with one doubt for the first number that this changes."""
    meant = exact.printed(number)
    if meant != number and not any(_AS_WRITTEN in it for it in request.doubts):
        taken = "the nearest float" if isinstance(meant, Rounded) else text(meant)
        request.doubts.append(f"read {decimal_text(number, 18)} as {taken}; {_AS_WRITTEN}")
    return meant


def tie(value: Exact, mass: Exact) -> Exact:
    """How far from a value another may be and tie with it, where coefficients were rounded.

    That is a relative 10⁻⁹, and the rounding error of coefficients whose sizes add up to `mass`.
    It stays below 1/100, so that a large penalty does not make whole units equal.
    """
    return min(Fraction(magnitude(value)) / 10**9 + Fraction(mass) / 10**14, Fraction(1, 100))
