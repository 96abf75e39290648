"""What a concave value is worth, how steep it is, and its ρ: all as rigorous enclosures."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from operator import itemgetter

from checkers.enclosure import Enclosure, exactly, ln, power, round_down
from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
    Value,
)
from instances.numbers import ONE, ZERO

_TINY = Fraction(1, 10**40)


def worth(value: Value, share: Fraction) -> Enclosure:
    """v(share). A negative share is worth nothing."""
    if share <= 0:
        return exactly(0)
    match value:
        case Linear():
            return exactly(value.slope * share)
        case PiecewiseLinear():
            piece = _piece(value, share, left=True)
            start, height = value.points[piece]
            return exactly(height + value.slopes[piece] * (share - start))
        case Logarithmic():
            bend = value.knee + value.shift
            curve = ln((max(share, value.knee) + value.shift) / bend)
            return exactly(value.scale) * (exactly(min(share, value.knee) / bend) + curve)
        case ShiftedPower():
            rise = power(share + value.shift, value.exponent) - power(value.shift, value.exponent)
            return exactly(value.scale) * rise


def bundle_worth(buyer: ConcaveBuyer, shares: Mapping[str, Fraction]) -> Enclosure:
    """The buyer's value for these shares."""
    parts = (worth(buyer.values[good], it) for good, it in shares.items() if good in buyer.values)
    return sum(parts, exactly(0))


def slope(value: Value, share: Fraction, *, left: bool = False) -> Enclosure | None:
    """v′(share) from the right, or from the left; None if infinite, which it can be at 0 only.

    Past share 1 a value goes on by its formula, or along its last piece.
    """
    match value:
        case Linear():
            return exactly(value.slope)
        case PiecewiseLinear():
            return exactly(value.slopes[_piece(value, share, left)])
        case Logarithmic():
            return exactly(value.scale / (max(share, value.knee) + value.shift))
        case ShiftedPower():
            if value.exponent < 1 and not share + value.shift:
                return None
            steepness = power(share + value.shift, value.exponent - 1)
            return exactly(value.scale * value.exponent) * steepness


def surplus(value: Value, weight: Fraction, price: Fraction) -> Fraction:
    """An upper bound, all but tight, on weight·v(x) − price·x over shares x in [0, 1].

    A concave function lies under its tangents, so the bound is true wherever the tangent is drawn.
    """
    first = slope(value, ZERO)
    if not weight or (first is not None and weight * first.high <= price):
        return ZERO
    if isinstance(value, PiecewiseLinear):
        return max(weight * height - price * share for share, height in value.points)
    share = min(max(_peak(value, price / weight), _TINY), ONE)
    tangent = slope(value, share)
    if tangent is None:
        raise ArithmeticError("an infinite slope at a positive share")
    rise = max(
        (weight * tangent.high - price) * (1 - share), (price - weight * tangent.low) * share
    )
    return weight * worth(value, share).high - price * share + max(rise, ZERO)


def demand(value: Value, weight: Fraction, price: Fraction, *, most: bool) -> Fraction:
    """The least share in [0, 1] that maximises weight·v(x) − price·x, or the `most`; price ≥ 0.

    It is exact at 0, at 1 and at kinks, and has nearly 40 digits on a curve.
    """

    def wanted(steepness: Fraction) -> bool:
        return weight * steepness >= price if most else weight * steepness > price

    if isinstance(value, PiecewiseLinear):
        return value.points[sum(map(wanted, value.slopes))][0]
    if weight <= 0:
        return ONE if wanted(ZERO) else ZERO
    if (first := slope(value, ZERO)) is not None and not wanted(first.high):
        return ZERO
    return max(_peak(value, price / weight), ZERO if most else _TINY)


def _peak(value: Linear | Logarithmic | ShiftedPower, price: Fraction) -> Fraction:
    """Roughly where the slope falls to the price. No bound depends on it for its truth."""
    last = slope(value, ONE)
    if isinstance(value, Linear) or last is None or last.high >= price:
        return ONE
    if isinstance(value, Logarithmic):
        return round_down(value.scale / price - value.shift)
    ratio, degree = value.scale * value.exponent / price, 1 / (1 - value.exponent)
    if ln(ratio).high * degree < -100:
        return ZERO
    return round_down(power(ratio, degree).low - value.shift)


def _piece(value: PiecewiseLinear, share: Fraction, left: bool) -> int:
    after = (bisect_left if left else bisect_right)(value.points, share, key=itemgetter(0))
    return min(max(after, 1), len(value.slopes)) - 1


@dataclass(frozen=True)
class Rho:
    """A market's ρ in each reading; None where it is infinite or its assumption fails.

    `ratio` is r, the largest v′(0)/v′(1). The next three need every x·v′(x) not to decrease: they
    are 1 + ln r, ln(1 + r) and log₂(1 + r). `least` is the smallest ρ with v(x) ≤ ρ·x·v′(x).
    """

    ratio: Enclosure | None
    one_plus_ln: Enclosure | None
    ln: Enclosure | None
    log2: Enclosure | None
    least: Enclosure | None


def rho_of(market: ConcaveMarket) -> Rho:
    """The paper's measure ρ of how curved a market's values are, in each of its readings.

    Each is an interval from `low` to `high`, or None where it is infinite or does not apply.
    `ratio` is r, the largest v′(0)/v′(1). `one_plus_ln`, `ln` and `log2` are 1 + ln r, ln(1 + r)
    and log₂(1 + r), and need every x·v′(x) not to decrease. `least` is the smallest ρ with v(x) ≤
    ρ·x·v′(x). The time is linear.

    >>> import hardmarket as hm
    >>> market = hm.ConcaveMarket(["g"], [hm.ConcaveBuyer("ann", 1, {"g": hm.Logarithmic(5)})])
    >>> hm.rho_of(market).ratio.low
    Fraction(2, 1)
    """
    values = {value for buyer in market.buyers for value in buyer.values.values()}
    ratio, least = _largest(map(_ratio, values)), _largest(map(_least, values))
    kinked = any(isinstance(it, PiecewiseLinear) and it.slopes[0] > it.slopes[-1] for it in values)
    if ratio is None or kinked:  # x·v′(x) drops at a kink, and rises in every other kind
        return Rho(ratio, None, None, None, least)
    natural = Enclosure(ln(1 + ratio.low).low, ln(1 + ratio.high).high)
    proved = exactly(1) + Enclosure(ln(ratio.low).low, ln(ratio.high).high)
    binary = exactly(1) if ratio.high == 1 else natural / ln(Fraction(2))
    return Rho(ratio, proved, natural, binary, least)


def _ratio(value: Value) -> Enclosure | None:
    first, last = slope(value, ZERO), slope(value, ONE)
    return None if first is None or last is None or not last.low else first / last


def _least(value: Value) -> Enclosure | None:
    """v(x)/(x·v′(x)) rises with x in the smooth kinds, and falls along each straight piece."""
    if isinstance(value, ShiftedPower) and not value.shift:
        return exactly(1 / value.exponent)
    shares = [it for it, _ in value.points[1:]] if isinstance(value, PiecewiseLinear) else [ONE]
    slopes = {share: slope(value, share) for share in shares}
    return _largest(
        worth(value, share) / (exactly(share) * it) if it is not None and it.low else None
        for share, it in slopes.items()
    )


def _largest(ratios: Iterable[Enclosure | None]) -> Enclosure | None:
    low = high = ONE
    for ratio in ratios:
        if ratio is None:
            return None
        low, high = max(low, ratio.low), max(high, ratio.high)
    return Enclosure(low, high)
