"""Where the online claims get their markets."""

from exact.online.adversary import root_two
from hardmarket.paper.revenue.sources import GAP_SIZES, awkward_market, twins
from instances.examples import figure_3
from instances.generators.markets import online_market
from instances.generators.tight import adversary_market, price_gap_market
from instances.market import Market
from instances.online import OnlineMarket
from instances.rng import Rng
from reductions.claims.claim import CaseGroup
from reductions.claims.settings import RunSettings


def _small_online(index: int, settings: RunSettings) -> OnlineMarket:
    rng = Rng("small-online", index, settings.seed)
    market, rounds = awkward_market(rng, index, 5, 3), rng.between(2, 5)
    ends = {buyer.name: [rng.between(1, rounds), rng.between(1, rounds)] for buyer in market.buyers}
    return OnlineMarket(market, rounds, {name: sorted(window) for name, window in ends.items()})


def _large_online(index: int, settings: RunSettings) -> OnlineMarket:
    seed = Rng("large-online", index, settings.seed).below(10**9)
    return online_market(10 + 5 * (index % 6), seed, rounds=12 + 6 * (index % 5))


def _in_one_round(market: Market) -> OnlineMarket:
    return OnlineMarket(Market(market.goods, market.buyers), 1, {})


FIGURE_3 = CaseGroup("figure-3", lambda *_: figure_3())
ONLINE_TWINS = CaseGroup("online-twins", lambda *_: _in_one_round(twins()))
ADVERSARY = CaseGroup("adversary", lambda *_: adversary_market(1 + root_two()[0], arrival=True))
ONLINE_GAPS = CaseGroup(
    "online-gaps", lambda n, _: _in_one_round(price_gap_market(GAP_SIZES[n])), 4
)
ONLINE_MARKETS = (
    FIGURE_3,
    ONLINE_TWINS,
    ADVERSARY,
    ONLINE_GAPS,
    CaseGroup("small-online", _small_online, 160, thorough=3000),
    CaseGroup("large-online", _large_online, 3, thorough=60),
)
