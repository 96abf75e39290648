"""What we add to the paper's revenue guarantees: an algorithm with 1 − 1/e."""

from collections.abc import Iterator

from exact.rmfup.approximate import GUARANTEE, approximate_rmfup
from hardmarket.paper.revenue.market_study import MarketStudy
from hardmarket.paper.revenue.sources import SMALL_MARKETS
from reductions.claims.claim import CaseResult, at_least, claim


@claim(
    "approximation-guarantee",
    "`approximate` earns at least 1 − 1/e of its bound, and RMFUP lies between the two.",
    MarketStudy,
    SMALL_MARKETS,
    since=2,
)
def guarantee(study: MarketStudy) -> Iterator[CaseResult]:
    found = approximate_rmfup(study.instance)
    wording = "the approximation earns {left}, below (1 − 1/e) × its bound = {right}"
    yield at_least(found.revenue, GUARANTEE * found.bound, wording, found.outcome)
    best = study.optimal(study.rmfup)
    wording = "the approximation's bound is {left}, below RMFUP = {right}"
    yield at_least(found.bound, best.revenue, wording, best.outcome)
    wording = "RMFUP is {left}, below the approximation's revenue of {right}"
    yield at_least(best.revenue, found.revenue, wording, found.outcome)
