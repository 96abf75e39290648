"""What are the tolerated errors in a concave outcome worth?

A tiny share can hold most of a buyer's value, and at a kink it can decide a price. So no error in a
share is taken on trust. Each share is moved to one that its buyer demands, at bids within the
tolerance of its own, and so that every good clears exactly. If that changes each buyer's paced
value by at most the tolerance × its budget, the prices are exact for a market whose slopes and
budgets are about that close to the given ones, and whose kinks and supplies are the same.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from checkers.concave_values import demand, worth
from checkers.enclosure import round_up
from checkers.report import Violation
from instances.concave import ConcaveBuyer, ConcaveMarket, Linear, Value
from instances.numbers import ONE, ZERO, decimal_text, total
from instances.outcome import Outcome


@dataclass(frozen=True)
class _Holding:
    """One buyer and one good: the stated `share`, and the range of shares that it demands."""

    buyer: str
    value: Value
    share: Fraction
    least: Fraction
    most: Fraction


def clearing_violations(
    market: ConcaveMarket, outcome: Outcome, tolerance: Fraction
) -> Iterator[Violation]:
    """The goods that cannot clear at their prices, and the buyers to whom clearing is not cheap."""
    alphas = outcome.multipliers or {}
    holdings: dict[str, list[_Holding]] = {good: [] for good in market.goods}
    for buyer in sorted(market.buyers, key=lambda it: it.budget, reverse=True):
        for good, holding in _holdings(buyer, alphas[buyer.name], outcome, tolerance):
            holdings[good].append(holding)
    moved = {buyer.name: ZERO for buyer in market.buyers}
    for good, row in holdings.items():
        price = outcome.prices.get(good, ZERO)
        shares = _cleared(row)
        if (sold := total(shares)) > 1 or (price and sold < 1):
            message = f"at its price, the demand for good {good} is not 1, but differs by "
            yield Violation(
                "clearing", message + decimal_text(abs(sold - 1)), sold, "==", ONE, good=good
            )
        for it, share in zip(row, shares, strict=True):
            if share != it.share:
                low, high = sorted((share, it.share))
                gain = (worth(it.value, high) - worth(it.value, low)).high
                moved[it.buyer] += round_up(max(alphas[it.buyer] * gain, price * (high - low)))
    for buyer in market.buyers:
        if (money := moved[buyer.name]) > (allowed := tolerance * buyer.budget):
            message = (
                f"the errors in the shares of buyer {buyer.name} are worth {decimal_text(money)}, "
                f"and only {decimal_text(allowed)} is allowed"
            )
            yield Violation("tolerance", message, money, "<=", allowed, buyer.name)


def _holdings(
    buyer: ConcaveBuyer, alpha: Fraction, outcome: Outcome, tolerance: Fraction
) -> Iterator[tuple[str, _Holding]]:
    shares, lean = outcome.allocation.get(buyer.name, {}), max(1 - tolerance, ZERO)
    for good, value in {**dict.fromkeys(shares, Linear(0)), **buyer.values}.items():
        price = max(outcome.prices.get(good, ZERO), ZERO)
        least = demand(value, alpha * lean, price, most=False)
        most = max(least, demand(value, alpha, price * lean, most=True))
        yield good, _Holding(buyer.name, value, shares.get(good, ZERO), least, most)


def _cleared(row: list[_Holding]) -> list[Fraction]:
    """Demanded shares near the stated ones. The first in the row take up any difference."""
    shares = [min(max(it.share, it.least), it.most) for it in row]
    spare = 1 - total(shares)
    for at, it in enumerate(row):
        step = min(max(spare, it.least - shares[at]), it.most - shares[at])
        shares[at] += step
        spare -= step
    return shares
