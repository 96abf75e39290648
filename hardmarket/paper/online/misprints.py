"""Section 5 as printed, in the places where that differs from what is meant."""

from collections.abc import Iterator
from fractions import Fraction

from exact.online import intermediate_solution, play_adversary
from exact.online.adversary import root_two
from exact.online.solver import offline_spending
from hardmarket.paper.online.claims import buyer_wise, splitting
from hardmarket.paper.online.online_study import OnlineStudy
from hardmarket.paper.online.sources import ADVERSARY, FIGURE_3, ONLINE_TWINS
from hardmarket.paper.revenue.claims import braced
from hardmarket.paper.revenue.misprints import last_buyer_first
from instances.numbers import decimal_text, total
from reductions.claims.claim import CaseResult, Verdict, at_least, claim


@claim(
    "misprint-theorem-5-bound",
    "As printed: giving buyer 2 less than half of round 1 earns at most 1/2 + (3/2)√2.",
    OnlineStudy,
    [ADVERSARY],
    expected=Verdict.REFUTED,
)
def second_claim(study: OnlineStudy) -> Iterator[CaseResult]:
    """The values are just below 1 + √2 and the bound is rounded up, so √2 itself fails too."""
    run = play_adversary(splitting(Fraction(1, 4))).run
    printed = (1 + 3 * root_two()[1]) / 2
    wording = f"a quarter earns {decimal_text(run.revenue)}, above {decimal_text(printed)}"
    yield at_least(printed, run.revenue, wording, run.rounds[0])


@claim(
    "misprint-lemma-6-ties",
    "With no rule for ties, Lemma 6 holds whichever FPPE the intermediate solution takes.",
    OnlineStudy,
    [ONLINE_TWINS],
    expected=Verdict.REFUTED,
)
def other_ties(study: OnlineStudy) -> Iterator[CaseResult]:
    online, limit = study.instance, study.settings.time_limit
    other = intermediate_solution(online, study.solution, limit, equilibrium=last_buyer_first)
    yield from buyer_wise(study, other)


@claim(
    "misprint-lemma-6-budgets",
    "As printed: a buyer's offline payments and remaining budgets add up to at most 2B.",
    OnlineStudy,
    [FIGURE_3],
    expected=Verdict.REFUTED,
)
def summed_budgets(study: OnlineStudy) -> Iterator[CaseResult]:
    """A failure shows the buyer's first round, which leaves the money that is counted again."""
    rounds, remaining = study.solution.run.rounds, study.solution.run.remaining
    offline = offline_spending(study.instance, study.solution.offline)
    for buyer in study.instance.market.buyers:
        first, last = study.instance.active[buyer.name]
        summed = buyer.budget + total(left[buyer.name] for left in remaining[first - 1 : last - 1])
        summed += total(paid[buyer.name] for paid in offline[first - 1 : last])
        wording = f"buyer {braced(buyer.name)} has 2B = {{left}}, but the sum is {{right}}"
        yield at_least(2 * buyer.budget, summed, wording, rounds[first - 1])
