"""The bound of `checkers.price_tree`, for all levels at once, in exact integer arrays.

An *option* is a good with one of its levels. Arrays are 64-bit where every sum fits, and hold
Python integers otherwise, so no decision of the search rests on a float.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exact.rmfup.integer_market import IntegerMarket

Integers = NDArray[Any]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Bound:
    """The knapsacks at one β, for the options of a `Menu`. Values are times the scale.

    `paid` holds each knapsack's payments, by `payers`, in the menu's runs of entries.
    """

    beta: Integers
    total: int
    worth: Integers
    best: Integers
    payers: Indices
    paid: Integers


class Options:
    """Every option of a problem, by good and from the high level down, with its offers."""

    def __init__(self, problem: IntegerMarket) -> None:
        ceiling = sum(levels[0] for levels in problem.levels)
        bits = (ceiling + sum(problem.budgets)).bit_length()
        self.dtype: Any = np.int64 if bits <= 28 else object
        self.scale = 1 << min(bits + 6, 52)
        self.budgets = np.array(problem.budgets, self.dtype)
        rows, first = [], 0
        for good, bids in enumerate(problem.bids):
            rows += [
                (good, value, first, at + 1)
                for at, (value, _) in enumerate(bids)
                if at + 1 == len(bids) or bids[at + 1][0] < value
            ]
            first += len(bids)
        goods, levels, firsts, counts = zip(*rows, strict=True)
        self.good, self.level = np.array(goods), np.array(levels, self.dtype)
        self.goods = np.arange(len(problem.bids))
        self.first, self.count = np.array(firsts), np.array(counts)
        self.bidder = np.array([buyer for bids in problem.bids for _, buyer in bids])


class Menu:
    """The options that a node of the search still allows; each good has at least one."""

    def __init__(self, options: Options, allowed: Indices) -> None:
        self.options, self.allowed = options, allowed
        self.good, self.level = options.good[allowed], options.level[allowed]
        self.good_starts = self.good.searchsorted(options.goods)
        self.counts = options.count[allowed]
        self.starts = np.cumsum(self.counts) - self.counts
        self._owner = np.repeat(np.arange(len(allowed)), self.counts)
        offset = (options.first[allowed] - self.starts)[self._owner]
        self._bidder = options.bidder[np.arange(len(offset)) + offset]
        self._room = self.level[self._owner]

    def bound(self, beta: Integers) -> Bound:
        """Fill every knapsack from the smallest β up."""
        options = self.options
        ranking = np.argsort(beta, kind="stable")
        rank = np.empty_like(ranking)
        rank[ranking] = np.arange(len(beta))
        base = self._owner * len(beta)
        payers = ranking[np.sort(base + rank[self._bidder]) - base]
        offers = np.minimum(options.budgets[payers], self._room)
        earlier = np.cumsum(offers) - offers
        earlier -= earlier[self.starts][self._owner]
        paid = np.minimum(offers, np.maximum(self._room - earlier, 0))
        worth = np.add.reduceat(paid * (options.scale - beta)[payers], self.starts)
        best = np.maximum.reduceat(worth, self.good_starts)
        total = int(best.sum()) + int((beta * options.budgets).sum())
        return Bound(beta, total, worth, best, payers, paid)

    def top(self, bound: Bound) -> Indices:
        """For each good, the place in this menu of its first option with the best knapsack."""
        hits: Indices = (bound.worth == bound.best[self.good]).nonzero()[0]
        return hits[hits.searchsorted(self.good_starts)]
