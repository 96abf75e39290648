"""Guess which bids are tight, derive the exact equilibrium from the guess, and check it.

Join a buyer to a good if its bid equals the price. This graph determines the equilibrium. In each
connected part of it, equal bids fix the ratios of the multipliers. The multipliers then rise
together until one reaches 1, or until the prices add up to the budgets. A maximum flow gives the
shares, or shows that the graph was wrong. Three stages look for the graph, each starting from the
last one's guess:

1. An interior-point method in floats, for speed on large markets. Only this stage loads numpy.
2. Pivoting in decimals of 30 to 1,000 digits, by the input's length. It serves small markets,
   near-ties, and ranges beyond floats.
3. The same pivoting in rationals, for whatever is left.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import chain

from checkers.fppe import check_fppe
from exact.deadlines import deadline_after
from exact.errors import insist
from exact.fppe.active_market import ActiveMarket, Pair
from exact.fppe.clearing import Clearing, clear, multipliers_if_tight
from exact.fppe.pivoting import exact_multipliers, refined_guess
from exact.scheduler import require_method
from instances.market import Market
from instances.numbers import ONE, ZERO
from instances.outcome import Outcome

METHODS = ("auto", "interior", "pivoting")

_PAIRS_FOR_FLOATS = 400


def solve_fppe(market: Market, time_limit: float | None = None, *, method: str = "auto") -> Outcome:
    """The first-price pacing equilibrium, as an `Outcome` that has passed `check_fppe` exactly.

    Prices are unique, and so is the multiplier of a buyer with money; one without gets 0. Where
    bids tie, paced buyers spend their budgets, and then each unpaced buyer in the market's order
    spends as much as it can. The `method` (auto, interior or pivoting) changes the time taken and
    never the answer. A dense market of 400 buyers and 800 goods takes seconds. Raises Undecided
    after `time_limit` seconds.

    >>> import hardmarket as hm
    >>> outcome = hm.solve_fppe(hm.example_1())
    >>> outcome.prices["g"], outcome.multipliers["ann"]
    (Fraction(6, 1), Fraction(3, 5))
    """
    require_method(method, METHODS)
    deadline = deadline_after(time_limit)
    bidders = [buyer for buyer in market.buyers if buyer.budget and buyer.values]
    wanted = set[str]().union(*(buyer.values for buyer in bidders))
    problem = ActiveMarket(
        [buyer.budget for buyer in bidders],
        [buyer.values for buyer in bidders],
        [good for good in market.goods if good in wanted],
        deadline,
    )
    alphas, (prices, shares, _) = _equilibrium(problem, method)
    names = [buyer.name for buyer in bidders]
    multipliers = {buyer.name: ONE if buyer.budget else ZERO for buyer in market.buyers}
    outcome = Outcome(
        dict.fromkeys(market.goods, ZERO) | prices,
        dict(zip(names, shares, strict=True)),
        multipliers | dict(zip(names, alphas, strict=True)),
    )
    insist(check_fppe(market, outcome), "the equilibrium")
    return outcome


def _equilibrium(problem: ActiveMarket, method: str) -> tuple[list[Fraction], Clearing]:
    """Try ever dearer guesses until one clears the market. The last step cannot fail."""
    problem.check_time()
    size = sum(map(len, problem.values))
    if not size:
        return [], Clearing({}, [], clears=True)
    guess: list[Pair] = []
    bids = None
    if method == "interior" or (method == "auto" and size >= _PAIRS_FOR_FLOATS):
        from exact.fppe.floats import LogBids
        from exact.fppe.interior import likely_pairs

        bids = LogBids(problem)
        guess = likely_pairs(problem, bids)

    def cleared(alphas: list[Fraction]) -> tuple[list[Fraction], Clearing]:
        contenders: Iterable[Pair] = problem.pairs() if bids is None else bids.contenders(alphas)
        return alphas, clear(problem, alphas, contenders)

    if guess:
        answer = cleared(multipliers_if_tight(problem, guess))
        if answer[1].clears:
            return answer
    guess = refined_guess(problem, guess, _digits(problem))
    answer = cleared(multipliers_if_tight(problem, guess))
    return answer if answer[1].clears else cleared(exact_multipliers(problem, guess))


def _digits(problem: ActiveMarket) -> int:
    """A precision that tells the data apart, with room for products of a few of them."""
    numbers = chain(problem.budgets, *(row.values() for row in problem.values))
    longest = max(chain.from_iterable(map(Fraction.as_integer_ratio, numbers)))
    return min(30 + longest.bit_length(), 1000)
