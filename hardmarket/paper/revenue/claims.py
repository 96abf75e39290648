"""Revenue in linear markets: Theorems 3 and 4, Lemmas 4 and 8, and the facts that they use."""

from collections.abc import Iterator
from fractions import Fraction

from exact.fppe import solve_fppe
from exact.rmvup import liquid_welfare
from hardmarket.paper.revenue.market_study import MarketStudy, spending
from hardmarket.paper.revenue.sources import (
    EXAMPLE,
    MARKETS,
    PACING_GAPS,
    PRICE_GAPS,
    SMALL_MARKETS,
)
from instances.examples import example_1
from instances.generators.tight import pacing_gap_market, price_gap_market
from instances.market import Buyer, Market
from instances.numbers import ONE, ZERO, total
from instances.outcome import Outcome
from reductions.claims.claim import CaseResult, at_least, claim, equal, not_applicable


def _revenues(study: MarketStudy, on: Market, **due: Fraction | int) -> Iterator[CaseResult]:
    """The three revenues are as `due`, if the study's market is the one that the claim is `on`."""
    if (study.instance.goods, study.instance.buyers) != (on.goods, on.buyers):
        yield not_applicable("the claim is about another market")
        return
    found = {"FPPE": study.fppe, "RMFUP": study.optimal(study.rmfup).outcome}
    for name, outcome in (found | {"RMVUP": study.rmvup.outcome}).items():
        yield equal(outcome.revenue, due[name], f"{name} is {{left}}, not {{right}}", outcome)


@claim(
    "examples-1-2",
    "In Examples 1 and 2, RMVUP is 38/5, and RMFUP and FPPE are 6.",
    MarketStudy,
    [EXAMPLE],
    general=False,
)
def examples(study: MarketStudy) -> Iterator[CaseResult]:
    yield from _revenues(study, example_1(), FPPE=6, RMFUP=6, RMVUP=Fraction(38, 5))


@claim("stated-rmfup", "The RMFUP optimum that the file states is right.", MarketStudy, ())
def stated_rmfup(study: MarketStudy) -> Iterator[CaseResult]:
    if study.instance.optimum is not None:
        best = study.optimal(study.rmfup)
        wording = "the file states {left}, but RMFUP is {right}"
        yield equal(study.instance.optimum, best.revenue, wording, best.outcome)


@claim("revenue-chain", "FPPE ≤ RMFUP ≤ RMVUP.", MarketStudy, SMALL_MARKETS)
def chain(study: MarketStudy) -> Iterator[CaseResult]:
    fixed = study.optimal(study.rmfup)
    wording = "RMFUP is {left}, below FPPE = {right}"
    yield at_least(fixed.revenue, study.fppe.revenue, wording, study.fppe)
    wording = "RMVUP is {left}, below RMFUP = {right}"
    yield at_least(study.rmvup.revenue, fixed.revenue, wording, fixed.outcome)


@claim(
    "fppe-unique-prices",
    "An FPPE's prices and multipliers do not depend on the order of buyers and goods.",
    MarketStudy,
    MARKETS,
)
def unique_prices(study: MarketStudy) -> Iterator[CaseResult]:
    market, rng, first = study.instance, study.rng("order"), study.fppe
    shuffled = Market(rng.shuffled(market.goods), rng.shuffled(market.buyers))
    second = solve_fppe(shuffled, study.settings.time_limit)
    changed = sum(price != second.prices[good] for good, price in first.prices.items())
    changed += sum(_alpha(first, buyer) != _alpha(second, buyer) for buyer in market.buyers)
    wording = "{left} prices and multipliers change with the order"
    yield equal(changed, 0, wording, second, vacuous=shuffled == market or not first.revenue)


def _alpha(outcome: Outcome, buyer: Buyer) -> Fraction:
    return (outcome.multipliers or {})[buyer.name]


def _best_utility(buyer: Buyer, outcome: Outcome) -> Fraction:
    """A fractional knapsack: at most one unit of each good, the best value for money first."""
    utility, money = ZERO, buyer.budget
    for cost, good in sorted((outcome.prices[g] / value, g) for g, value in buyer.values.items()):
        price = outcome.prices[good]
        if cost >= 1 or (price and not money):
            break
        share = min(ONE, money / price) if price else ONE
        utility += (buyer.values[good] - price) * share
        money -= price * share
    return utility


@claim(
    "utility-maximisation",
    "At an FPPE's prices, no buyer with a budget can afford a bundle that it likes better.",
    MarketStudy,
    MARKETS,
)
def utility_maximisation(study: MarketStudy) -> Iterator[CaseResult]:
    outcome = study.fppe
    for buyer in study.instance.buyers:
        if buyer.budget:
            utility = received(buyer, outcome) - spending(outcome, buyer.name)
            wording = f"buyer {braced(buyer.name)} has utility {{left}}, but could have {{right}}"
            yield at_least(utility, _best_utility(buyer, outcome), wording, outcome)


def received(buyer: Buyer, outcome: Outcome) -> Fraction:
    """The value of a buyer's bundle."""
    shares = outcome.allocation.get(buyer.name, {})
    return total(buyer.values.get(good, ZERO) * share for good, share in shares.items())


def braced(name: str) -> str:
    """A name that can stand in a result's wording, where braces are special."""
    return name.replace("{", "{{").replace("}", "}}")


@claim("theorem-3", "FPPE ≥ RMVUP/2.", MarketStudy, MARKETS)
def theorem_3(study: MarketStudy) -> Iterator[CaseResult]:
    earned, best = study.fppe.revenue, study.rmvup.revenue
    wording = "FPPE is {left}, below RMVUP/2 = {right}"
    yield at_least(earned, best / 2, wording, study.fppe, point=(best / 2, earned))


@claim(
    "theorem-4",
    "On its market of n buyers, RMFUP = FPPE = n and RMVUP = 2n − 1: the ratio tends to 1/2.",
    MarketStudy,
    [PRICE_GAPS],
    general=False,
)
def theorem_4(study: MarketStudy) -> Iterator[CaseResult]:
    size = max(1, len(study.instance.buyers))  # the family has no smaller market
    yield from _revenues(study, price_gap_market(size), FPPE=size, RMFUP=size, RMVUP=2 * size - 1)


@claim("lemma-4", "An FPPE has at least half the best liquid welfare.", MarketStudy, MARKETS)
def lemma_4(study: MarketStudy) -> Iterator[CaseResult]:
    welfare = liquid_welfare(study.instance, study.fppe.allocation)
    best = liquid_welfare(study.instance, study.rmvup.outcome.allocation)
    wording = "the liquid welfare is {left}, below half the best, {right}"
    yield at_least(welfare, best / 2, wording, study.fppe)


@claim("revenue-is-welfare", "An FPPE's revenue equals its liquid welfare.", MarketStudy, MARKETS)
def revenue_is_welfare(study: MarketStudy) -> Iterator[CaseResult]:
    welfare = liquid_welfare(study.instance, study.fppe.allocation)
    wording = "the revenue is {left}, but the liquid welfare is {right}"
    yield equal(study.fppe.revenue, welfare, wording, study.fppe, vacuous=not welfare)


@claim("lemma-8", "Raising budgets lowers no multiplier, nor the revenue.", MarketStudy, MARKETS)
def lemma_8(study: MarketStudy) -> Iterator[CaseResult]:
    market, rng, before = study.instance, study.rng("budgets"), study.fppe
    if not market.buyers:
        return
    lucky, most = rng.choice(market.buyers), max(buyer.budget for buyer in market.buyers)
    for raises in (
        [most * (buyer is lucky) for buyer in market.buyers],
        [buyer.budget * rng.below(4) / 4 for buyer in market.buyers],
    ):
        if not any(raises):
            continue
        pairs = zip(market.buyers, raises, strict=True)
        richer = Market(market.goods, (Buyer(b.name, b.budget + up, b.values) for b, up in pairs))
        after = solve_fppe(richer, study.settings.time_limit)
        for buyer in market.buyers:
            wording = (
                f"the multiplier of buyer {braced(buyer.name)} falls to {{left}} from {{right}}"
            )
            yield at_least(_alpha(after, buyer), _alpha(before, buyer), wording, after)
        yield at_least(after.revenue, before.revenue, "revenue falls to {left} from {right}", after)


@claim(
    "stronger-theorem-3-tight",
    "The half is tight against RMFUP too: a family has FPPE = 1 + 1/H and RMFUP = 2.",
    MarketStudy,
    [PACING_GAPS],
    general=False,
)
def tight_against_rmfup(study: MarketStudy) -> Iterator[CaseResult]:
    buyers = study.instance.buyers
    size = max(2, int(buyers[0].values.get("g2", 0)) if buyers else 0)  # the family starts at 2
    market = pacing_gap_market(size)
    yield from _revenues(study, market, FPPE=1 + Fraction(1, size), RMFUP=2, RMVUP=2)
