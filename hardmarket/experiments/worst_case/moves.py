"""Random small markets, and small changes to them. Nothing here knows of any tight family.

Numbers have three significant digits, and change by factors, since only their ratios matter.
"""

from dataclasses import dataclass
from fractions import Fraction

from instances.market import Buyer, Market
from instances.numbers import ZERO, decimal_text, rational
from instances.online import OnlineMarket
from instances.rng import Rng

_LEAST, _MOST = Fraction(1, 100), Fraction(10_000)
_BUDGET = ""
"""The key of a budget among a buyer's values: no good has an empty name."""


@dataclass(frozen=True)
class Shape:
    """The most buyers, goods and rounds; an offline market has no rounds."""

    buyers: int
    goods: int
    rounds: int | None


def random_start(shape: Shape, rng: Rng) -> Market | OnlineMarket:
    """A market of a random size, with numbers from 1 to 100 and a quarter of its values zero."""
    goods = [f"g{number + 1}" for number in range(rng.between(1, shape.goods))]
    buyers = [
        Buyer(f"b{number + 1}", _fresh(rng), {good: _fresh(rng) for good in goods if rng.below(4)})
        for number in range(rng.between(min(2, shape.buyers), shape.buyers))
    ]
    if shape.rounds is None:
        return Market(goods, buyers)
    rounds = rng.between(min(2, shape.rounds), shape.rounds)
    return OnlineMarket(
        Market(goods, buyers), rounds, {b.name: _window(rounds, rng) for b in buyers}
    )


def neighbour(current: Market | OnlineMarket, rng: Rng) -> Market | OnlineMarket:
    """The market with a few numbers changed, or one buyer's window."""
    if isinstance(current, Market):
        return _changed(current, rng)
    if rng.below(8):
        return OnlineMarket(_changed(current.market, rng), current.rounds, current.active)
    moved = {rng.choice(current.market.buyers).name: _window(current.rounds, rng)}
    return OnlineMarket(current.market, current.rounds, {**current.active, **moved})


def _changed(market: Market, rng: Rng) -> Market:
    rows = [{_BUDGET: buyer.budget, **buyer.values} for buyer in market.buyers]
    keys = (_BUDGET, *market.goods)
    for _ in range(rng.choice((1, 1, 2, 3))):
        row, key, move = rng.choice(rows), rng.choice(keys), rng.below(10)
        if move == 0:  # ties are where equilibria change
            row[key] = rng.choice(list(rng.choice(rows).values()))
        elif move == 1 and key != _BUDGET:
            row[key] = ZERO
        elif move == 2:
            factor = _factor(rng)
            row.update({good: _scaled(it, factor) for good, it in row.items() if good and it})
        else:
            row[key] = _scaled(row[key], _factor(rng)) if row.get(key) else _fresh(rng)
    pairs = zip(market.buyers, rows, strict=True)
    buyers = [
        Buyer(buyer.name, row[_BUDGET], {good: row.get(good, ZERO) for good in market.goods})
        for buyer, row in pairs
    ]
    return Market(market.goods, buyers)


def _fresh(rng: Rng) -> Fraction:
    return Fraction(rng.between(1, 10) * rng.between(1, 10))


def _factor(rng: Rng) -> Fraction:
    """From a fraction of a percent to elevenfold, up or down."""
    factor = 1 + Fraction(rng.between(1, 10), 10 ** rng.below(4))
    return factor if rng.below(2) else 1 / factor


def _scaled(number: Fraction, factor: Fraction) -> Fraction:
    return rational(decimal_text(min(max(number * factor, _LEAST), _MOST), 3))


def _window(rounds: int, rng: Rng) -> list[int]:
    return sorted((rng.between(1, rounds), rng.between(1, rounds)))
