"""Markets in which each good is either cheap or dear, as weighted clauses.

Call a buyer *shared* if goods compete for its budget. In a *cover market* each good has a cheap
level, paid by unshared buyers, and at most one level that can earn more: a dear one, which has room
for the whole budgets of all who accept it. So making a good dear has a fixed cost, and a shared
buyer spends everything exactly if one of its goods is dear.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from exact.rmfup.integer_market import IntegerMarket
from exact.rmfup.presolve import gainful_levels

Clause = frozenset[int]
"""Variables from 1, negated or not, of which one should be true."""


@dataclass(frozen=True)
class Cover:
    """The best revenue is `ceiling` less the least weight of `clauses` that must be broken.

    Each good has a literal, and the prices at which that is false and true.
    """

    ceiling: int
    clauses: dict[Clause, int]
    goods: list[tuple[int, int, int]]

    def prices(self, true: Collection[int]) -> list[int]:
        """The prices when just these variables are true."""
        return [dear if (abs(it) in true) == (it > 0) else cheap for it, cheap, dear in self.goods]


def as_cover(problem: IntegerMarket) -> Cover | None:
    """The problem as clauses, or None if it is no cover market."""
    ceiling, costs, prices = 0, {}, []
    wanted: dict[int, list[int]] = {}
    for good in range(1, len(problem.bids) + 1):
        safe, levels = gainful_levels(problem, good - 1)
        dear = levels[0] if levels else safe
        payers = dear.payers if levels else []
        funds = sum(problem.budgets[buyer] for buyer in payers)
        if levels[1:] or dear.base + funds > dear.price:
            return None
        ceiling += safe.base
        costs[good] = safe.base - dear.base
        prices.append((safe.price if costs[good] else dear.price, dear.price))
        for buyer in payers:
            wanted.setdefault(buyer, []).append(good)
    buyers = Counter[Clause]()
    for buyer, goods in wanted.items():
        ceiling += problem.budgets[buyer]
        if all(costs[good] for good in goods):  # a good that costs nothing is always dear
            buyers[frozenset(goods)] += problem.budgets[buyer]
    literal = {good: good for good in costs} | _opposites(costs, buyers)
    clauses = Counter[Clause]()
    for members, weight in [*buyers.items(), *(([-good], cost) for good, cost in costs.items())]:
        clause = frozenset(literal[it] if it > 0 else -literal[-it] for it in members)
        if weight and not any(-it in clause for it in clause):
            clauses[clause] += weight
    return Cover(ceiling, clauses, [(literal[good], *it) for good, it in enumerate(prices, 1)])


def _opposites(costs: dict[int, int], buyers: dict[Clause, int]) -> dict[int, int]:
    """Pairs of goods of which some optimum makes exactly one dear, as second → −first.

    Both need not be cheap, if their common buyers cover the cost of one. With that true of all
    pairs, both need not be dear, if what only they can earn is no more than their two costs.
    """
    pair: dict[int, Clause] = {}
    holding: dict[int, list[Clause]] = {good: [] for good in costs}
    for goods, budget in buyers.items():
        unpaired = len(goods) == 2 and not any(good in pair for good in goods)
        if unpaired and budget >= min(costs[good] for good in goods):
            pair |= dict.fromkeys(goods, goods)
        for good in goods:
            holding[good].append(goods)
    opposites = {}
    for both in dict.fromkeys(pair.values()):
        served = [goods for good in both for goods in holding[good] if not both <= goods]
        at_stake = _most_unserved(((goods - both, buyers[goods]) for goods in served), pair)
        if at_stake <= sum(costs[good] for good in both):
            opposites[max(both)] = -min(both)
    return opposites


def _most_unserved(buyers: Iterable[tuple[Clause, int]], pair: dict[int, Clause]) -> int:
    """A bound on the budgets of those whose goods are all cheap, when no pair is all cheap.

    Of different sets of goods that are drawn from the same pairs, only one can be all cheap.
    """
    rivals: dict[frozenset[Clause | int], Counter[Clause]] = {}
    for goods, budget in buyers:
        drawn_from = frozenset(pair.get(good, good) for good in goods)
        if len(drawn_from) == len(goods):
            rivals.setdefault(drawn_from, Counter())[goods] += budget
    return sum(max(budgets.values()) for budgets in rivals.values())
