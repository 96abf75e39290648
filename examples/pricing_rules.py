"""Two pricing rules and an online algorithm to search against.

hardmarket search --algorithm examples/pricing_rules.py:median_value
hardmarket search --algorithm examples/pricing_rules.py:highest_bidder
hardmarket search online --algorithm examples/pricing_rules.py:even_pacing
"""

from fractions import Fraction
from statistics import median_high

from hardmarket import Buyer, Market, Outcome, Round, solve_fppe


def median_value(market: Market) -> dict[str, float]:
    """Prices alone, in floats: each good costs the median of its bids."""
    bids = {
        good: [b.values[good] for b in market.buyers if good in b.values] for good in market.goods
    }
    return {good: float(median_high(values)) for good, values in bids.items() if values}


def highest_bidder(market: Market) -> Outcome:
    """Sell each good in turn to whoever can pay most for the whole of it."""
    left = {buyer.name: buyer.budget for buyer in market.buyers}
    prices, shares = {}, {name: dict[str, int]() for name in left}
    for good in market.goods:
        bids = {b.name: min(b.values.get(good, Fraction(0)), left[b.name]) for b in market.buyers}
        if any(bids.values()):
            winner = max(bids, key=bids.__getitem__)
            prices[good], shares[winner][good] = bids[winner], 1
            left[winner] -= bids[winner]
    return Outcome(prices, shares)


def even_pacing(now: Round) -> Outcome:
    """The FPPE in which each buyer spreads its money evenly over the rounds that it has left."""
    buyers = [
        Buyer(buyer.name, buyer.budget / (now.active[buyer.name][1] - now.number + 1), buyer.values)
        for buyer in now.market.buyers
    ]
    return solve_fppe(Market(now.market.goods, buyers))
