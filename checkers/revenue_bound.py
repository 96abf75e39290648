"""Certificates that an outcome earns so much, and that no single prices earn more than a bound.

The two need not meet, so this is no proof of optimality. The bound is that of `price_tree` at one
β and with every level allowed, rounded down to a whole number of units in each connected
component. The format is in docs/mathematics/approximation.md.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd

from checkers.price_tree import Bids, check_earns, knapsacks, levels_of
from checkers.report import Audit, Report, rejected
from instances.components import components
from instances.documents import member
from instances.errors import quoted
from instances.jsontext import Document
from instances.market import Buyer, Market
from instances.numbers import ZERO, common_denominator, rational, total


def check_bound_certificate(market: Market, document: Document) -> Report:
    """Check that the outcome is feasible and earns `revenue`, and that `beta` gives `bound`."""
    revenue, bound = (rational(member(document, key, object)) for key in ("revenue", "bound"))
    beta = {name: rational(it) for name, it in member(document, "beta", dict).items()}
    if not (report := check_earns(market, member(document, "outcome", dict), revenue)):
        return report
    names = {buyer.name for buyer in market.buyers}
    for name, weight in beta.items():
        if name not in names or not 0 <= weight <= 1:
            return rejected("beta", f"{quoted(name)} is no buyer, or has a β outside [0, 1]")
    audit = Audit()
    audit.require("bound", _bound(market, beta), "==", bound, "β gives {left}, not {right}")
    if market.optimum is not None:
        wording = "the instance states the optimum {left}, which is beyond {right}"
        audit.require("optimum", market.optimum, ">=", revenue, wording)
        audit.require("optimum", market.optimum, "<=", bound, wording)
    return audit.report()


def _bound(market: Market, beta: Mapping[str, Fraction]) -> Fraction:
    buyers = [buyer for buyer in market.buyers if buyer.budget and buyer.values]
    bidders: dict[str, list[int]] = {}
    for index, buyer in enumerate(buyers):
        for good in buyer.values:
            bidders.setdefault(good, []).append(index)
    parts = components(range(len(buyers)), lambda at: buyers[at].values, bidders.__getitem__)
    return total(_part_bound([buyers[at] for at in part], beta) for part in parts)


def _part_bound(buyers: Sequence[Buyer], beta: Mapping[str, Fraction]) -> Fraction:
    numbers = [number for buyer in buyers for number in (buyer.budget, *buyer.values.values())]
    top, bottom = gcd(*(number.numerator for number in numbers)), common_denominator(numbers)
    scale = common_denominator(beta.get(buyer.name, ZERO) for buyer in buyers)

    def whole(number: Fraction) -> int:
        return number.numerator // top * (bottom // number.denominator)

    budgets = [whole(buyer.budget) for buyer in buyers]
    weights = [int(beta.get(buyer.name, ZERO) * scale) for buyer in buyers]
    bids: dict[str, Bids] = {}
    for index, buyer in enumerate(buyers):
        for good, value in buyer.values.items():
            bids.setdefault(good, []).append((whole(value), index))
    bound = sum(map(int.__mul__, weights, budgets))
    for row in bids.values():
        bound += max(knapsacks(sorted(row), levels_of(row), budgets, weights, scale))
    return bound // scale * Fraction(top, bottom)
