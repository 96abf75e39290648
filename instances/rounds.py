"""The ordinary markets inside an online one: a single round's, and the offline one."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise

from instances import limits
from instances.market import Buyer, Market
from instances.online import OnlineMarket


def active_buyers(online: OnlineMarket, number: int) -> list[Buyer]:
    """The buyers whose window includes this round, in the market's order."""
    windows = online.active
    return [b for b in online.market.buyers if windows[b.name][0] <= number <= windows[b.name][1]]


def round_market(online: OnlineMarket, number: int, budgets: Mapping[str, Fraction]) -> Market:
    """The goods and active buyers of one round, with these budgets."""
    buyers = (Buyer(b.name, budgets[b.name], b.values) for b in active_buyers(online, number))
    return Market(online.market.goods, buyers)


def periods(online: OnlineMarket) -> list[range]:
    """The rounds, cut wherever a buyer arrives or leaves."""
    cuts = {1, online.rounds + 1}
    for first, last in online.active.values():
        cuts |= {first, last + 1}
    return [range(first, end) for first, end in pairwise(sorted(cuts))]


def period_good(good: str, period: range) -> str:
    """The offline market's name for all that there is of a good in a period, such as `car@1-3`."""
    return f"{good}@{period[0]}-{period[-1]}"


def offline_market(online: OnlineMarket) -> Market:
    """The market whose RMVUP is the offline optimum.

    The copies of a good in one period have the same bidders, so they are sold as one good, worth
    that many times as much.

    >>> from instances.examples import figure_3
    >>> offline_market(figure_3()).goods
    ('car@1-1', 'bicycle@1-1', 'car@2-2', 'bicycle@2-2')
    """
    market, spans = online.market, periods(online)
    size = len(spans) * len(market.goods)
    size += sum(len(b.values) for span in spans for b in active_buyers(online, span[0]))
    limits.enforce(size, limits.MAX_GENERATED, "goods and values in the offline market")
    values: dict[str, dict[str, Fraction]] = {buyer.name: {} for buyer in market.buyers}
    for span in spans:
        for buyer in active_buyers(online, span[0]):
            for good, value in buyer.values.items():
                values[buyer.name][period_good(good, span)] = value * len(span)
    return Market(
        (period_good(good, span) for span in spans for good in market.goods),
        (Buyer(buyer.name, buyer.budget, values[buyer.name]) for buyer in market.buyers),
    )
