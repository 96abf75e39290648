"""Sections 2 and 4 as printed, in the places where that differs from what is meant."""

from collections.abc import Iterator

from exact.fppe import solve_fppe
from exact.rmvup import liquid_welfare
from hardmarket.paper.revenue.claims import braced, received
from hardmarket.paper.revenue.market_study import MarketStudy
from hardmarket.paper.revenue.sources import EXAMPLE, TWINS
from instances.market import Market
from instances.numbers import ZERO, total
from instances.outcome import Outcome
from reductions.claims.claim import CaseResult, Verdict, claim, equal


def last_buyer_first(market: Market, time_limit: float | None) -> Outcome:
    """The FPPE that breaks ties the other way."""
    return solve_fppe(Market(market.goods, reversed(market.buyers)), time_limit)


@claim(
    "misprint-fppe-unique",
    "As printed: the FPPE, whose definition includes the allocation, is unique.",
    MarketStudy,
    [TWINS],
    expected=Verdict.REFUTED,
)
def unique_allocation(study: MarketStudy) -> Iterator[CaseResult]:
    first, second = study.fppe, last_buyer_first(study.instance, study.settings.time_limit)
    for buyer in study.instance.buyers:
        for good, share in first.allocation.get(buyer.name, {}).items():
            other = second.allocation.get(buyer.name, {}).get(good, ZERO)
            wording = braced(f"buyer {buyer.name}'s share of {good}")
            yield equal(
                share, other, wording + " is {left} in one FPPE, {right} in another", second
            )


@claim(
    "misprint-lemma-4-set",
    "As printed: liquid welfare counts the budget of each buyer whose value is within it.",
    MarketStudy,
    [EXAMPLE],
    expected=Verdict.REFUTED,
)
def set_v(study: MarketStudy) -> Iterator[CaseResult]:
    values = ((buyer.budget, received(buyer, study.fppe)) for buyer in study.instance.buyers)
    printed = total(budget if budget >= value else value for budget, value in values)
    welfare = liquid_welfare(study.instance, study.fppe.allocation)
    wording = "the printed sum is {left}, but the liquid welfare is {right}"
    yield equal(printed, welfare, wording, study.fppe, vacuous=not printed)
