"""Does this outcome have the form that Lemma 1 promises?"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from checkers.report import Audit, Report
from instances.numbers import ZERO
from instances.outcome import Outcome


@dataclass(frozen=True)
class Sale:
    """One way to sell a good: its price, and the share of each buyer who gets any."""

    price: Fraction
    shares: Mapping[str, Fraction]


def check_rounded(
    sales: Iterable[tuple[str, Sale, Sale]], before: Outcome, after: Outcome
) -> Report:
    """Check Lemma 1's four properties of the rounded outcome `after`.

    `sales` gives each good with its sale to the special buyer and its sale to the element buyers.

    1. `two-prices`: each good has one of its two prices.
    2. `special-sale`: at the first, it goes to its special buyer alone.
    3. `element-sale`: at the second, it goes to its three element buyers alone.
    4. `revenue-kept`: the revenue is at least that of `before`.

    Feasibility is `check_feasible`'s job.
    """
    audit = Audit()
    holdings: dict[str, dict[str, Fraction]] = {}
    for buyer, row in after.allocation.items():
        for good, share in row.items():
            holdings.setdefault(good, {})[buyer] = share
    for good, special, elements in sales:
        price, held = after.prices.get(good, ZERO), holdings.get(good, {})
        if price not in (levels := (special.price, elements.price)):
            nearest = min(levels, key=lambda level: abs(level - price))
            wording = "good {good} has price {left}; the nearest allowed is {right}"
            audit.require("two-prices", price, "==", nearest, wording, good=good)
        for condition, sale in (("special-sale", special), ("element-sale", elements)):
            if price == sale.price:
                for buyer in {**held, **sale.shares}:
                    has, due = held.get(buyer, ZERO), sale.shares.get(buyer, ZERO)
                    wording = "buyer {buyer} has {left} of good {good} in place of {right}"
                    audit.require(condition, has, "==", due, wording, buyer=buyer, good=good)
    wording = "the revenue falls from {right} to {left}"
    audit.require("revenue-kept", after.revenue, ">=", before.revenue, wording)
    return audit.report()
