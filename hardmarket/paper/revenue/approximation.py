"""What we add to the paper's revenue guarantees: an algorithm with 0.655, and its limit."""

from collections.abc import Iterator
from fractions import Fraction

from checkers.enclosure import power
from exact.rmfup.approximate import GUARANTEE, approximate_rmfup, round_alone
from exact.rmfup.integer_market import IntegerMarket, split
from exact.rmfup.mixes import PRECISION, Head
from exact.rmfup.sales import best_sale
from hardmarket.paper.revenue.market_study import MarketStudy
from hardmarket.paper.revenue.sources import MIXED_MARKETS, RELAXATION_GAPS, SMALL_MARKETS
from instances.generators.tight import relaxation_gap_market
from instances.market import Market
from instances.numbers import total
from reductions.claims.claim import CaseResult, at_least, claim, equal, not_applicable

_POOLING_WEIGHT, _SHARE = Fraction("0.2774"), Fraction("0.838")
_INVERSE_OF_E = Fraction("0.367879441172")
"""1/e, rounded up."""


@claim(
    "approximation-guarantee",
    "`approximate` earns at least 0.655 of its bound, and RMFUP lies between the two.",
    MarketStudy,
    SMALL_MARKETS,
    since=2,
)
def guarantee(study: MarketStudy) -> Iterator[CaseResult]:
    found = approximate_rmfup(study.instance)
    wording = "the approximation earns {left}, below 0.655 × its bound = {right}"
    yield at_least(found.revenue, GUARANTEE * found.bound, wording, found.outcome)
    best = study.optimal(study.rmfup)
    wording = "the approximation's bound is {left}, below RMFUP = {right}"
    yield at_least(found.bound, best.revenue, wording, best.outcome)
    wording = "RMFUP is {left}, below the approximation's revenue of {right}"
    yield at_least(best.revenue, found.revenue, wording, found.outcome)


@claim(
    "approximation-roundings",
    "For each good, boosting's credit + 0.2774 × the pooled price ≥ 0.838 × the mean takings, "
    "and the better of the two roundings earns 0.655 of the relaxation's takings.",
    MarketStudy,
    (MIXED_MARKETS,),
    since=6,
)
def roundings(study: MarketStudy) -> Iterator[CaseResult]:
    found = round_alone(study.instance, phases=2)  # an early mix is rough, and quick to make
    credited = [_credit(head) for head in found.heads]
    for head, credit in zip(found.heads, credited, strict=True):
        wording = "a good's credit + 0.2774 × its price is {left}, below 0.838 × its mean = {right}"
        yield at_least(credit + _POOLING_WEIGHT * head.price, _SHARE * head.mean, wording)
    pooled, boosted = found.pooled, found.boosted
    wording = "pooling earns {left}, below the sum of the pooled prices, {right}"
    yield at_least(pooled.revenue, total(head.price for head in found.heads), wording, pooled)
    wording = "boosting earns {left}, below the goods' credits of {right}"
    on_the_grid = total(credited) * (1 - Fraction(2, PRECISION))
    yield at_least(boosted.revenue, on_the_grid, wording, boosted)
    wording = "the better rounding earns {left}, below 0.655 × the relaxation's takings = {right}"
    yield at_least(found.revenue, GUARANTEE * found.takings, wording)


def _credit(head: Head) -> Fraction:
    """Σ (1 − e^−γ) × takings over a good's mix, rounded down. Boosting scales a chance by γ."""
    outside = Fraction(2, 3)
    inside = outside + 1 / (3 * head.chance)
    shares = ((head.mean - head.price, outside), (head.price, inside))
    return total(takings * (1 - power(_INVERSE_OF_E, gamma).high) for takings, gamma in shares)


@claim(
    "approximation-gap",
    "On one market for each number m of goods, RMFUP is between 2(√2 − 1) and "
    "2(√2 − 1) + 1/(2m) of the relaxation's value, so no rounding can promise more.",
    MarketStudy,
    (RELAXATION_GAPS,),
    general=False,
    since=6,
)
def gap(study: MarketStudy) -> Iterator[CaseResult]:
    if not _is_gap_market(study.instance):
        yield not_applicable("it is not one of the markets that show the relaxation's gap")
        return
    (part,) = split(study.instance)
    problem, goods = part.problem, len(part.goods)
    low, high = min(problem.levels[0]), max(problem.levels[0])
    value = _half_and_half(problem)
    wording = "the mix takes in {left}, and the relaxation is only known to be at most {right}"
    yield equal(part.unit * value, part.unit * _bound(problem, low, high), wording)
    # The goods are alike, so the revenue depends only on how many of them are cheap.
    pricings = ([low] * cheap + [high] * (goods - cheap) for cheap in range(goods + 1))
    best = max(problem.collect(prices).total for prices in pricings)
    if goods <= 4:
        wording = "the best number of cheap goods earns {left}, but RMFUP is {right}"
        yield equal(part.unit * best, study.optimal(study.rmfup).revenue, wording)
    # A ratio r > −2 is at least 2(√2 − 1) just when (r + 2)² ≥ 8.
    ratio = best / value
    yield at_least((ratio + 2) ** 2, 8, "the ratio r is too low: (r + 2)² = {left}, below {right}")
    wording = "the ratio r is too high: (r − 1/(2m) + 2)² = {right}, above {left}"
    yield at_least(8, (ratio - Fraction(1, 2 * goods) + 2) ** 2, wording)


def _is_gap_market(market: Market) -> bool:
    size = len(market.goods)
    if size < 2 or 2 * len(market.buyers) != size * (size + 1):
        return False
    return market.buyers == relaxation_gap_market(size).buyers


def _half_and_half(problem: IntegerMarket) -> Fraction:
    """What buyers can pay of a mix with two sales of each good, one at each of its two values."""
    twice_paid = [0] * len(problem.budgets)
    for bids, (high, low) in zip(problem.bids, problem.levels, strict=True):
        room = {high: high, low: low}
        for value, buyer in bids:
            paid = min(room[value], problem.budgets[buyer])
            room[value] -= paid
            twice_paid[buyer] += paid
    pairs = zip(twice_paid, problem.budgets, strict=True)
    return Fraction(sum(min(paid, 2 * budget) for paid, budget in pairs), 2)


def _bound(problem: IntegerMarket, low: int, high: int) -> Fraction:
    """U(β), where β is 1 − low/high for the buyers whom goods compete for, and 0 for the rest."""
    weights = [low if shared else high for shared in problem.shared]
    pairs = zip(weights, problem.budgets, strict=True)
    sales = (best_sale(bids, problem.budgets, weights, high)[0] for bids in problem.bids)
    return Fraction(sum((high - weight) * budget for weight, budget in pairs) + sum(sales), high)
