"""From a point in floats to outcomes in short decimals, which never oversell."""

from fractions import Fraction

import numpy as np

from checkers.concave import concave_rmvup_bound
from checkers.concave_values import worth
from checkers.enclosure import round_down, round_up
from exact.concave.pieces import Floats, Pieces, Point
from exact.concave.solution import ConcaveRmvup
from instances.concave import ConcaveMarket
from instances.numbers import ONE, ZERO, total
from instances.outcome import Outcome, Table, VariableOutcome

_DIGITS = 13


def _short(number: float) -> Fraction:
    return Fraction(f"{number:.{_DIGITS}g}")


def equilibrium_at(market: ConcaveMarket, pieces: Pieces, point: Point) -> Outcome:
    """The shares fix the rest. A price is the highest bid for more: the lowest that clears."""
    shares = _with_slivers(pieces, point)
    alphas = pieces.budget / np.maximum(pieces.values(shares), pieces.budget)
    bidding = (shares < pieces.cap) & ~(pieces.steep & (shares < 1e-200))
    bids = np.where(bidding, alphas[pieces.buyer] * pieces.slopes(shares), 0)
    prices = (pieces.unit * _short(it) for it in pieces.most_by_good(bids))
    paced = {it.name: _short(alpha) for it, alpha in zip(pieces.buyers, alphas, strict=True)}
    return Outcome(
        dict.fromkeys(market.goods, ZERO) | dict(zip(pieces.goods, prices, strict=True)),
        _allocation(pieces, shares),
        idle_multipliers(market) | paced,
    )


def idle_multipliers(market: ConcaveMarket) -> dict[str, Fraction]:
    """The multipliers of buyers who get nothing: 1, or 0 for one with no money."""
    return {buyer.name: ONE if buyer.budget else ZERO for buyer in market.buyers}


def rmvup_at(market: ConcaveMarket, pieces: Pieces, point: Point) -> ConcaveRmvup:
    """Each buyer pays for its shares what they are surely worth, until its budget is gone."""
    allocation = _allocation(pieces, point.shares)
    payments: dict[str, dict[str, Fraction]] = {}
    for buyer in pieces.buyers:
        left, row = buyer.budget, payments.setdefault(buyer.name, {})
        for good, share in allocation[buyer.name].items():
            value = max(round_down(worth(buyer.values[good], share).low, _DIGITS), ZERO)
            row[good] = min(left, value)
            left -= row[good]
    names = (buyer.name for buyer in pieces.buyers)
    weights = map(_short, point.multipliers)
    multipliers = idle_multipliers(market) | dict(zip(names, weights, strict=True))
    charges = (pieces.unit * _short(price) for price in point.prices)
    prices = dict(zip(pieces.goods, charges, strict=True))
    bound = round_up(concave_rmvup_bound(market, multipliers, prices), _DIGITS)
    return ConcaveRmvup(VariableOutcome(allocation, payments), bound, multipliers, prices)


def _with_slivers(pieces: Pieces, point: Point) -> Floats:
    """An infinite slope at 0 always wins something; a very small share is set from the price."""
    bid = point.multipliers[pieces.buyer] * pieces.rate / point.prices[pieces.good]
    with np.errstate(all="ignore"):
        demand = np.maximum(bid ** (1 / (1 - pieces.exponent)), 1e-200 / 2)
    return np.where(pieces.steep & (point.shares < 1e-6), np.minimum(demand, 1), point.shares)


def _allocation(pieces: Pieces, shares: Floats) -> Table:
    """Full pieces are exact. In each good, the largest other piece takes up the rounding."""
    parts: dict[int, dict[int, Fraction]] = {}
    for index in np.flatnonzero(shares > 0).tolist():
        cap = pieces.exact[index].cap
        full = cap is not None and shares[index] >= pieces.cap[index]
        part = cap if cap is not None and full else _short(shares[index])
        parts.setdefault(pieces.good[index], {})[index] = part
    rows: dict[str, dict[str, Fraction]] = {buyer.name: {} for buyer in pieces.buyers}
    for column, held in sorted(parts.items()):
        spare = 1 - total(held.values())
        loose = [index for index in held if shares[index] < pieces.cap[index]]
        largest = max(loose or held, key=held.__getitem__)
        if spare < 0 or (loose and spare < 1e-9):
            if -spare > held[largest]:
                largest = max(held, key=held.__getitem__)
            held[largest] += spare
        for index, part in held.items():
            row, good = rows[pieces.buyers[pieces.buyer[index]].name], pieces.goods[column]
            row[good] = row.get(good, ZERO) + part
    return rows
