"""A market as independent problems in integers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, prod

from exact.flow import Flow, max_flow
from exact.scheduler import Incumbent, Tracker
from instances.components import components
from instances.market import Market
from instances.numbers import ZERO, common_denominator, total
from instances.outcome import Outcome


@dataclass(frozen=True)
class Pricing:
    """A price for each good, and payments that are feasible at those prices."""

    prices: tuple[int, ...]
    paid: list[dict[int, int]]


@dataclass(frozen=True)
class IntegerMarket:
    """A nameless market in positive integers. Each good's (value, buyer) bids run high to low."""

    budgets: tuple[int, ...]
    bids: tuple[tuple[tuple[int, int], ...], ...]

    @cached_property
    def levels(self) -> list[list[int]]:
        """Each good's distinct values, from high to low."""
        return [list(dict.fromkeys(value for value, _ in bids)) for bids in self.bids]

    @cached_property
    def shared(self) -> list[bool]:
        """For each buyer, whether goods compete for its budget."""
        demand = [0] * len(self.budgets)
        for bids in self.bids:
            for value, buyer in bids:
                demand[buyer] += min(value, self.budgets[buyer])
        return [wanted > budget for wanted, budget in zip(demand, self.budgets, strict=True)]

    def choices(self, cap: int) -> int:
        """The number of ways to price the goods, or `cap` + 1 if there are more than `cap`."""
        counts = [len(levels) for levels in self.levels if len(levels) > 1]
        return min(prod(counts[: cap.bit_length() + 1]), cap + 1)

    def payers(self, good: int, price: int) -> list[int]:
        """The buyers who accept this price."""
        return [buyer for value, buyer in self.bids[good] if value >= price]

    def collect(self, prices: Sequence[int]) -> Flow:
        """The best payments at these prices."""
        payers = [self.payers(good, price) for good, price in enumerate(prices)]
        return max_flow(self.budgets, prices, payers)

    def offer(self, prices: Sequence[int], tracker: Tracker[Pricing]) -> Flow:
        """Work out exactly what these prices earn, and tell the tracker."""
        flow = self.collect(prices)
        tracker.improve(Pricing(tuple(prices), flow.paid), flow.total)
        return flow


@dataclass(frozen=True)
class Part:
    """Some goods of a market with all their bidders; one in `problem` is `unit` in the market.

    `market_order` lists the problem's buyers as the market orders them.
    """

    problem: IntegerMarket
    goods: tuple[str, ...]
    buyers: tuple[str, ...]
    market_order: tuple[int, ...]
    unit: Fraction


Bids = dict[str, list[tuple[Fraction, int]]]


def split(market: Market, groups: Iterable[Sequence[str]] | None = None) -> list[Part]:
    """The market's components, or these groups of goods, less what nobody can pay for."""
    bids: Bids = {good: [] for good in market.goods}
    for index, buyer in enumerate(market.buyers):
        if buyer.budget:
            for good, value in buyer.values.items():
                bids[good].append((value, index))
    groups = _components(market, bids) if groups is None else groups
    wanted = ([good for good in group if bids[good]] for group in groups)
    return [_part(market, bids, goods) for goods in wanted if goods]


def assemble(market: Market, solved: list[tuple[Part, Incumbent[Pricing]]]) -> Outcome:
    """The parts' answers as one outcome. It states their own count, for the checker to confirm."""
    prices = dict.fromkeys(market.goods, ZERO)
    allocation: dict[str, dict[str, Fraction]] = {buyer.name: {} for buyer in market.buyers}
    for part, incumbent in solved:
        pricing = incumbent.answer
        scaled = {price: part.unit * price for price in set(pricing.prices)}
        prices.update(zip(part.goods, map(scaled.__getitem__, pricing.prices), strict=True))
        for buyer, row in zip(part.buyers, pricing.paid, strict=True):
            for good, paid in row.items():
                allocation[buyer][part.goods[good]] = Fraction(paid, pricing.prices[good])
    counted = total(part.unit * incumbent.value for part, incumbent in solved)
    return Outcome(prices, allocation, stated_revenue=counted)


def _components(market: Market, bids: Bids) -> list[list[str]]:
    position = {good: index for index, good in enumerate(market.goods)}
    found = components(
        market.goods,
        lambda good: [index for _, index in bids[good]],
        lambda index: market.buyers[index].values,
    )
    return [sorted(goods, key=position.__getitem__) for goods in found]


def _part(market: Market, bids: Bids, goods: list[str]) -> Part:
    """Buyers are numbered by what they offer, so that parts of one shape are equal problems."""
    offers: dict[int, list[tuple[int, tuple[int, int]]]] = {}
    for good, name in enumerate(goods):
        for value, index in bids[name]:
            offers.setdefault(index, []).append((good, value.as_integer_ratio()))
    budgets = {index: market.buyers[index].budget.as_integer_ratio() for index in offers}
    indices = sorted(offers, key=lambda index: (offers[index], budgets[index]))
    ratios = {*budgets.values(), *(ratio for row in offers.values() for _, ratio in row)}
    top = gcd(*(top for top, _ in ratios))
    bottom = common_denominator(Fraction(1, it) for it in {bottom for _, bottom in ratios})
    scaled = {ratio: ratio[0] // top * (bottom // ratio[1]) for ratio in ratios}
    rows: list[list[tuple[int, int]]] = [[] for _ in goods]
    for buyer, index in enumerate(indices):
        for good, ratio in offers[index]:
            rows[good].append((scaled[ratio], buyer))
    problem = IntegerMarket(
        tuple(scaled[budgets[index]] for index in indices),
        tuple(tuple(sorted(row, reverse=True)) for row in rows),
    )
    names = tuple(market.buyers[index].name for index in indices)
    market_order = tuple(sorted(range(len(indices)), key=indices.__getitem__))
    return Part(problem, tuple(goods), names, market_order, Fraction(top, bottom))
