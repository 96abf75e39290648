"""Arbitrary feasible outcomes of any market, with a taste for the awkward.

Prices are 0, a value exactly, a hair beside one, above every value, or an odd fraction. Buyers
take all that they can, a round part of it, or an odd part.
"""

from collections.abc import Collection
from fractions import Fraction

from instances.market import Market
from instances.numbers import ONE, ZERO, total
from instances.outcome import Outcome
from instances.rng import Rng

_HAIR = Fraction(1, 10**18)
_ROUND_PARTS = (ZERO, Fraction(1, 2), Fraction(1, 2), Fraction(3, 4), 1 - _HAIR)


def random_outcome(market: Market, rng: Rng) -> Outcome:
    """A feasible outcome with every good sold at random."""
    return resell(market, Outcome({}, {}), market.goods, rng)


def resell(market: Market, outcome: Outcome, goods: Collection[str], rng: Rng) -> Outcome:
    """A feasible outcome with these goods sold anew, at random. Few goods keep it near optimal."""
    bids: dict[str, list[tuple[str, Fraction]]] = {good: [] for good in goods}
    prices, allocation, left = dict(outcome.prices), {}, {}
    for buyer in market.buyers:
        held = outcome.allocation.get(buyer.name, {})
        allocation[buyer.name] = {good: share for good, share in held.items() if good not in bids}
        for good, value in buyer.values.items():
            if good in bids:
                bids[good].append((buyer.name, value))
                if buyer.name not in left:
                    spent = total(prices[g] * x for g, x in allocation[buyer.name].items())
                    left[buyer.name] = buyer.budget - spent
    keenness = rng.choice((0.3, 0.6, 0.9))
    for good in rng.shuffled(bids):
        price = prices[good] = _price([value for _, value in bids[good]], rng, keenness)
        unsold = ONE
        for name, value in rng.shuffled(bids[good]):
            if value >= price:
                share = min(unsold, left[name] / price) if price else unsold
                if rng.random() > keenness:
                    share *= rng.choice(_ROUND_PARTS) if rng.below(2) else _odd_part(rng)
                allocation[name][good] = share
                left[name] -= share * price
                unsold -= share
    return Outcome(prices, allocation)


def _odd_part(rng: Rng) -> Fraction:
    bottom = rng.choice((7, 12, 97))
    return Fraction(rng.between(1, bottom), bottom)


def _price(values: list[Fraction], rng: Rng, keenness: float) -> Fraction:
    top, value = max(values, default=ONE), rng.choice(values or [ONE])
    if rng.random() < keenness:
        return top
    odd = top * _odd_part(rng)
    return rng.choice(
        (
            ZERO,
            value,
            min(values, default=ONE),
            value - value * _HAIR,
            value + _HAIR,
            odd,
            top + odd,
            top - odd / 8,
        )
    )
