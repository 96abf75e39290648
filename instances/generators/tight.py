"""Markets on which the revenue guarantees are tight."""

from fractions import Fraction
from itertools import combinations
from math import isqrt

from instances import limits
from instances.errors import InputError
from instances.generators.provenance import provenance
from instances.market import Buyer, Market
from instances.online import OnlineMarket


def price_gap_market(size: int) -> Market:
    """Theorem 4's family of n = `size` buyers: RMVUP is 2n − 1, and RMFUP and FPPE are n.

    >>> [str(buyer.values["g"]) for buyer in price_gap_market(3).buyers]
    ['9', '3', '3']
    """
    if size < 1:
        raise InputError(f"size: expected a whole number from 1, found {size}")
    limits.enforce(size, limits.MAX_GENERATED, "generated values")
    budgets = [size] + [1] * (size - 1)
    buyers = [Buyer(f"b{n}", budget, {"g": size * budget}) for n, budget in enumerate(budgets, 1)]
    return Market(["g"], buyers, size, provenance("price-gap", None, size=size))


def pacing_gap_market(size: int) -> Market:
    """Budgets 1 and 1, values (H², H) and (1, 0), for H = `size`: FPPE is 1 + 1/H, RMFUP is 2."""
    if size < 2:
        raise InputError(f"size: expected a whole number from 2, found {size}")
    buyers = [Buyer("b1", 1, {"g1": size**2, "g2": size}), Buyer("b2", 1, {"g1": 1})]
    return Market(["g1", "g2"], buyers, 2, provenance("pacing-gap", None, size=size))


def relaxation_gap_market(size: int) -> Market:
    """A market of `size` goods where RMFUP tends to 2(√2 − 1) of the relaxation's value.

    Each good has an owner with a budget and a value of 1. Each two goods have a buyer who values
    both at about 1 + √2, which is also what all such buyers of one good can pay together.
    """
    if size < 2:
        raise InputError(f"size: expected a whole number from 2, found {size}")
    dear = 1 + Fraction(isqrt(2 * size**2), size)
    goods = [f"g{n + 1}" for n in range(size)]
    owners = [Buyer(f"owner {good}", 1, {good: 1}) for good in goods]
    pairs = [
        Buyer(" and ".join(pair), dear / (size - 1), dict.fromkeys(pair, dear))
        for pair in combinations(goods, 2)
    ]
    return Market(goods, owners + pairs)


def adversary_market(worth: Fraction, *, arrival: bool) -> OnlineMarket:
    """Theorem 5's market with `worth` for 1 + √2, with or without the arrival of buyer 3."""
    buyers = [Buyer("1", 1, {"g": 1}), Buyer("2", worth, {"g": worth})]
    windows = {"1": (1, 1), "2": (1, 2)}
    if arrival:
        buyers.append(Buyer("3", worth, {"g": worth}))
        windows["3"] = (2, 2)
    return OnlineMarket(Market(["g"], buyers), 2, windows)
