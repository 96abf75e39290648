"""Markets on which the revenue guarantees are tight."""

from fractions import Fraction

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


def adversary_market(worth: Fraction, *, arrival: bool) -> OnlineMarket:
    """Theorem 5's market with `worth` for 1 + √2, with or without the arrival of buyer 3."""
    buyers = [Buyer("1", 1, {"g": 1}), Buyer("2", worth, {"g": worth})]
    windows = {"1": (1, 1), "2": (1, 2)}
    if arrival:
        buyers.append(Buyer("3", worth, {"g": worth}))
        windows["3"] = (2, 2)
    return OnlineMarket(Market(["g"], buyers), 2, windows)
