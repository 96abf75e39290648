"""Feasible outcomes close to a given one. Near an optimum, they are where a way back goes wrong."""

from fractions import Fraction

from instances.market import Market
from instances.numbers import ONE, ZERO, total
from instances.outcome import Outcome
from instances.rng import Rng

_PARTS = (Fraction(1, 2), Fraction(1, 4), Fraction(1, 10), Fraction(1, 100))


def nudge(market: Market, outcome: Outcome, rng: Rng) -> Outcome:
    """Let up to three buyers each move a part of their money to one good, at the same prices."""
    prices = outcome.prices
    bids = [
        (buyer, good)
        for buyer in market.buyers
        for good, value in buyer.values.items()
        if 0 < prices.get(good, ZERO) <= value
    ]
    shares = {buyer.name: dict(outcome.allocation.get(buyer.name, {})) for buyer in market.buyers}
    for buyer, good in rng.shuffled(bids)[: rng.between(1, 3)]:
        part, own = rng.choice(_PARTS), shares[buyer.name]
        own.update({other: share * (1 - part) for other, share in own.items()})
        own[good] = min(ONE, own.get(good, ZERO) + part * buyer.budget / prices[good])
        rivals = [row for row in shares.values() if row is not own and row.get(good)]
        if (taken := total(row[good] for row in rivals)) > 1 - own[good]:
            for row in rivals:
                row[good] *= (1 - own[good]) / taken
    return Outcome(prices, shares)


def shave(outcome: Outcome, rng: Rng) -> Outcome:
    """Lower every price, or else every share, by a little."""
    kept = 1 - rng.choice((Fraction(1, 50), Fraction(1, 10**6)))
    if rng.below(2):
        return Outcome({good: kept * it for good, it in outcome.prices.items()}, outcome.allocation)
    rows = outcome.allocation.items()
    return Outcome(outcome.prices, {b: {g: kept * x for g, x in row.items()} for b, row in rows})
