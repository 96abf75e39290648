"""Is this a first-price pacing equilibrium?"""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial

from checkers.arguments import Solved, answer_in, require_kind
from checkers.feasibility import audit_limits
from checkers.report import Audit, Report
from instances.errors import InputError, quoted
from instances.market import Market
from instances.numbers import ZERO, Number
from instances.outcome import Outcome


def check_fppe(market: Market, outcome: Outcome | Solved, tolerance: Number = 0) -> Report:
    """Is this a first-price pacing equilibrium (FPPE) of the market? Exact, in linear time.

    `outcome` is an Outcome with a multiplier α for each buyer, or a solver's result that has one. A
    buyer's bid for a good is α × its value. The Report has a violation for each place where one of
    the paper's six conditions fails:

    1. `supply`: at most all of a good is sold.
    2. `budget`: no buyer overspends.
    3. `winning-bid`: whoever has a share of a good bids its price.
    4. `highest-bid`: a good's price is the highest bid for it.
    5. `sold-out`: a good with a positive price is sold in full.
    6. `no-unnecessary-pacing`: a buyer with money left has α = 1.

    `multiplier-range` requires α to be in [0, 1]. `sign`, `revenue` and the `tolerance` are as in
    `check_feasible`. A bid must also be within the tolerance as a fraction of the price, unless the
    money at stake is within it, because a tie on a cheap good sets the prices of dear ones.

    Raises InputError for a missing multiplier, an unknown name, or an argument of another kind.

    >>> import hardmarket as hm
    >>> market = hm.Market(["g"], [hm.Buyer("ann", 6, {"g": 10})])
    >>> hm.check_fppe(market, hm.solve_fppe(market)).ok
    True
    >>> print(hm.check_fppe(market, hm.Outcome({"g": 5}, {"ann": {"g": 1}}, {"ann": "1/2"})))
    no-unnecessary-pacing: buyer ann has money left, but multiplier 1/2
    """
    require_kind(market, Market)
    answer, audit = answer_in(outcome, "outcome", Outcome), Audit(tolerance)
    sold, spent = audit_limits(audit, market, answer)
    multipliers = answer.multipliers or {}
    for buyer in market.buyers:
        name = buyer.name
        if name not in multipliers:
            raise InputError(f"multipliers: an FPPE needs one for buyer {quoted(name)}")
        alpha, require = multipliers[name], partial(audit.require, buyer=name)
        wording = "buyer {buyer} has multiplier {left}, outside [0, 1]"
        require("multiplier-range", alpha, ">=", 0, wording)
        require("multiplier-range", alpha, "<=", 1, wording, rate=spent[name])
        for good, share in answer.allocation.get(name, {}).items():
            bid, price = alpha * buyer.values.get(good, ZERO), answer.prices[good]
            if bid == price:
                continue
            wording = "buyer {buyer} has a share of {good} with a bid of {left} at price {right}"
            size = max(abs(bid), abs(price))
            stake = share * size
            require(
                "winning-bid", bid, "==", price, wording, good=good, rate=1 / size, premise=stake
            )
        wording = "buyer {buyer} has money left, but multiplier {left}"
        unspent = buyer.budget - spent[name]
        require("no-unnecessary-pacing", alpha, ">=", 1, wording, rate=spent[name], premise=unspent)
    for good, bid in highest_bids(market, multipliers).items():
        price, require = answer.prices.get(good, ZERO), partial(audit.require, good=good)
        if bid != price:
            wording = "good {good} has price {left}, but the highest bid is {right}"
            size = max(bid, abs(price))
            require("highest-bid", price, "==", bid, wording, rate=1 / size, premise=size)
        wording = "good {good} has a positive price, but only {left} of it is sold"
        require("sold-out", sold[good], ">=", 1, wording, rate=price, premise=price)
    audit.limit_excuses(answer.revenue)
    return audit.report()


def highest_bids(market: Market, multipliers: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """For each good, the largest multiplier × value, or 0 if none is positive.

    Multipliers can have thousands of digits, so most bids are ruled out by short integers:
    `low` ≤ 2⁶⁴·α < `high`, and `floors[good]` ≤ 2⁶⁴ × the highest bid. A bid that these bounds
    do not place at or below another is computed in full.
    """
    floors = dict.fromkeys(market.goods, 0)
    contenders = []
    for buyer in market.buyers:
        alpha = multipliers[buyer.name]
        low = (alpha.numerator << 64) // alpha.denominator
        high = low + 1
        for good, value in buyer.values.items():
            top, bottom = value.as_integer_ratio()
            if high * top > floors[good] * bottom:
                floors[good] = max(floors[good], low * top // bottom)
                contenders.append((good, alpha, value, high * top // bottom))
    best = dict.fromkeys(market.goods, ZERO)
    for good, alpha, value, ceiling in contenders:
        if ceiling >= floors[good] and (bid := alpha * value) != best[good]:
            best[good] = max(best[good], bid)
    return best
