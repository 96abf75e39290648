"""Is this a first-price pacing equilibrium?"""

from collections.abc import Mapping
from fractions import Fraction

from checkers.feasibility import audit_limits
from checkers.report import Audit, Report
from instances.errors import InputError, quoted
from instances.market import Market
from instances.numbers import ZERO, Number
from instances.outcome import Outcome


def check_fppe(market: Market, outcome: Outcome, tolerance: Number = 0) -> Report:
    """Check the paper's six conditions, and that each multiplier α is in [0, 1].

    1. `supply`: at most all of a good is sold.
    2. `budget`: no buyer overspends.
    3. `winning-bid`: whoever has a share of a good bids its price, where a bid is α × value.
    4. `highest-bid`: a good's price is the highest bid for it.
    5. `sold-out`: a good with a positive price is sold in full.
    6. `no-unnecessary-pacing`: a buyer with money left has α = 1.

    Exact, in linear time, unless `tolerance` lets each condition be missed by that much.
    """
    audit = Audit(tolerance)
    sold, spent = audit_limits(audit, market, outcome)
    multipliers = outcome.multipliers or {}
    for buyer in market.buyers:
        name = buyer.name
        if name not in multipliers:
            raise InputError(f"multipliers: an FPPE needs one for buyer {quoted(name)}")
        alpha = multipliers[name]
        wording = "buyer {buyer} has multiplier {left}, outside [0, 1]"
        audit.require("multiplier-range", alpha, ">=", 0, wording, buyer=name)
        audit.require("multiplier-range", alpha, "<=", 1, wording, buyer=name)
        for good, share in outcome.allocation.get(name, {}).items():
            bid, price = alpha * buyer.values.get(good, ZERO), outcome.prices[good]
            if bid == price:
                continue
            wording = "buyer {buyer} has a share of {good} with a bid of {left} at price {right}"
            stake = max(share, share * price)  # a tiny share of a dear good is no rounding error
            audit.require(
                "winning-bid", bid, "==", price, wording, buyer=name, good=good, premise=stake
            )
        unspent = buyer.budget - spent[name]
        wording = "buyer {buyer} has money left, but multiplier {left}"
        audit.require("no-unnecessary-pacing", alpha, ">=", 1, wording, buyer=name, premise=unspent)
    for good, bid in highest_bids(market, multipliers).items():
        price = outcome.prices.get(good, ZERO)
        wording = "good {good} has price {left}, but the highest bid is {right}"
        audit.require("highest-bid", price, "==", bid, wording, good=good)
        wording = "good {good} has a positive price, but only {left} of it is sold"
        audit.require("sold-out", sold[good], ">=", 1, wording, good=good, premise=price)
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
