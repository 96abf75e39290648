"""The unit of money in which floating-point solvers get a market right.

Their tolerances are absolute. With numbers near 10⁹ or 10⁻⁴, GLPK, CBC and SCIP call wrong answers
optimal, so a common denominator is used only while the numbers stay well short of that.

- If the common denominator gives integers of at most 10⁷, it is the scale, and the file is exact.
  To reach that, a number that is above any possible revenue may be lowered.
- Otherwise the file holds floats, with a warning and `"exact": false`. The scale is then a power of
  ten that brings the numbers between 10⁻³ and 10⁷, as far as it can.
- Numbers that cannot fit between 10⁻⁹ and 10¹⁵ are refused.
"""

from collections.abc import Collection, Mapping
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from instances.errors import InputError
from instances.market import Market
from instances.numbers import ONE, ZERO, decimal_text, total

Coefficient = int | float

_SAFE_LOW, _SAFE_HIGH = Fraction(1, 10**3), 10**7
_DROPPED, _REFUSED = Fraction(1, 10**9), 10**15  # by HiGHS: up to the one, and from the other


class Scaling(NamedTuple):
    """What is `written` for each budget and value: integers, unless a `warning` says why not."""

    scale: int | Fraction
    written: Mapping[Fraction, Coefficient]
    warning: str | None = None


def scaling(market: Market) -> Scaling:
    """Integers of at most 10⁷ if there are any; otherwise floats, times a power of ten."""
    numbers = {value for buyer in market.buyers for value in buyer.values.values()}
    numbers |= {buyer.budget for buyer in market.buyers if buyer.budget and buyer.values}
    if scale := _common_denominator(numbers):
        return Scaling(scale, {number: int(number * scale) for number in numbers})
    ceiling = _most_revenue(market) or ONE  # so a huge number that means "no limit" does no harm
    capped = {number: min(number, ceiling) for number in numbers}
    if scale := _common_denominator(capped.values()):
        return Scaling(scale, {number: int(it * scale) for number, it in capped.items()})
    smallest, largest = min(capped.values()), max(capped.values())
    power = _power_of_ten(smallest, largest)
    span = f"budgets and values run from {decimal_text(smallest)} to {decimal_text(largest)}"
    if largest * power >= _REFUSED:
        raise InputError(f"{span}; no scale puts them between 1e-9 and 1e15, where solvers read")
    warning = "no scale gives integers within the safe range of 1e7, so they are rounded to floats"
    if smallest * power < _SAFE_LOW or largest * power > _SAFE_HIGH:
        warning = "no scale fits them in the safe range of 1e-3 to 1e7, so a solver may be wrong"
    written = {number: float(it * power) for number, it in capped.items()}
    return Scaling(power, written, f"{span}; {warning}")


def _common_denominator(numbers: Collection[Fraction]) -> int | None:
    """None if it would take a number out of the safe range."""
    largest, scale = max(numbers, default=ZERO), 1
    for number in numbers:
        scale = lcm(scale, number.denominator)
        if largest * scale > _SAFE_HIGH:
            return None
    return scale


def _most_revenue(market: Market) -> Fraction:
    """No buyer pays more than its budget, nor more than the sum of its values."""
    return total(min(buyer.budget, total(buyer.values.values())) for buyer in market.buyers)


def _power_of_ten(smallest: Fraction, largest: Fraction) -> Fraction:
    """The nearest to 1 that fits. If none does, the large numbers come first: they earn most."""
    power = ONE
    while smallest * power < _SAFE_LOW:
        power *= 10
    while largest * power > _SAFE_HIGH and smallest * power / 10 > _DROPPED:
        power /= 10
    return power
