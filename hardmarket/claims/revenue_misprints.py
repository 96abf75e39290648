"""Sections 2, 4 and 5 as printed, in the places where that differs from what is meant."""

from collections.abc import Iterator
from fractions import Fraction

from exact.fppe import solve_fppe
from exact.online import intermediate_solution, play_adversary
from exact.online.adversary import root_two
from exact.rmvup import liquid_welfare
from hardmarket.claims.linear import braced, received
from hardmarket.claims.market_sources import ADVERSARY, EXAMPLE, FIGURE_3, ONLINE_TWINS, TWINS
from hardmarket.claims.market_study import MarketStudy, OnlineStudy
from hardmarket.claims.model import Finding, Verdict, at_least, claim, equal
from hardmarket.claims.online import buyer_wise, splitting
from instances.market import Market
from instances.numbers import ZERO, decimal_text, total
from instances.outcome import Outcome

ORDER = 23


def _last_buyer_first(market: Market, time_limit: float | None) -> Outcome:
    return solve_fppe(Market(market.goods, reversed(market.buyers)), time_limit)


@claim(
    "misprint-fppe-unique",
    "As printed: the FPPE is unique, allocation included.",
    MarketStudy,
    [TWINS],
    expected=Verdict.REFUTED,
)
def unique_allocation(study: MarketStudy) -> Iterator[Finding]:
    first, second = study.fppe, _last_buyer_first(study.instance, study.settings.time_limit)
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
def set_v(study: MarketStudy) -> Iterator[Finding]:
    values = ((buyer.budget, received(buyer, study.fppe)) for buyer in study.instance.buyers)
    printed = total(budget if budget >= value else value for budget, value in values)
    welfare = liquid_welfare(study.instance, study.fppe.allocation)
    wording = "the printed sum is {left}, but the liquid welfare is {right}"
    yield equal(printed, welfare, wording, study.fppe, vacuous=not printed)


@claim(
    "misprint-theorem-5-bound",
    "As printed: giving buyer 2 less than half of round 1 earns at most 1/2 + (3/2)√2.",
    OnlineStudy,
    [ADVERSARY],
    expected=Verdict.REFUTED,
)
def second_claim(study: OnlineStudy) -> Iterator[Finding]:
    """The values are just below 1 + √2 and the bound is rounded up, so √2 itself fails too."""
    run = play_adversary(splitting(Fraction(1, 4))).run
    printed = (1 + 3 * root_two()[1]) / 2
    wording = f"a quarter earns {decimal_text(run.revenue)}, above {decimal_text(printed)}"
    yield at_least(printed, run.revenue, wording, run.rounds[0])


@claim(
    "misprint-lemma-6-ties",
    "As printed: Lemma 6 holds whichever FPPE the intermediate solution takes.",
    OnlineStudy,
    [ONLINE_TWINS],
    expected=Verdict.REFUTED,
)
def other_ties(study: OnlineStudy) -> Iterator[Finding]:
    online, limit = study.instance, study.settings.time_limit
    other = intermediate_solution(online, study.solution, limit, equilibrium=_last_buyer_first)
    yield from buyer_wise(study, other)


@claim(
    "misprint-lemma-6-budgets",
    "As printed: a buyer's remaining budgets, summed over its rounds, are at most its budget.",
    OnlineStudy,
    [FIGURE_3],
    expected=Verdict.REFUTED,
)
def summed_budgets(study: OnlineStudy) -> Iterator[Finding]:
    remaining = study.solution.run.remaining
    for buyer in study.instance.market.buyers:
        first, last = study.instance.active[buyer.name]
        summed = buyer.budget + total(left[buyer.name] for left in remaining[first - 1 : last - 1])
        wording = f"buyer {braced(buyer.name)} has a budget of {{left}}, but the sum is {{right}}"
        yield at_least(buyer.budget, summed, wording)
