"""Markets with concave values: random ones, and those on which a bound is tight or false."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Linear,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
    Value,
)
from instances.errors import InputError, quoted
from instances.generators.markets import buyer_names, good_names, require_positive
from instances.generators.provenance import provenance
from instances.rng import Rng


def _linear(rng: Rng) -> Value:
    return Linear(rng.between(1, 100))


def _piecewise(rng: Rng) -> Value:
    ends = sorted({10, rng.between(1, 9), rng.between(1, 9)})
    slopes = sorted((rng.between(10, 100) for _ in ends), reverse=True)
    points = [(0, 0)]
    for end, slope in zip(ends, slopes, strict=True):
        points.append((end, points[-1][1] + slope * (end - points[-1][0])))
    return PiecewiseLinear([(Fraction(x, 10), Fraction(y, 10)) for x, y in points])


def _logarithmic(rng: Rng) -> Value:
    shift = Fraction(rng.between(1, 20), 10)
    return Logarithmic(rng.between(1, 100) * shift, shift)


def _power(rng: Rng) -> Value:
    exponent, shift = Fraction(rng.between(1, 9), 10), Fraction(rng.between(1, 20), 20)
    return ShiftedPower(rng.between(1, 100), exponent, shift)


DRAWS: Mapping[str, Sequence[Callable[[Rng], Value]]] = {
    "concave": (_linear, _piecewise, _logarithmic, _power),
    "concave-smooth": (_linear, _logarithmic, _power),
    "concave-piecewise": (_piecewise,),
    "concave-logarithmic": (_logarithmic,),
    "concave-power": (_power,),
}
"""Each family's kinds of value. The paper's cases take the families in this order."""


def concave_market(
    size: int, seed: int = 0, *, goods: int | None = None, family: str = "concave"
) -> ConcaveMarket:
    """`size` buyers who value every good, with a finite ρ and budgets of which some bind.

    There are twice as many goods as buyers unless `goods` says otherwise. The family `concave`
    mixes all kinds, and `concave-smooth` those without kinks; `concave-piecewise`,
    `concave-logarithmic` and `concave-power` have one kind each.

    >>> len(concave_market(3, seed=1).goods)
    6
    """
    if family not in DRAWS:
        raise InputError(f"family: {quoted(family)} is not one of {', '.join(DRAWS)}")
    count = 2 * size if goods is None else goods
    names = good_names(size, count, size)
    rng, draws = Rng(family, size, seed), DRAWS[family]
    buyers = [
        ConcaveBuyer(
            name,
            rng.between(1, max(2, 120 * count // size)),
            {good: rng.choice(draws)(rng) for good in names},
        )
        for name in buyer_names(size)
    ]
    return ConcaveMarket(names, buyers, provenance(family, seed, size=size, goods=count))


def tight_concave_market(size: int) -> ConcaveMarket:
    """Values size·√x and x/2, and budgets of 1: the least ρ is 2.

    Revenue is 1/2 and RMVUP is 3/2 − 1/(2·size²), so their ratio falls to 1/(ρ + 1).
    """
    require_positive(size=size)
    buyers = [
        ConcaveBuyer("keen", 1, {"g": ShiftedPower(size, "1/2")}),
        ConcaveBuyer("patient", 1, {"g": "1/2"}),
    ]
    return ConcaveMarket(["g"], buyers, provenance("concave-tight", None, size=size))


def underspending_market(value: Value) -> ConcaveMarket:
    """Ann has a budget of 1 and this value for g, which she wins whole at a price below 1.

    With v(1) above 2 she is paced out of h, although it costs 1 and is worth 2 to her. So she does
    not maximise her utility, and spends just v′(1)/v(1).
    """
    buyers = [ConcaveBuyer("ann", 1, {"g": value, "h": 2}), ConcaveBuyer("bob", "3/2", {"h": 1})]
    return ConcaveMarket(["g", "h"], buyers)
