"""Where the revenue claims get their markets."""

from collections.abc import Callable
from fractions import Fraction

from exact.online.adversary import root_two
from hardmarket.claims.model import Source
from hardmarket.claims.settings import Settings
from instances.examples import example_1, figure_3
from instances.generators.markets import (
    advertising_market,
    dense_market,
    online_market,
    sparse_market,
    tied_market,
)
from instances.generators.tight import adversary_market, pacing_gap_market, price_gap_market
from instances.market import Buyer, Market
from instances.online import OnlineMarket
from instances.rng import Rng

_GAP_SIZES = (2, 3, 10, 100, 1000, 10_000)

_AWKWARD_NUMBERS: tuple[Callable[[Rng], Fraction | int], ...] = (
    lambda rng: rng.below(4),  # ties, zero budgets and unwanted goods
    lambda rng: Fraction(rng.below(30), rng.between(1, 6)),
    lambda rng: rng.between(1, 2) + Fraction(rng.between(-1, 1), 10**18),
    lambda rng: rng.below(4) * Fraction(10) ** rng.between(-7, 8),
)


def _awkward(rng: Rng, index: int, buyers: int, goods: int) -> Market:
    number = _AWKWARD_NUMBERS[index % len(_AWKWARD_NUMBERS)]
    names = [f"g{n + 1}" for n in range(rng.between(1, goods))]
    return Market(
        names,
        (
            Buyer(f"b{n + 1}", number(rng), {good: number(rng) for good in names})
            for n in range(rng.between(2, buyers))
        ),
    )


def _small(index: int, settings: Settings) -> Market:
    return _awkward(Rng("small-markets", index, settings.seed), index, 4, 3)


def _large(index: int, settings: Settings) -> Market:
    seed = Rng("large-markets", index, settings.seed).below(10**9)
    size = 12 + 4 * (index // 4 % 12)
    return (dense_market, sparse_market, advertising_market, tied_market)[index % 4](size, seed)


def _small_online(index: int, settings: Settings) -> OnlineMarket:
    rng = Rng("small-online", index, settings.seed)
    market, rounds = _awkward(rng, index, 5, 3), rng.between(2, 5)
    ends = {buyer.name: [rng.between(1, rounds), rng.between(1, rounds)] for buyer in market.buyers}
    return OnlineMarket(market, rounds, {name: sorted(window) for name, window in ends.items()})


def _large_online(index: int, settings: Settings) -> OnlineMarket:
    seed = Rng("large-online", index, settings.seed).below(10**9)
    return online_market(10 + 5 * (index % 6), seed, rounds=12 + 6 * (index % 5))


def _twins() -> Market:
    return Market(["g"], [Buyer("ann", 2, {"g": 1}), Buyer("bob", 2, {"g": 1})])


def _in_one_round(market: Market) -> OnlineMarket:
    return OnlineMarket(Market(market.goods, market.buyers), 1, {})


EXAMPLE = Source("example-1", lambda *_: example_1())
TWINS = Source("twins", lambda *_: _twins())
PRICE_GAPS = Source("price-gaps", lambda n, _: price_gap_market(_GAP_SIZES[n]), 5, thorough=6)
PACING_GAPS = Source("pacing-gaps", lambda n, _: pacing_gap_market(_GAP_SIZES[n]), 6)
SMALL_MARKETS = (
    EXAMPLE,
    TWINS,
    PRICE_GAPS,
    PACING_GAPS,
    Source("small-markets", _small, 240, thorough=4000),
)
"""The markets on which RMFUP is solved too."""
MARKETS = (*SMALL_MARKETS, Source("large-markets", _large, 8, thorough=192))

FIGURE_3 = Source("figure-3", lambda *_: figure_3())
ONLINE_TWINS = Source("online-twins", lambda *_: _in_one_round(_twins()))
ADVERSARY = Source("adversary", lambda *_: adversary_market(1 + root_two()[0], arrival=True))
ONLINE_GAPS = Source("online-gaps", lambda n, _: _in_one_round(price_gap_market(_GAP_SIZES[n])), 4)
ONLINE_MARKETS = (
    FIGURE_3,
    ONLINE_TWINS,
    ADVERSARY,
    ONLINE_GAPS,
    Source("small-online", _small_online, 160, thorough=3000),
    Source("large-online", _large_online, 3, thorough=60),
)
