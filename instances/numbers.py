"""Exact numbers in and out. `0.1` is 1/10, whether it comes as text, a Decimal or a float."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational, Real

from instances import limits
from instances.errors import InputError, quoted

Number = Fraction | int | str | float | Decimal

ZERO = Fraction(0)
ONE = Fraction(1)

_RATIO = re.compile(r"([+-]?\d+) *(?:/ *(\d+))?", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity)", re.IGNORECASE)


def rational(value: object) -> Fraction:
    """The exact value of a number or its text; a float means its shortest decimal.

    >>> rational("1e-3"), rational(0.1), rational("2/6")
    (Fraction(1, 1000), Fraction(1, 10), Fraction(1, 3))
    """
    if type(value) is Fraction:
        return value
    if isinstance(value, str):
        return _remembered(value) if len(value) < 40 else _parse(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"expected a number, found {quoted(value)}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return rational(str(value))


def amount(value: object) -> Fraction:
    """Like `rational`, for what cannot be negative: a budget or a value."""
    number = rational(value)
    if number.numerator < 0:
        raise InputError(f"{quoted(value)} is negative")
    return number


def total(numbers: Iterable[Fraction]) -> Fraction:
    """The exact sum. Terms with one denominator are added as integers, which saves their gcds."""
    tops: dict[int, int] = {}
    for number in numbers:
        top, bottom = number.as_integer_ratio()
        tops[bottom] = tops.get(bottom, 0) + top
    parts = [Fraction(top, bottom) for bottom, top in tops.items()]
    return sum(parts[1:], parts[0]) if parts else ZERO


def text(number: Fraction | int) -> str:
    """A rational as "7/3" or "6", however many digits it has."""
    try:
        return str(number)
    except ValueError:  # str() refuses above 4,300 digits; Decimal has no such limit
        top = str(Decimal(number.numerator))
        return top if number.denominator == 1 else f"{top}/{Decimal(number.denominator)}"


def decimal_text(number: Fraction | int, digits: int = 6) -> str:
    """A rational rounded for people; it does not overflow as a float would."""
    context = Context(prec=digits)
    rounded = context.divide(number.numerator, number.denominator).normalize(context)
    return format(rounded, "f" if -5 < rounded.adjusted() < digits else "e")


def pretty(number: Fraction | int) -> str:
    """For tables: "6", "7/3 (2.33333)", or the decimal alone where the fraction is unreadable."""
    if number.numerator.bit_length() + number.denominator.bit_length() > 160:
        return f"about {decimal_text(number, 12)}"
    return text(number) if number.denominator == 1 else f"{number} ({decimal_text(number)})"


def _integer(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    limits.enforce(len(digits), limits.MAX_DIGITS, "digits in a number")
    return int(Decimal(digits))


def _parse(source: str) -> Fraction:
    source = source.strip()
    if ratio := _RATIO.fullmatch(source):
        denominator = _integer(ratio[2] or "1")
        if denominator == 0:
            raise InputError(f"{quoted(source)} divides by zero")
        return Fraction(_integer(ratio[1]), denominator)
    if decimal := _DECIMAL.fullmatch(source):
        sign, whole, places, power = decimal.groups("")
        exponent = _integer(power or "0")
        limits.enforce(abs(exponent), limits.MAX_EXPONENT, "for the exponent of a number")
        top = _integer(sign + whole + places)
        exponent -= len(places)
        return Fraction(top * 10**exponent) if exponent >= 0 else Fraction(top, 10**-exponent)
    if _NOT_FINITE.fullmatch(source):
        raise InputError(f"{source} is not a finite number")
    raise InputError(f"{quoted(source)} is not a number")


_remembered = lru_cache(maxsize=1 << 16)(_parse)
