"""From multipliers to prices and shares. Ties are broken here, and nowhere else.

Only a good's highest bidders can pay for it. Paced buyers must spend everything; then each unpaced
buyer, in market order, spends as much as it can. That is a maximum flow built buyer by buyer: an
augmenting path reroutes earlier buyers' money but never reduces it.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from exact.flow import Network
from exact.fppe.active_market import MONEY, ActiveMarket, Pair
from instances.components import components
from instances.numbers import ONE, total


class Clearing(NamedTuple):
    """Prices, each buyer's shares, and whether they complete the multipliers to an equilibrium."""

    prices: dict[str, Fraction]
    shares: list[dict[str, Fraction]]
    clears: bool


def clear(
    problem: ActiveMarket, multipliers: Sequence[Fraction], contenders: Iterable[Pair]
) -> Clearing:
    """Sell what can be sold. `contenders` are in buyers' order, and include every highest bid."""
    prices: dict[str, Fraction] = {}
    winners: dict[str, list[int]] = {}
    for buyer, good in contenders:
        bid, price = multipliers[buyer] * problem.values[buyer][good], prices.get(good)
        if bid == price:
            winners[good].append(buyer)
        elif price is None or bid > price:
            prices[good], winners[good] = bid, [buyer]
    shares: list[dict[str, Fraction]] = [{} for _ in multipliers]
    tied: list[list[str]] = [[] for _ in multipliers]
    for good in problem.goods:
        if len(winners[good]) == 1:
            shares[winners[good][0]][good] = ONE
        else:
            for buyer in winners[good]:
                tied[buyer].append(good)
    left = [
        budget - alpha * total(row[good] for good in won) if won else budget
        for budget, alpha, row, won in zip(
            problem.budgets, multipliers, problem.values, shares, strict=True
        )
    ]
    clears = all(money.numerator >= 0 for money in left)
    for part in components(range(len(tied)), tied.__getitem__, winners.__getitem__):
        buyers = sorted(part)
        goods = list(dict.fromkeys(good for buyer in part for good in tied[buyer]))
        paced = [buyer for buyer in buyers if multipliers[buyer] != 1]
        if not goods:
            clears = clears and not (paced and left[paced[0]])
            continue
        unit = _common_denominator([*(prices[good] for good in goods), *(left[b] for b in buyers)])
        cost = {good: _in_units(prices[good], unit) for good in goods}
        flow = Network(dict(cost), {good: {} for good in goods}, tied)  # goods supply, buyers take
        for buyer in paced + [buyer for buyer in buyers if multipliers[buyer] == 1]:
            problem.check_time()
            if flow.fill(buyer, _in_units(left[buyer], unit)) and multipliers[buyer] != 1:
                clears = False
        clears = clears and not any(flow.left.values())
        for good in goods:
            for buyer, paid in flow.paid[good].items():
                shares[buyer][good] = Fraction(paid, cost[good])
    return Clearing(prices, shares, clears)


def multipliers_if_tight(problem: ActiveMarket, pairs: Iterable[Pair]) -> list[Fraction]:
    """The multipliers at which these bids equal the prices, and each connected part pays its way.

    Ratios follow from the pairs. A part's scale is the smaller of "the largest multiplier is 1"
    and "prices add up to budgets".
    """
    values = problem.values
    wanted: list[list[str]] = [[] for _ in values]
    bidders: dict[str, list[int]] = {}
    for buyer, good in pairs:
        if good != MONEY:
            wanted[buyer].append(good)
            bidders.setdefault(good, []).append(buyer)
    multipliers: dict[int, Fraction] = {}
    for first in range(len(values)):
        if first in multipliers:
            continue
        problem.check_time()
        ratios, part, costs = {first: ONE}, [first], []
        for buyer in part:
            mine = [good for good in wanted[buyer] if good in bidders]
            costs.append(ratios[buyer] * total(values[buyer][good] for good in mine))
            for good in mine:
                for rival in bidders.pop(good):
                    if rival not in ratios:
                        ratios[rival] = ratios[buyer] * (values[buyer][good] / values[rival][good])
                        part.append(rival)
        scale, cost = 1 / max(ratios.values()), total(costs)
        if cost:
            scale = min(scale, total(problem.budgets[buyer] for buyer in part) / cost)
        multipliers.update((buyer, ratio * scale) for buyer, ratio in ratios.items())
    return [multipliers[buyer] for buyer in range(len(values))]


def _common_denominator(numbers: Iterable[Fraction]) -> int:
    unit = 1
    for number in numbers:
        if unit % number.denominator:
            unit = lcm(unit, number.denominator)
    return unit


def _in_units(number: Fraction, unit: int) -> int:
    return number.numerator * (unit // number.denominator)
