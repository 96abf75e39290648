"""The markets that the concave claims run on."""

from fractions import Fraction

from instances.concave import (
    ConcaveBuyer,
    ConcaveMarket,
    Logarithmic,
    PiecewiseLinear,
    ShiftedPower,
    Value,
)
from instances.generators.concave import (
    DRAWS,
    concave_market,
    tight_concave_market,
    underspending_market,
)
from instances.generators.tight import price_gap_market
from instances.rng import Rng
from reductions.claims.claim import CaseGroup
from reductions.claims.settings import RunSettings


def _random(index: int, settings: RunSettings) -> ConcaveMarket:
    rng = Rng("concave-markets", settings.seed, index)
    most = 4 if index < 100 else 12
    size, goods, family = rng.between(2, most), rng.between(1, most), list(DRAWS)[index % 5]
    return concave_market(size, rng.below(2**32), goods=goods, family=family)


def _keen_and_patient(value: Value, patient: Fraction) -> ConcaveMarket:
    """The shape on which the bounds are nearest to failing, if `patient` is near v′(1)/v(1)."""
    buyers = [ConcaveBuyer("keen", 1, {"g": value}), ConcaveBuyer("patient", 1, {"g": patient})]
    return ConcaveMarket(["g"], buyers)


def _nearly_tight(index: int, settings: RunSettings) -> ConcaveMarket:
    """Ratios r from 1 to 6, where log₂(1 + r) is below the 1 + ln r that is proved."""
    rng = Rng("concave-nearly-tight", settings.seed, index)
    bend, scale = Fraction(rng.between(17, 99), 100), 10 ** rng.between(1, 4)
    values = (
        Logarithmic(scale, 0, bend),
        Logarithmic(scale, bend / (1 - bend)),
        ShiftedPower(scale, "1/2", bend / (1 - bend)),
    )
    return _keen_and_patient(values[index % 3], Fraction(rng.between(35, 100), 100))


def tight_market(index: int, settings: RunSettings) -> ConcaveMarket:
    """Revenue is near RMVUP/(ρ + 1): for ρ = 2 at index 0, and for ρ = 1 + ln 2 at index 1."""
    if index:  # 0.5906 is just under 1/(1 + ln 2)
        return _keen_and_patient(Logarithmic(1000, 0, "1/2"), Fraction("0.5906"))
    return tight_concave_market(30)


def _kinks(index: int, settings: RunSettings) -> ConcaveMarket:
    """Twins who both stop at a kink, so that a range of prices clears; then a satiated pair."""
    value = PiecewiseLinear([("1/2", 6), (1, 6 if index else 8)])
    return ConcaveMarket(["g"], [ConcaveBuyer(name, 1, {"g": value}) for name in ("ann", "bob")])


PRICE_GAP = CaseGroup("concave-price-gap", lambda *_: ConcaveMarket.of(price_gap_market(10)))
UNDERSPENDING = CaseGroup("concave-underspending", lambda *_: underspending_market(Logarithmic(10)))
KNEE = CaseGroup("concave-knee", lambda *_: underspending_market(Logarithmic(10, 0, "1/2")))
MONOMIAL = CaseGroup(
    "concave-monomial", lambda *_: underspending_market(ShiftedPower(10, "1/2", 1))
)
TIGHT = CaseGroup("concave-tight", tight_market, 2)
CONCAVE_MARKETS = (
    PRICE_GAP,
    UNDERSPENDING,
    KNEE,
    MONOMIAL,
    TIGHT,
    CaseGroup("concave-kinks", _kinks, 2),
    CaseGroup("concave-nearly-tight", _nearly_tight, 6, thorough=120),
    CaseGroup("concave-markets", _random, 15, thorough=200),
)
