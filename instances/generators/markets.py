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
    names = _goods(size, 2 * size if goods is None else goods, size)
    _require_positive(max_value=max_value)
    rng = Rng("dense", size, seed)
    richest = max(1, 3 * max_value * len(names) // (2 * size))
    buyers = [
        Buyer(name, rng.between(1, richest), {good: rng.between(1, max_value) for good in names})
        for name in _buyers(size)
    ]
    origin = provenance("dense", seed, size=size, goods=len(names), max_value=max_value)
    return Market(names, buyers, provenance=origin)


def sparse_market(
    size: int, seed: int = 0, *, goods: int | None = None, bids: int = 5, max_value: int = 100
) -> Market:
    """Each good is wanted by `bids` random buyers (all, if fewer), with values as in a dense one.

    There are ten goods for each buyer unless `goods` says otherwise.
    """
    _require_positive(bids=bids, max_value=max_value)
    names = _goods(size, 10 * size if goods is None else goods, min(bids, size))
    rng = Rng("sparse", size, seed)
    rows: list[dict[str, int]] = [{} for _ in range(size)]
    for good in names:
        for buyer in _sample(rng, size, bids):
            rows[buyer][good] = rng.between(1, max_value)
    richest = max(1, max_value * len(names) // size)
    buyers = [
        Buyer(name, rng.between(1, richest), row)
        for name, row in zip(_buyers(size), rows, strict=True)
    ]
    origin = provenance("sparse", seed, size=size, goods=len(names), bids=bids, max_value=max_value)
    return Market(names, buyers, provenance=origin)


def tied_market(size: int, seed: int = 0, *, goods: int = 50, budget: Number = 1) -> Market:
    """Equal budgets, and values uniform from 0 to 100: with many buyers, every bid is repeated."""
    names = _goods(size, goods, size)
    rng = Rng("tied", size, seed)
    buyers = [
        Buyer(name, budget, {good: rng.between(0, 100) for good in names}) for name in _buyers(size)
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
    _require_positive(bids=bids)
    names = _goods(size, 5 * size if goods is None else goods, min(bids, size))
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
        for name, row in zip(_buyers(size), rows, strict=True)
    ]
    origin = provenance("advertising", seed, size=size, goods=len(names), bids=bids)
    return Market(names, buyers, provenance=origin)


def online_market(
    size: int, seed: int = 0, *, goods: int = 5, rounds: int = 10, max_value: int = 100
) -> OnlineMarket:
    """Dense values and uniformly random windows, with budgets that often run out on the way."""
    names = _goods(size, goods, size)
    _require_positive(rounds=rounds, max_value=max_value)
    rng = Rng("online", size, seed)
    richest = max(1, 2 * max_value * goods * rounds // size)
    buyers = [
        Buyer(name, rng.between(1, richest), {good: rng.between(1, max_value) for good in names})
        for name in _buyers(size)
    ]
    windows = {b.name: sorted([rng.between(1, rounds), rng.between(1, rounds)]) for b in buyers}
    origin = provenance("online", seed, size=size, goods=goods, rounds=rounds, max_value=max_value)
    return OnlineMarket(Market(names, buyers, provenance=origin), rounds, windows)


def _require_positive(**counts: int) -> None:
    for name, count in counts.items():
        if count < 1:
            raise InputError(f"{name}: expected a whole number from 1, found {count}")


def _goods(size: int, goods: int, bids: int) -> Sequence[str]:
    _require_positive(size=size, goods=goods)
    limits.enforce(max(size, goods * bids), limits.MAX_GENERATED, "generated values")
    return [f"g{number}" for number in range(1, goods + 1)]


def _buyers(size: int) -> Sequence[str]:
    return [f"b{number}" for number in range(1, size + 1)]


def _sample(rng: Rng, size: int, count: int) -> Sequence[int]:
    """`count` different numbers below `size`, or all of them, by Floyd's method."""
    chosen: set[int] = set()
    for last in range(max(0, size - count), size):
        drawn = rng.between(0, last)
        chosen.add(last if drawn in chosen else drawn)
    return sorted(chosen)


def _pareto(rng: Rng, least: int) -> int:
    """At least `least`, and above k × `least` with probability about 1/k, up to k = 10,000."""
    return least * 10_000 // rng.between(1, 10_000)
