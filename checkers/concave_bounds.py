"""From an approximate Eisenberg–Gale outcome to bounds that hold for every exact one.

The duality gap confines the true multipliers, and they confine the prices and the liquid welfare.
A poor outcome gives wide bounds, and never false ones.

Buyer i has the budget B_i, the multiplier α_i, and the value v_ij(x) for a share x of good j. Its
value for its whole bundle is v_i.

For weights w and prices p ≥ 0, let

    S(w, p) = Σ_j p_j + Σ_ij max over x in [0, 1] of (w_i·v_ij(x) − p_j·x).

No allocation has Σ_i w_i·v_i above S(w, p).

RMVUP. A buyer pays at most min(B, v) ≤ (1 − β)·B + β·v for any β in [0, 1]. So
RMVUP ≤ Σ_i (1 − β_i)·B_i + S(β, p).

Multipliers. Let G be the dual objective at the outcome's α and p, less the primal objective at its
allocation, and let α* be the exact multipliers. Weak duality at an exact allocation gives
Σ_i B_i·φ(α_i/α*_i) ≤ G, where φ(t) = t − 1 − ln t ≥ (t − 1)²/(2·max(1, t)). That confines each
α*_i to a relative distance of about √(2G/B_i).

Revenue. Take a good that the outcome sells in full. In an exact solution either all its shares are
the same, or one buyer has more and another has less. As slopes fall, its exact price lies between
two bids at the outcome's shares and α*: the highest for more, and the lowest for the last of a
share. Revenue is the sum of the prices.

Liquid welfare. An exact solution has min(B_i, v_i) = α*_i·v_i, and maximises Σ_i α*_i·v_i. That sum
is at least its value at the outcome's allocation, and at most S(α*, p).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from checkers.concave import weighted_value_bound
from checkers.concave_values import bundle_worth, slope
from checkers.enclosure import Enclosure, exactly, power, round_down, round_up
from instances.concave import ConcaveBuyer, ConcaveMarket
from instances.numbers import ONE, ZERO, total
from instances.outcome import Outcome, Table


@dataclass(frozen=True)
class EquilibriumBounds:
    """What is true of every exact solution of the Eisenberg–Gale program."""

    revenue: Enclosure
    liquid_welfare: Enclosure
    multipliers: Mapping[str, Enclosure]


def equilibrium_bounds(market: ConcaveMarket, outcome: Outcome) -> EquilibriumBounds:
    """Bounds from any outcome. They are about as wide as the square root of its residual."""
    market = ConcaveMarket(market.goods, (it for it in market.buyers if it.budget and it.values))
    shares, stated = _sold_out(market, outcome.allocation), outcome.multipliers or {}
    alphas = {it.name: stated.get(it.name, ONE) for it in market.buyers}
    alphas = {name: alpha if 0 < alpha < 1 else ONE for name, alpha in alphas.items()}
    prices = {good: max(outcome.prices.get(good, ZERO), ZERO) for good in market.goods}
    values = {it.name: bundle_worth(it, shares[it.name]) for it in market.buyers}
    most = weighted_value_bound(market, alphas, prices)
    gap = most + total(_pacing_gap(it, alphas[it.name], values[it.name]) for it in market.buyers)
    gap -= total(round_down(alphas[name] * value.low) for name, value in values.items())
    multipliers = {it.name: _multiplier(alphas[it.name], gap / it.budget) for it in market.buyers}
    # An exact solution's liquid welfare is the largest Σ α × value that any allocation has.
    highest = {name: alpha.high for name, alpha in multipliers.items()}
    growth = max((highest[name] / alpha for name, alpha in alphas.items()), default=ONE)
    welfare = Enclosure(
        total(round_down(multipliers[name].low * value.low) for name, value in values.items()),
        min(growth * most, weighted_value_bound(market, highest, prices)),
    )
    revenue = _revenue(market, shares, multipliers, welfare.high)
    return EquilibriumBounds(revenue.rounded(12), welfare.rounded(12), multipliers)


def _sold_out(market: ConcaveMarket, allocation: Table) -> Table:
    """The positive shares in wanted goods, scaled to add up to 1 in each good that has any."""
    rows = {
        buyer.name: {
            good: share
            for good, share in allocation.get(buyer.name, {}).items()
            if share > 0 and good in buyer.values
        }
        for buyer in market.buyers
    }
    sold = dict.fromkeys(market.goods, ZERO)
    for row in rows.values():
        for good, share in row.items():
            sold[good] += share
    return {name: {good: it / sold[good] for good, it in row.items()} for name, row in rows.items()}


def _pacing_gap(buyer: ConcaveBuyer, alpha: Fraction, value: Enclosure) -> Fraction:
    """B·φ(αu/B) + δ(1 − α) at the value's lower end, with φ(t) = t − 1 − ln t ≤ (t − 1)²/t."""
    utility = max(value.low, buyer.budget)
    t = alpha * utility / buyer.budget
    return round_up(buyer.budget * (t - 1) ** 2 / t + (utility - value.low) * (1 - alpha))


def _multiplier(alpha: Fraction, gap: Fraction) -> Enclosure:
    """The true α* has φ(α/α*) ≤ gap, and φ(t) ≥ (t − 1)²/(2·max(1, t))."""
    root = power(round_up(2 * gap), Fraction(1, 2)).high
    high = alpha / (1 - root) if alpha < 1 - root else ONE
    return Enclosure(alpha / (1 + root + 2 * gap), high).rounded(20)


def _revenue(
    market: ConcaveMarket, shares: Table, multipliers: Mapping[str, Enclosure], ceiling: Fraction
) -> Enclosure:
    """A price is between the highest bid for more and the lowest bid for a last bit held.

    Revenue is the sum of the prices, and is at most the liquid welfare, `ceiling`.
    """
    more: dict[str, list[Enclosure]] = {good: [exactly(0)] for good in market.goods}
    last: dict[str, list[Enclosure]] = {good: [] for good in market.goods}
    for buyer in market.buyers:
        alpha = multipliers[buyer.name]
        for good, value in buyer.values.items():
            share = shares[buyer.name].get(good, ZERO)
            right = slope(value, share)
            more[good].append(Enclosure(ZERO, ceiling) if right is None else alpha * right)
            if share and (left := slope(value, share, left=True)) is not None:
                last[good].append(alpha * left)
    revenue = exactly(0)
    for good in market.goods:
        held = last[good] or [exactly(0)]
        low = min(max(bid.low for bid in more[good]), min(bid.low for bid in held))
        high = max(max(bid.high for bid in more[good]), min(bid.high for bid in held))
        revenue += Enclosure(low, high).rounded()
    return Enclosure(revenue.low, min(revenue.high, ceiling))
