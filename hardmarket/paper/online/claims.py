"""Online markets: Theorems 5 and 6, Lemmas 5 and 6, and the sharper 1/2."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from checkers.duality import dual_bound
from exact.deadlines import deadline_after, seconds_left
from exact.fppe import solve_fppe
from exact.online import OnlineAlgorithm, Round, online_fppe, play_adversary, run_online
from exact.online.solver import exhaustion_weights, offline_spending
from exact.rmvup import solve_rmvup
from hardmarket.paper.online.online_study import OnlineStudy
from hardmarket.paper.online.sources import ADVERSARY, FIGURE_3, ONLINE_GAPS, ONLINE_MARKETS
from hardmarket.paper.revenue.claims import braced
from hardmarket.paper.revenue.market_study import spending
from instances.examples import figure_3
from instances.generators.tight import price_gap_market
from instances.market import Market
from instances.numbers import total
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.rounds import offline_market
from reductions.claims.claim import CaseResult, at_least, claim, equal, not_applicable


@claim(
    "figure-3",
    "On Figure 3's market, online FPPE earns 33/4 and the offline optimum is 39/4.",
    OnlineStudy,
    [FIGURE_3],
    general=False,
)
def figure(study: OnlineStudy) -> Iterator[CaseResult]:
    if study.instance != figure_3():
        yield not_applicable("the claim is about another market")
        return
    solution = study.solution
    yield equal(solution.revenue, Fraction(33, 4), "online FPPE earns {left}, not {right}")
    yield equal(solution.offline_revenue, Fraction(39, 4), "the optimum is {left}, not {right}")


def splitting(share: Fraction) -> OnlineAlgorithm:
    """The best play against the adversary, once it is settled that buyer 2 first gets `share`."""

    def algorithm(now: Round) -> VariableOutcome:
        if now.number > 1:
            return solve_rmvup(now.market).outcome
        shares = list(zip(now.market.buyers, (1 - share, share), strict=True))
        return VariableOutcome(
            {buyer.name: {"g": x} for buyer, x in shares},
            {buyer.name: {"g": buyer.values["g"] * x} for buyer, x in shares},
        )

    return algorithm


@claim(
    "theorem-5",
    "The adversary holds each algorithm tried to (2 + √2)/4, within 10⁻³⁰; one meets that.",
    OnlineStudy,
    [ADVERSARY],
    general=False,
)
def theorem_5(study: OnlineStudy) -> Iterator[CaseResult]:
    steps, half = 200 if study.settings.thorough else 20, Fraction(1, 2)
    shares = [*(Fraction(n, steps) for n in range(steps + 1)), half - Fraction(1, 10**80)]
    for algorithm in (online_fppe, *map(splitting, shares)):
        game = play_adversary(algorithm)
        wording = "an algorithm has ratio {right}, above {left}"
        yield at_least(game.enclosure[1], game.ratio, wording, game.run.rounds[0])
    game = play_adversary(splitting(half))
    wording = "an even split has ratio {left}, below {right}"
    yield at_least(game.ratio, game.enclosure[0], wording, game.run.rounds[0])


@claim("theorem-6", "Online FPPE earns 1/4 of the offline optimum.", OnlineStudy, ONLINE_MARKETS)
def theorem_6(study: OnlineStudy) -> Iterator[CaseResult]:
    earned, due = study.solution.revenue, study.solution.offline_revenue / 4
    yield at_least(earned, due, "online FPPE earns {left}, below {right}", point=(due, earned))


@claim(
    "lemma-5",
    "In each round, the intermediate solution earns half of what the offline optimum does.",
    OnlineStudy,
    ONLINE_MARKETS,
)
def lemma_5(study: OnlineStudy) -> Iterator[CaseResult]:
    offline = offline_spending(study.instance, study.solution.offline)
    for number, (outcome, paid) in enumerate(zip(study.intermediate, offline, strict=True), 1):
        wording = f"round {number} of the intermediate solution earns {{left}}, below {{right}}"
        yield at_least(outcome.revenue, total(paid.values()) / 2, wording, outcome)


def buyer_wise(study: OnlineStudy, intermediate: Sequence[Outcome]) -> Iterator[CaseResult]:
    """Lemma 6's comparison. A failure shows the intermediate round in which the buyer pays most."""
    for name, (first, last) in study.instance.active.items():
        spent = total(spending(it, name) for it in study.solution.run.rounds[first - 1 : last])
        between = [spending(it, name) for it in intermediate[first - 1 : last]]
        dearest = intermediate[first - 1 + between.index(max(between))]
        wording = (
            f"buyer {braced(name)} spends {{left}}, and half its intermediate spending is {{right}}"
        )
        yield at_least(spent, total(between) / 2, wording, dearest)


@claim(
    "lemma-6",
    "With ties broken by the buyers' order, each spends half of its intermediate spending.",
    OnlineStudy,
    ONLINE_MARKETS,
)
def lemma_6(study: OnlineStudy) -> Iterator[CaseResult]:
    yield from buyer_wise(study, study.intermediate)


@claim(
    "lemma-6-rounds",
    "A buyer with money left after a round has spent at least its intermediate spending in it.",
    OnlineStudy,
    ONLINE_MARKETS,
)
def lemma_6_rounds(study: OnlineStudy) -> Iterator[CaseResult]:
    run = study.solution.run
    rounds = zip(run.rounds, run.remaining, study.intermediate, strict=True)
    for number, (real, remaining, between) in enumerate(rounds, 1):
        for name in (name for name, left in remaining.items() if left):
            wording = f"in round {number}, buyer {braced(name)} spends {{left}}, below {{right}}"
            yield at_least(spending(real, name), spending(between, name), wording, between)


@claim(
    "stronger-theorem-6",
    "Online FPPE earns 1/2 of the offline optimum under any tie-breaking, by the run's own dual.",
    OnlineStudy,
    ONLINE_MARKETS,
)
def stronger_theorem_6(study: OnlineStudy) -> Iterator[CaseResult]:
    online, best, rng = study.instance, study.solution.offline_revenue, study.rng("ties")
    deadline, offline = deadline_after(study.settings.time_limit), offline_market(online)

    def shuffling(now: Round) -> Outcome:
        market = Market(now.market.goods, rng.shuffled(now.market.buyers))
        return solve_fppe(market, seconds_left(deadline, "the online run"))

    for run in (study.solution.run, run_online(online, shuffling)):
        wording = "online FPPE earns {left}, below {right}"
        yield at_least(run.revenue, best / 2, wording, point=(best / 2, run.revenue))
        bound = dual_bound(offline, exhaustion_weights(online, run))
        yield at_least(
            2 * run.revenue, bound, "twice the revenue is {left}, below the dual's {right}"
        )


@claim(
    "stronger-theorem-6-tight",
    "In one round of Theorem 4's market the ratio is n/(2n − 1), so online FPPE's 1/2 is tight.",
    OnlineStudy,
    [ONLINE_GAPS],
    general=False,
)
def half_is_tight(study: OnlineStudy) -> Iterator[CaseResult]:
    size = len(study.instance.market.buyers)
    if not size or not _is_one_round_of(study.instance, price_gap_market(size)):
        yield not_applicable("the claim is about another market")
        return
    ratio = study.solution.revenue / study.solution.offline_revenue
    yield equal(ratio, Fraction(size, 2 * size - 1), "the ratio is {left}, not {right}")


def _is_one_round_of(online: OnlineMarket, market: Market) -> bool:
    return online.rounds == 1 and online.market.buyers == market.buyers
