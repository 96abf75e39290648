"""Exact numbers in and out. `0.1` is 1/10, whether it comes as text, a Decimal or a float."""

import re
from collections.abc import Collection, Iterable, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from math import lcm
from numbers import Integral, Rational, Real
from typing import Any

from instances import limits
from instances.errors import InputError, quoted

Number = Fraction | int | str | float | Decimal
Exact = Fraction | int

ZERO = Fraction(0)
ONE = Fraction(1)

_RATIO = re.compile(r"([+-]?\d+) *(?:/ *(\d+))?", re.ASCII)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity)", re.IGNORECASE)
_LONG_EXPONENTS = [re.compile(rf"{e}(?<=[0-9.]{e})[+-]?0*([1-9][0-9]{{2,4}})\b") for e in "eE"]
_LONG_DENOMINATOR = re.compile(rf"/ *([0-9]{{20,{limits.MAX_DIGITS}}})(?![0-9])")
_MAX_BITS = int(limits.MAX_DIGITS * 3.3219)
_SHORT = 40
_REMEMBERED = 1 << 14


def rational(value: object) -> Fraction:
    """The exact value of a number or its text; a float means its shortest decimal.

    >>> rational("1e-3"), rational(0.1), rational("2/6")
    (Fraction(1, 1000), Fraction(1, 10), Fraction(1, 3))
    """
    if type(value) is Fraction:
        return value
    if type(value) is int:
        return _known[value]
    if isinstance(value, str):
        return _known[value]
    if type(value) is Decimal:
        return _known[str(value)]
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


def plain_amounts(values: Collection[object]) -> list[Fraction] | None:
    """`amount` of each value, in bulk. None if one of them needs `amount` itself, or is refused."""
    kinds = set(map(type, values))
    if not kinds <= {str, int, Decimal}:
        return None
    try:
        keys: Iterable[Any] = map(str, values) if Decimal in kinds else values
        return list(map(_amounts.__getitem__, keys))
    except ValueError:
        return None


def total(numbers: Iterable[Fraction]) -> Fraction:
    """The exact sum, which is refused if its denominator outgrows the digit limit on the way.

    Terms with one denominator, and short terms, are added as integers, which saves their gcds.
    """
    terms = list(numbers)
    if len(terms) == 1 and type(terms[0]) is Fraction:
        return terms[0]
    tops: dict[int, int] = {}
    for number in terms:
        top, bottom = number.as_integer_ratio()
        tops[bottom] = tops.get(bottom, 0) + top
    return _total_of(tops)


def weighted_total(
    rates: Mapping[str, Fraction], rows: Iterable[Mapping[str, Fraction]]
) -> Fraction:
    """The `total` of the rows' entries, each times the rate of its name. No product is reduced."""
    tops: dict[int, int] = {}
    for row in rows:
        for name, number in row.items():
            (a, b), (c, d) = rates[name].as_integer_ratio(), number.as_integer_ratio()
            tops[b * d] = tops.get(b * d, 0) + a * c
    return _total_of(tops)


def _total_of(tops: dict[int, int]) -> Fraction:
    """The sum of the fractions with these numerators, by denominator."""
    result, above, below = ZERO, 0, 1
    for bottom, top in tops.items():
        if below.bit_length() + bottom.bit_length() > 512:
            result += Fraction(above, below)
            _enforce_denominator(result.denominator)
            above, below = top, bottom
        else:
            above, below = above * bottom + top * below, below * bottom
    if not above:
        return result
    if result is ZERO:
        return Fraction(above, below)
    result += Fraction(above, below)
    _enforce_denominator(result.denominator)
    return result


def common_denominator(numbers: Iterable[Fraction]) -> int:
    """The least common denominator, which is refused as soon as it outgrows the digit limit."""
    common = 1
    for number in numbers:
        if common % number.denominator:
            common = lcm(common, number.denominator)
            _enforce_denominator(common)
    return common


def enforce_exponents(source: str) -> None:
    """Refuse a text whose numbers unfold too far: `1e9999` takes 4 kB once it is exact."""
    powers = (int(found[1]) for pattern in _LONG_EXPONENTS for found in pattern.finditer(source))
    unfolded = sum(power for power in powers if power <= limits.MAX_EXPONENT)
    limits.enforce(unfolded, limits.MAX_EXPONENT_SUM, "for the sum of the exponents in a file")


def is_integer(thing: object) -> bool:
    """Whether it is of an integer type, such as numpy's. True and False are not."""
    return type(thing) is int or (isinstance(thing, Integral) and not isinstance(thing, bool))


def plain(number: Fraction | int) -> Fraction | int:
    """An int if the number is whole."""
    return number.numerator if number.denominator == 1 else number


def magnitude(number: Exact) -> Exact:
    """`abs`, with a type that stays exact."""
    return max(number, -number)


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


def enforce_denominators(source: str) -> None:
    """Refuse a text whose long fractions could not be brought to a common denominator in time."""
    bottoms = map(_integer, set(_LONG_DENOMINATOR.findall(source)))
    common_denominator(Fraction(1, bottom) for bottom in bottoms if bottom)


def _enforce_denominator(denominator: int) -> None:
    if denominator.bit_length() > _MAX_BITS:
        limits.enforce(limits.MAX_DIGITS + 1, limits.MAX_DIGITS, "digits in a common denominator")


def _integer(digits: str) -> int:
    if len(digits) < 600:
        return int(digits)
    limits.enforce(len(digits.lstrip("+-")), limits.MAX_DIGITS, "digits in a number")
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


class _Memo(dict[str | int, Fraction]):
    """Numbers by their text. Most files repeat a few values, which then share one Fraction."""

    def __init__(self, *, signed: bool) -> None:
        self.signed = signed

    def __missing__(self, key: str | int) -> Fraction:
        if isinstance(key, int):
            if not 0 <= key < _TENS[-1]:
                return self._unusual(Fraction(key))
            top, bottom = key, 1
        elif len(key) >= _SHORT or not key.isascii():
            return self._unusual(_parse(key))
        elif key.isdigit():
            top, bottom = int(key), 1
        else:
            left, point, right = key.partition(".")
            if point and (digits := left + right).isdigit():
                top, bottom = int(digits), _TENS[len(right)]
            else:
                left, _, right = key.partition("/")
                if not (left.isdigit() and right.isdigit() and (bottom := int(right))):
                    return self._unusual(_parse(key))
                top = int(left)
        if len(self) >= _REMEMBERED:
            self.clear()
        number = self[key] = Fraction(top) if bottom == 1 else Fraction(top, bottom)
        return number

    def _unusual(self, number: Fraction) -> Fraction:
        return number if self.signed else amount(number)


_TENS = [10**places for places in range(_SHORT)]
_known, _amounts = _Memo(signed=True), _Memo(signed=False)
