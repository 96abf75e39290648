"""From prices alone to the outcome that earns the most at them."""

from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from checkers.feasibility import check_feasible
from exact.errors import insist
from exact.flow import max_flow
from instances.errors import InputError, quoted
from instances.files import expect
from instances.frozen import distinct, number_map
from instances.market import Market
from instances.numbers import ZERO, Number, amount, common_denominator
from instances.outcome import Outcome


def complete_prices(market: Market, prices: Mapping[str, Number] | Iterable[Number]) -> Outcome:
    """The feasible outcome that earns the most at these prices: one exact maximum flow.

    `prices` maps goods to prices, as a dict or a pandas Series does, and a good left out is not
    sold. A list or an array gives them in the order of `market.goods`. A float within one part in
    10¹² of a buyer's value for the good (10⁶ for a shorter float) means that value, so that
    rounding does not turn the buyer away; any other float means its shortest decimal. Raises
    InputError for an unknown or repeated good, a wrong count, or a price that is negative or no
    finite number.

    >>> import hardmarket as hm
    >>> buyers = [hm.Buyer("ann", "1/5", {"g": 1}), hm.Buyer("bob", 1, {"g": "3/10"})]
    >>> print(hm.complete_prices(hm.Market(["g"], buyers), [0.1 + 0.2]).revenue)
    3/10
    """
    given = _by_good(expect(market, Market), prices)
    exact = dict.fromkeys(market.goods, ZERO) | number_map(given, amount, "price", sparse=False)
    bids: dict[str, dict[int, Fraction]] = {good: {} for good in market.goods}
    for index, buyer in enumerate(market.buyers):
        for good, value in buyer.values.items():
            bids[good][index] = value
    for good, price in given.items():
        if isinstance(price, Real) and not isinstance(price, Rational):
            digits = 12 if isinstance(price, float) else 6
            exact[good] = _meant(exact[good], bids[good].values(), digits)
    budgets = [buyer.budget for buyer in market.buyers]
    scale = common_denominator([*budgets, *exact.values()])
    due = [int(price * scale) for price in exact.values()]
    payers = [[at for at, value in bids[good].items() if value >= it] for good, it in exact.items()]
    flow = max_flow([int(budget * scale) for budget in budgets], due, payers)
    shares = {
        buyer.name: {market.goods[good]: Fraction(paid, due[good]) for good, paid in row.items()}
        for buyer, row in zip(market.buyers, flow.paid, strict=True)
    }
    outcome = Outcome(exact, shares)
    insist(check_feasible(market, outcome), "the completed outcome")
    return outcome


def _by_good(market: Market, prices: Any) -> dict[str, object]:
    if hasattr(prices, "items"):
        goods, known = [good for good, _ in prices.items()], set(market.goods)
        for good in goods:
            if good not in known:
                raise InputError(f"prices: unknown good {quoted(good)}")
        distinct(goods, "prices: good")
        return {good: prices[good] for good in goods}  # a Series' items() widens short floats
    unordered = isinstance(prices, str | bytes | AbstractSet) or getattr(prices, "ndim", 1) != 1
    if unordered or not isinstance(prices, Iterable):
        raise InputError(f"prices: expected a price for each good, found {quoted(prices)}")
    if len(listed := list(prices)) != len(market.goods):
        raise InputError(f"prices: expected {len(market.goods)}, found {len(listed)}")
    return dict(zip(market.goods, listed, strict=True))


def _meant(price: Fraction, values: Iterable[Fraction], digits: int) -> Fraction:
    """The nearest value that agrees with the price to this many digits, or else the price."""
    low, high = price - price / 10**digits, price + price / 10**digits
    near = (value for value in values if low <= value <= high)
    return min(near, key=lambda value: (abs(value - price), value), default=price)
