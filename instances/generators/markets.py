"""Random markets. Each has `size` buyers b1, b2, ... and goods g1, g2, ...

Only integer and rational arithmetic follows a draw, so a seed gives the same market everywhere.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from instances import limits
from instances.errors import InputError
from instances.generators.provenance import provenance
from instances.market import Buyer, Market
from instances.numbers import Number, amount, text, total
from instances.online import OnlineMarket
from instances.rng import Rng


def dense_market(
    size: int, seed: int = 0, *, goods: int | None = None, max_value: int = 100
) -> Market:
    """Every buyer values every good, uniformly from 1 to `max_value`.

    There are twice as many goods as buyers unless `goods` says otherwise. Budgets are uniform and
    can just pay for all goods at about three quarters of `max_value`, so that most of them bind.

    >>> market = dense_market(3, seed=1)
    >>> len(market.buyers), len(market.goods)
    (3, 6)
    """
    names = good_names(size, 2 * size if goods is None else goods, size)
    require_positive(max_value=max_value)
    rng = Rng("dense", size, seed)
    richest = max(1, 3 * max_value * len(names) // (2 * size))
    buyers = [
        Buyer(name, rng.between(1, richest), {good: rng.between(1, max_value) for good in names})
        for name in buyer_names(size)
    ]
    origin = provenance("dense", seed, size=size, goods=len(names), max_value=max_value)
    return Market(names, buyers, provenance=origin)


def sparse_market(
    size: int, seed: int = 0, *, goods: int | None = None, bids: int = 5, max_value: int = 100
) -> Market:
    """Each good is wanted by `bids` random buyers (all, if fewer), with values as in a dense one.

    There are ten goods for each buyer unless `goods` says otherwise.
    """
    require_positive(bids=bids, max_value=max_value)
    names = good_names(size, 10 * size if goods is None else goods, min(bids, size))
    rng = Rng("sparse", size, seed)
    rows: list[dict[str, int]] = [{} for _ in range(size)]
    for good in names:
        for buyer in _sample(rng, size, bids):
            rows[buyer][good] = rng.between(1, max_value)
    richest = max(1, max_value * len(names) // size)
    buyers = [
        Buyer(name, rng.between(1, richest), row)
        for name, row in zip(buyer_names(size), rows, strict=True)
    ]
    origin = provenance("sparse", seed, size=size, goods=len(names), bids=bids, max_value=max_value)
    return Market(names, buyers, provenance=origin)


def balanced_market(
    size: int, seed: int = 0, *, goods: int | None = None, bids: int = 5, max_value: int = 100
) -> Market:
    """A sparse market whose budgets are rescaled to add up to the goods' highest values.

    Neither money nor goods are then plentiful, which makes the best prices hard to prove. There
    are two goods for each buyer unless `goods` says otherwise.

    >>> len(balanced_market(3, seed=1).goods)
    6
    """
    goods = 2 * size if goods is None else goods
    market = sparse_market(size, seed, goods=goods, bids=bids, max_value=max_value)
    highest: dict[str, Fraction] = {}
    for buyer in market.buyers:
        for good, value in buyer.values.items():
            highest[good] = max(value, highest.get(good, value))
    worth, funds = total(highest.values()), total(buyer.budget for buyer in market.buyers)
    buyers = [Buyer(it.name, it.budget * worth // funds, it.values) for it in market.buyers]
    origin = provenance("balanced", seed, size=size, goods=goods, bids=bids, max_value=max_value)
    return Market(market.goods, buyers, provenance=origin)


def tall_market(size: int, seed: int = 0, *, goods: int = 50, budget: Number = 2) -> Market:
    """Many small buyers with equal budgets, who broadly agree on which goods are best.

    A value is 100 × the buyer's Beta(3/2, 3) × the good's U(1/2, 6/5) × a noise U(1/2, 3/2),
    rounded and capped at 100. With one seed, a smaller market is the first buyers of a larger one.

    >>> tall_market(2, goods=3).buyers == tall_market(5, goods=3).buyers[:2]
    True
    """
    names = good_names(size, goods, size)
    rng = Rng("tall", seed)
    appeal = {good: rng.between(500, 1200) for good in names}
    buyers = []
    for name in buyer_names(size):
        keen = _keenness(rng)
        exact = {good: keen * appeal[good] * rng.between(500, 1500) for good in names}
        values = {good: min(100, (it + 10**7 // 2) // 10**7) for good, it in exact.items()}
        buyers.append(Buyer(name, budget, values))
    origin = provenance("tall", seed, size=size, goods=goods, budget=text(amount(budget)))
    return Market(names, buyers, provenance=origin)


def tied_market(size: int, seed: int = 0, *, goods: int = 50, budget: Number = 1) -> Market:
    """Equal budgets, and values uniform from 0 to 100: with many buyers, every bid is repeated."""
    names = good_names(size, goods, size)
    rng = Rng("tied", size, seed)
    buyers = [
        Buyer(name, budget, {good: rng.between(0, 100) for good in names})
        for name in buyer_names(size)
    ]
    origin = provenance("tied", seed, size=size, goods=goods, budget=text(amount(budget)))
    return Market(names, buyers, provenance=origin)


def advertising_market(
    size: int, seed: int = 0, *, goods: int | None = None, bids: int = 5
) -> Market:
    """Heavy tails, in cents: a few keywords hold most traffic, and a few buyers bid most often.

    A value is the keyword's traffic (Pareto, index 1) × the buyer's worth of a click (Pareto,
    index 2) × a relevance from 1/2 to 3/2. A keyword has up to `bids` bidders, drawn with a bias to
    the first buyers. A budget is from 1/64 to 1/2 of the value of all that the buyer wants.
    There are five goods for each buyer unless `goods` says otherwise.
    """
    require_positive(bids=bids)
    names = good_names(size, 5 * size if goods is None else goods, min(bids, size))
    rng = Rng("advertising", size, seed)
    click = [isqrt(100 * _pareto(rng, 100)) for _ in range(size)]
    rows: list[dict[str, Fraction]] = [{} for _ in range(size)]
    for good in names:
        traffic = _pareto(rng, 10)
        for _ in range(min(bids, size)):
            buyer = rng.below(rng.between(1, size))
            cents = traffic * click[buyer] * rng.between(50, 150) // 100
            rows[buyer][good] = Fraction(cents, 100)
    buyers = [
        Buyer(name, round(total(row.values()) / 2 ** rng.between(1, 6), 2), row)
        for name, row in zip(buyer_names(size), rows, strict=True)
    ]
    origin = provenance("advertising", seed, size=size, goods=len(names), bids=bids)
    return Market(names, buyers, provenance=origin)


def online_market(
    size: int, seed: int = 0, *, goods: int = 5, rounds: int = 10, max_value: int = 100
) -> OnlineMarket:
    """Dense values and uniformly random windows, with budgets that often run out on the way."""
    names = good_names(size, goods, size)
    require_positive(rounds=rounds, max_value=max_value)
    rng = Rng("online", size, seed)
    richest = max(1, 2 * max_value * goods * rounds // size)
    buyers = [
        Buyer(name, rng.between(1, richest), {good: rng.between(1, max_value) for good in names})
        for name in buyer_names(size)
    ]
    windows = {b.name: sorted([rng.between(1, rounds), rng.between(1, rounds)]) for b in buyers}
    origin = provenance("online", seed, size=size, goods=goods, rounds=rounds, max_value=max_value)
    return OnlineMarket(Market(names, buyers, provenance=origin), rounds, windows)


def require_positive(**counts: int) -> None:
    """Refuse a count below 1, by its name."""
    for name, count in counts.items():
        if count < 1:
            raise InputError(f"{name}: expected a whole number from 1, found {count}")


def good_names(size: int, goods: int, bids: int) -> Sequence[str]:
    """g1, g2, ..., if a market of `size` buyers with `bids` for each good may be generated."""
    require_positive(size=size, goods=goods)
    limits.enforce(max(size, goods * bids), limits.MAX_GENERATED, "generated values")
    return [f"g{number}" for number in range(1, goods + 1)]


def buyer_names(size: int) -> Sequence[str]:
    """b1, b2, ..."""
    return [f"b{number}" for number in range(1, size + 1)]


def _sample(rng: Rng, size: int, count: int) -> Sequence[int]:
    """`count` different numbers below `size`, or all of them, by Floyd's method."""
    chosen: set[int] = set()
    for last in range(max(0, size - count), size):
        drawn = rng.between(0, last)
        chosen.add(last if drawn in chosen else drawn)
    return sorted(chosen)


def _keenness(rng: Rng) -> int:
    """Beta(3/2, 3) in thousandths, by rejection under its squared density, which peaks at 1/5."""
    while True:
        drawn, height = rng.between(0, 1000), rng.between(1, 1000)
        if height**2 * 200 * 800**4 <= 1000**2 * drawn * (1000 - drawn) ** 4:
            return drawn


def _pareto(rng: Rng, least: int) -> int:
    """At least `least`, and above k × `least` with probability about 1/k, up to k = 10,000."""
    return least * 10_000 // rng.between(1, 10_000)
