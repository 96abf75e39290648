"""From a floating-point outcome that is nearly feasible to an exactly feasible one beside it."""

from fractions import Fraction

from instances.market import Market
from instances.numbers import ONE, ZERO, total
from instances.outcome import Outcome


def repair(market: Market, outcome: Outcome, tolerance: Fraction) -> Outcome:
    """Move each number to a simple fraction within `tolerance`, then cut back what is too much.

    So 0.6666667 becomes 2/3. The result is feasible whatever the input, if its names are known.
    """
    prices = {good: max(ZERO, _simplified(p, tolerance)) for good, p in outcome.prices.items()}
    allocation = {}
    sold = dict.fromkeys(prices, ZERO)
    for buyer in market.buyers:
        shares = {
            good: max(ZERO, _simplified(share, tolerance))
            for good, share in outcome.allocation.get(buyer.name, {}).items()
            if prices[good] <= buyer.values.get(good, ZERO)
        }
        spent = total(prices[good] * share for good, share in shares.items())
        kept = buyer.budget / spent if spent > buyer.budget else ONE
        allocation[buyer.name] = {good: share * kept for good, share in shares.items()}
        for good, share in allocation[buyer.name].items():
            sold[good] += share
    return Outcome(
        prices,
        {
            buyer: {good: share / max(ONE, sold[good]) for good, share in row.items()}
            for buyer, row in allocation.items()
        },
    )


def _simplified(number: Fraction, tolerance: Fraction) -> Fraction:
    candidates = (number.limit_denominator(10**digits) for digits in range(4))
    return next((near for near in candidates if abs(near - number) <= tolerance), number)
