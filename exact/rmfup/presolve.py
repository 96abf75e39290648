"""Levels that some optimum does without."""

from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from exact.rmfup.integer_market import IntegerMarket


def undominated_levels(problem: IntegerMarket) -> list[list[int]]:
    """Each good's levels, from high to low, less those that another always matches.

    A level is dropped if all its buyers' budgets together fit under the next level down, which
    they accept too; or if it cannot earn more than a level that unshared buyers alone pay for.
    """
    kept = []
    for bids in problem.bids:
        rows, offered, unshared = [], 0, 0
        for at, (value, buyer) in enumerate(bids):
            offered += problem.budgets[buyer]
            unshared += 0 if problem.shared[buyer] else problem.budgets[buyer]
            below = bids[at + 1][0] if at + 1 < len(bids) else 0
            if below < min(value, offered):
                rows.append((min(value, unshared), value, min(value, offered)))
        guarantee, safe, _ = max(rows)
        kept.append([level for _, level, most in rows if level == safe or most > guarantee])
    return kept


@dataclass(frozen=True)
class Level:
    """At `price`, unshared buyers pay `base`; the shared `payers` can raise that to `most`."""

    price: int
    base: int
    most: int
    shared: list[int]
    count: int

    @property
    def payers(self) -> list[int]:
        """The first `count` of the good's shared bidders."""
        return self.shared[: self.count]


def gainful_levels(problem: IntegerMarket, good: int) -> tuple[Level, list[Level]]:
    """The level that unshared buyers alone pay most for, and the levels that might earn more."""
    found, shared, offered, unshared = [], list[int](), 0, 0
    for price, bids in groupby(problem.bids[good], itemgetter(0)):
        for _, buyer in bids:
            offered += problem.budgets[buyer]
            if problem.shared[buyer]:
                shared.append(buyer)
            else:
                unshared += problem.budgets[buyer]
        found.append(Level(price, min(price, unshared), min(price, offered), shared, len(shared)))
        if unshared >= price:
            break
    safe = max(found, key=lambda level: level.base)
    return safe, [level for level in found if level.most > safe.base]
