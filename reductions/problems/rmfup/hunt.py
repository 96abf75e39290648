"""Search a market for the feasible outcomes on which a way back does worst.

A guarantee rises with the revenue. So of all the outcomes that give a solution of one value, the
one that earns most has the least slack, and the search keeps that one for each value. It takes
turns between a grid, on which each buyer splits its budget in halves, and a climb: move a payment
or a price of a kept outcome to just beside a budget or a value, and fill the rest by a flow.

The climb comes within 10⁻⁹ of each budget and value.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, islice, product
from math import prod

from exact.flow import max_flow
from instances.market import Market
from instances.numbers import common_denominator
from instances.outcome import Outcome
from instances.rng import Rng

_FINE = 6 * 10**9
"""Money is counted in whole steps, this many to 1/(the market's common denominator)."""
_HAIRS = (_FINE // 10, _FINE // 1000, 6, 6)
"""Small distances, in steps, by which a move may miss the number that it aims at."""
_GRID = 1000
"""A grid of at most this many points is tried whole. A larger one is sampled."""
_TIES = 40
"""How many outcomes of equal revenue are kept for each value."""


@dataclass
class _Sale:
    """Each good's price, and what each buyer pays for it."""

    prices: list[int]
    paid: list[dict[int, int]]

    def key(self) -> Hashable:
        return tuple(self.prices), tuple(tuple(sorted(row.items())) for row in self.paid)


def hunt(
    market: Market,
    starts: Sequence[Outcome],
    reached: Callable[[Outcome], Fraction | int | None],
    rng: Rng,
    tries: int,
) -> list[Outcome]:
    """For each value that `reached` gave, the outcome that earned most; in `tries` calls at most.

    The first outcome for which it gives None ends the search, and is returned too. With more tries,
    the search begins in the same way.
    """
    board = _Board(market, rng)
    if not board.bids:
        return []
    best: dict[Fraction | int | None, tuple[int, Outcome, list[_Sale]]] = {}
    seen: set[Hashable] = set()

    def sales() -> Iterator[_Sale]:
        yield from map(board.sale_of, starts)
        grid = board.grid()
        while True:
            yield from islice(grid, 1)
            yield board.moved(rng.choice(rng.choice(list(best.values()))[2]))

    for sale in islice(sales(), 3 * tries):
        if (key := sale.key()) in seen:
            continue
        seen.add(key)
        outcome, revenue = board.outcome(sale), sum(sum(row.values()) for row in sale.paid)
        value = reached(outcome)
        if value not in best or revenue > best[value][0]:
            best[value] = revenue, outcome, [sale]
        elif revenue == best[value][0]:
            ties = best[value][2]
            ties.insert(rng.below(len(ties) + 1), sale)
            del ties[_TIES:]
        if value is None or len(seen) >= tries:
            break
    return [outcome for _, outcome, _ in best.values()]


class _Board:
    """The market in whole steps, and the ways to make a feasible sale of it."""

    def __init__(self, market: Market, rng: Rng) -> None:
        self.market, self.rng = market, rng
        numbers = {it for buyer in market.buyers for it in (buyer.budget, *buyer.values.values())}
        self.scale = common_denominator(numbers) * _FINE
        whole = {number: int(number * self.scale) for number in numbers}
        place = {good: index for index, good in enumerate(market.goods)}
        self.budgets = [whole[buyer.budget] for buyer in market.buyers]
        self.values: list[dict[int, int]] = [{} for _ in market.goods]
        self.wants = [[place[good] for good in it.values if it.budget] for it in market.buyers]
        for index, buyer in enumerate(market.buyers):
            for good in self.wants[index]:
                self.values[good][index] = whole[buyer.values[market.goods[good]]]
        self.bids = [(buyer, good) for buyer, goods in enumerate(self.wants) for good in goods]

    def outcome(self, sale: _Sale) -> Outcome:
        goods, buyers = self.market.goods, self.market.buyers
        shares: dict[str, dict[str, Fraction]] = {}
        for good, price, row in zip(goods, sale.prices, sale.paid, strict=True):
            for buyer, paid in row.items():
                shares.setdefault(buyers[buyer].name, {})[good] = Fraction(paid, price)
        prices = (Fraction(price, self.scale) for price in sale.prices)
        return Outcome(dict(zip(goods, prices, strict=True)), shares)

    def sale_of(self, outcome: Outcome) -> _Sale:
        """A feasible outcome, rounded down."""
        goods, buyers = self.market.goods, self.market.buyers
        paid = [
            {
                b: int(outcome.payments.get(buyers[b].name, {}).get(good, 0) * self.scale)
                for b in row
            }
            for good, row in zip(goods, self.values, strict=True)
        ]
        prices = [int(outcome.prices.get(good, 0) * self.scale) for good in goods]
        return _Sale(prices, [{buyer: it for buyer, it in row.items() if it} for row in paid])

    def grid(self) -> Iterator[_Sale]:
        """Each buyer of several goods spends two halves; the others fill in what is left."""
        shared = [buyer for buyer, goods in enumerate(self.wants) if len(goods) > 1]
        counts = (len(self.wants[it]) * (len(self.wants[it]) + 1) // 2 for it in shared[:10])
        points: Iterator[Sequence[Sequence[int]]]
        if prod(counts) <= _GRID:
            splits = (combinations_with_replacement(self.wants[it], 2) for it in shared)
            points = iter(self.rng.shuffled(product(*splits)))
        else:
            points = iter(lambda: [self._two(self.wants[it]) for it in shared], None)
        for point in points:
            sale = _Sale([0] * len(self.values), [{} for _ in self.values])
            for buyer, halves in zip(shared, point, strict=True):
                for good in halves:
                    sale.paid[good][buyer] = (
                        sale.paid[good].get(buyer, 0) + self.budgets[buyer] // 2
                    )
            self._reprice(sale, range(len(self.values)), None)
            yield self._filled(sale, None)

    def moved(self, start: _Sale) -> _Sale:
        """The sale with one payment or one price moved."""
        sale, rng = _Sale(list(start.prices), [dict(row) for row in start.paid]), self.rng
        buyer, good = bid = rng.choice(self.bids)
        row, hair = sale.paid[good], rng.choice(_HAIRS) * rng.between(-1, 1)
        rival = rng.choice(list(self.values[good]))
        mark = rng.choice((self.budgets[rival], self.values[good][rival]))
        for near in self.wants[buyer]:
            sale.paid[near] = {b: it for b, it in sale.paid[near].items() if self.wants[b][1:]}
        if not rng.below(4):
            price = rng.choice((mark, mark, sum(sale.paid[good].values()))) + hair
            self._set_price(sale, good, max(0, price), None)
            return self._filled(sale, None)
        now, budget = row.get(buyer, 0), self.budgets[buyer]
        others = sum(sale.paid[good].values()) - sale.paid[good].get(buyer, 0)
        aim = rng.choice((now, now, 0, budget, budget // rng.between(2, 3), mark - others)) + hair
        sale.paid[good][buyer] = amount = max(0, min(aim, budget, self.values[good][buyer]))
        left = budget - amount
        for other in rng.shuffled(it for it in self.wants[buyer] if it != good):
            if buyer in sale.paid[other]:
                sale.paid[other][buyer] = min(left, sale.paid[other][buyer])
                left -= sale.paid[other][buyer]
        self._reprice(sale, self.wants[buyer], bid)
        return self._filled(sale, bid)

    def _two(self, goods: Sequence[int]) -> tuple[int, int]:
        return self.rng.choice(goods), self.rng.choice(goods)

    def _left(self, sale: _Sale, buyer: int) -> int:
        return self.budgets[buyer] - sum(sale.paid[it].get(buyer, 0) for it in self.wants[buyer])

    def _reprice(self, sale: _Sale, goods: Sequence[int], held: tuple[int, int] | None) -> None:
        """Give each good the lowest of its values at which it can take in most."""
        for good in goods:
            row, values = sale.paid[good], self.values[good]
            most = min((values[buyer] for buyer, it in row.items() if it), default=None)
            left = {b: self._left(sale, b) for b in values if (b, good) != held}
            takings = {
                level: min(
                    level, sum(row.values()) + sum(left[b] for b in left if values[b] >= level)
                )
                for level in sorted(set(values.values()))
                if most is None or level <= most
            }
            price = max(takings, key=takings.__getitem__, default=0)
            self._set_price(sale, good, price, held)

    def _set_price(self, sale: _Sale, good: int, price: int, held: tuple[int, int] | None) -> None:
        """Keep the payments that fit the price, the held one first."""
        row, room, kept = sale.paid[good], price, {}
        for buyer in sorted(row, key=lambda buyer: (buyer, good) != held):
            if self.values[good][buyer] >= price and (paid := min(room, row[buyer])):
                kept[buyer] = paid
                room -= paid
        sale.prices[good], sale.paid[good] = price, kept

    def _filled(self, sale: _Sale, held: tuple[int, int] | None) -> _Sale:
        """Add all that the money left over can pay, except to the held payment."""
        order = self.rng.shuffled(range(len(self.values)))
        rooms = [sale.prices[good] - sum(sale.paid[good].values()) for good in order]
        payers = [
            self.rng.shuffled(
                buyer
                for buyer, value in self.values[good].items()
                if room and value >= sale.prices[good] and (buyer, good) != held
            )
            for good, room in zip(order, rooms, strict=True)
        ]
        left = [self._left(sale, buyer) for buyer in range(len(self.budgets))]
        for buyer, row in enumerate(max_flow(left, rooms, payers).paid):
            for place, paid in row.items():
                good = order[place]
                sale.paid[good][buyer] = sale.paid[good].get(buyer, 0) + paid
        return sale
