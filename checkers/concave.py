"""Does this outcome solve the Eisenberg–Gale program? Is this concave RMVUP outcome the best?

A *miss* is the difference of a condition's two sides, divided by the larger. Where a smaller change
in a share or in α would mend it, that change is the miss. The *residual* is the worst miss, and
must be within the tolerance.
"""

from collections.abc import Mapping
from fractions import Fraction

from checkers.arguments import Solved, answer_in, require_kind
from checkers.concave_clearing import clearing_violations
from checkers.concave_values import bundle_worth, slope, surplus, worth
from checkers.enclosure import round_up
from checkers.feasibility import audit_limits, require_known_names
from checkers.report import Audit, Report, Violation
from instances.concave import ConcaveBuyer, ConcaveMarket, Value
from instances.errors import InputError, quoted
from instances.market import Market
from instances.numbers import ONE, ZERO, Number, decimal_text, total
from instances.outcome import Outcome, VariableOutcome

TOLERANCE = Fraction(1, 10**9)


class RelativeAudit(Audit):
    """An audit in which a miss is a fraction of the larger side, so that units do not matter."""

    def at_most(
        self,
        condition: str,
        left: Fraction,
        right: Fraction,
        wording: str,
        buyer: str | None = None,
        good: str | None = None,
        excuse: Fraction | None = None,
    ) -> None:
        """Require left ≤ right. An `excuse` is a smaller change that would also meet it."""
        miss = _miss(left, right) if excuse is None else min(_miss(left, right), excuse)
        if miss > self.residual:
            self.residual = round_up(miss, 3)
        if miss > self.tolerance:
            sides = {"left": decimal_text(left, 12), "right": decimal_text(right, 12)}
            message = wording.format(buyer=buyer, good=good, **sides)
            self.violations.append(Violation(condition, message, left, "<=", right, buyer, good))


def _miss(left: Fraction, right: Fraction) -> Fraction:
    return (left - right) / max(abs(left), abs(right)) if left > right else ZERO


def check_concave(
    market: ConcaveMarket | Market, outcome: Outcome | Solved, tolerance: Number = TOLERANCE
) -> Report:
    """Does this outcome solve the market's Eisenberg–Gale program, to a relative `tolerance`?

    `outcome` is an Outcome with a multiplier α for each buyer, or the result of `solve_concave`. A
    bid is α × v′(x), for a value v and a share x. The Report has a violation for each failure of:

    1. `sign`, `supply`, `multiplier-range`: shares and prices are possible, and α is in [0, 1].
    2. `highest-bid`: nobody bids more than the price for a further bit of a good.
    3. `winning-bid`: whoever has a share bids at least the price for its last bit.
    4. `sold-out`: a good with a positive price is sold in full.
    5. `pacing`: α × (the bundle's value) is at most the budget, and equals it unless α = 1.
    6. `budget`, `rationality`, `revenue`: as in `check_feasible`.
    7. `clearing`, `tolerance`: the shares can be moved to meet 2 to 4 with no error in any share,
       and that is worth at most the tolerance × its budget to each buyer.

    The report's residual is a proved upper bound on the worst relative miss in 1 to 6. No solver or
    float is used, and the cost is a few logarithms for each value. Raises InputError for a missing
    multiplier, an unknown name, or an argument of another kind.

    >>> import hardmarket as hm
    >>> market = hm.ConcaveMarket(["g"], [hm.ConcaveBuyer("ann", 9, {"g": hm.Logarithmic(10)})])
    >>> hm.check_concave(market, hm.Outcome({"g": 5}, {"ann": {"g": 1}}, {"ann": 1})).ok
    True
    >>> print(hm.check_concave(market, hm.Outcome({"g": 4}, {"ann": {"g": 1}}, {"ann": 1})))
    highest-bid: buyer ann bids 5 for more of g, at price 4
    """
    require_kind(market, ConcaveMarket, Market)
    market, audit = ConcaveMarket.of(market), RelativeAudit(tolerance)
    answer = answer_in(outcome, "outcome", Outcome)
    require_known_names(market.without_values(), answer)
    for buyer in market.buyers:
        if buyer.name not in (answer.multipliers or {}):
            raise InputError(f"multipliers: expected one for buyer {quoted(buyer.name)}")
        _audit_buyer(audit, buyer, (answer.multipliers or {})[buyer.name], answer)
    for good, sold in units_sold(market, answer).items():
        price = answer.prices.get(good, ZERO)
        audit.at_most("sign", ZERO, price, "good {good} has price {right}", good=good)
        audit.at_most("supply", sold, ONE, "{left} of good {good} is sold", good=good)
        if price > 0:
            wording = "good {good} has a positive price, but only {right} of it is sold"
            audit.at_most("sold-out", ONE, sold, wording, good=good)
    if (stated := answer.stated_revenue) is not None:
        wording = "the stated revenue and the payments differ: {left} against {right}"
        earned = answer.revenue
        audit.at_most("revenue", max(stated, earned), min(stated, earned), wording)
    if audit.residual and not audit.violations:
        audit.violations.extend(clearing_violations(market, answer, audit.tolerance))
    return audit.report()


def units_sold(market: ConcaveMarket, outcome: Outcome) -> dict[str, Fraction]:
    """How much of each good is sold."""
    sold = dict.fromkeys(market.goods, ZERO)
    for row in outcome.allocation.values():
        for good, share in row.items():
            sold[good] += share
    return sold


def _audit_buyer(
    audit: RelativeAudit, buyer: ConcaveBuyer, alpha: Fraction, outcome: Outcome
) -> None:
    name, shares = buyer.name, outcome.allocation.get(buyer.name, {})
    wording = "buyer {buyer} has a multiplier outside [0, 1]: {left} is above {right}"
    audit.at_most("multiplier-range", ZERO, alpha, wording, name)
    audit.at_most("multiplier-range", alpha, ONE, wording, name)
    payments = outcome.payments.get(name, {})
    wording = "buyer {buyer} spends {left} of a budget of {right}"
    audit.at_most("budget", total(payments.values()), buyer.budget, wording, name)
    for good, share in shares.items():
        wording = "buyer {buyer} has a share of {right} in {good}"
        audit.at_most("sign", ZERO, share, wording, name, good, -share)
        value = bundle_worth(buyer, {good: share}).low
        wording = "buyer {buyer} pays {left} for a share of {good} worth {right}"
        audit.at_most("rationality", payments[good], value, wording, name, good, abs(share))
    bundle = bundle_worth(buyer, shares)
    wording = "buyer {buyer} has a paced value of {left}, above its budget of {right}"
    audit.at_most("pacing", alpha * bundle.high, buyer.budget, wording, name)
    wording = "buyer {buyer} is paced, but its paced value {right} is below its budget of {left}"
    audit.at_most("pacing", buyer.budget, alpha * bundle.low, wording, name, None, abs(1 - alpha))
    for good, value_of_good in buyer.values.items():
        share, price = max(shares.get(good, ZERO), ZERO), outcome.prices.get(good, ZERO)
        _audit_bids(audit, name, good, value_of_good, max(alpha, ZERO), share, price)


def _audit_bids(
    audit: RelativeAudit,
    buyer: str,
    good: str,
    value: Value,
    alpha: Fraction,
    share: Fraction,
    price: Fraction,
) -> None:
    """Slopes jump at kinks and at 0, so a miss may also be mended by moving the share a little."""

    def next_bid(at: Fraction) -> Fraction:
        steepness = slope(value, at)
        if steepness is None:  # infinite; this number misses by all but the whole
            return alpha and (abs(price) + 1) * 10**40
        return alpha * steepness.high

    def last_bid(at: Fraction) -> Fraction:
        steepness = slope(value, at, left=True) if at > 0 else None
        return price if steepness is None else alpha * steepness.low

    step = audit.tolerance
    if (bid := next_bid(share)) > price:
        excuse = max(step, _miss(next_bid(share + step), price))
        wording = "buyer {buyer} bids {left} for more of {good}, at price {right}"
        audit.at_most("highest-bid", bid, price, wording, buyer, good, excuse)
    if (bid := last_bid(share)) < price:
        excuse = min(share, max(step, _miss(price, last_bid(share - step))))
        wording = "buyer {buyer} bids {right} for the last of its share of {good}, at price {left}"
        audit.at_most("winning-bid", price, bid, wording, buyer, good, excuse)


def weighted_value_bound(
    market: ConcaveMarket, weights: Mapping[str, Fraction], prices: Mapping[str, Fraction]
) -> Fraction:
    """No allocation has Σ weight × value above this, whatever the prices (none negative)."""
    gains = (
        round_up(gain)
        for buyer in market.buyers
        for good, value in buyer.values.items()
        if (gain := surplus(value, weights[buyer.name], prices[good]))
    )
    return total(prices.values()) + total(gains)


def concave_rmvup_bound(
    market: ConcaveMarket, multipliers: Mapping[str, Fraction], prices: Mapping[str, Fraction]
) -> Fraction:
    """An upper bound on RMVUP: a buyer pays at most (1 − β) × budget + β × value, for β in [0, 1].

    It is true of any multipliers β and prices: those out of range are moved into it.
    """
    weights = {it.name: min(max(multipliers.get(it.name, ONE), ZERO), ONE) for it in market.buyers}
    capped = total((1 - weights[it.name]) * it.budget for it in market.buyers)
    charges = {good: max(prices.get(good, ZERO), ZERO) for good in market.goods}
    return capped + weighted_value_bound(market, weights, charges)


def check_concave_rmvup(
    market: ConcaveMarket | Market,
    outcome: VariableOutcome,
    bound: Fraction,
    multipliers: Mapping[str, Fraction],
    prices: Mapping[str, Fraction],
    tolerance: Number = TOLERANCE,
) -> Report:
    """Check that RMVUP is from the outcome's revenue to `bound`, and that the two are close.

    The outcome must be feasible, and the multipliers and prices must prove the bound, with no
    tolerance. That applies to the relative `gap` between the two alone.
    """
    market, strict, loose = ConcaveMarket.of(market), Audit(), RelativeAudit(tolerance)
    audit_limits(strict, market.without_values(), outcome)
    for buyer in market.buyers:
        name, shares = buyer.name, outcome.allocation.get(buyer.name, {})
        for good, paid in outcome.payments.get(name, {}).items():
            wanted = good in buyer.values
            value = worth(buyer.values[good], shares.get(good, ZERO)).low if wanted else ZERO
            wording = "buyer {buyer} pays {left} for a share of {good} worth {right}"
            strict.require("rationality", paid, "<=", value, wording, buyer=name, good=good)
    proved = concave_rmvup_bound(market, multipliers, prices)
    strict.require("bound", bound, ">=", proved, "the bound is {left}, but only {right} is proved")
    loose.at_most("gap", bound, outcome.revenue, "RMVUP is only known to be from {right} to {left}")
    violations = (*strict.violations, *loose.violations)
    return Report(violations, max(strict.residual, loose.residual))
