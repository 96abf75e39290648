"""Does this outcome satisfy the constraints of RMFUP, or of RMVUP?"""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from checkers.report import Audit, Report
from instances.errors import InputError, quoted
from instances.market import Market
from instances.numbers import ZERO, Number, total
from instances.outcome import Outcome, Table, VariableOutcome


def check_feasible(
    market: Market, outcome: Outcome | VariableOutcome, tolerance: Number = 0
) -> Report:
    """Check signs, supply, budgets, individual rationality and any stated revenue.

    Exact, in linear time, unless `tolerance` lets each constraint be missed by that much.
    A name that the market does not have is an InputError.

    >>> from instances.examples import example_1
    >>> print(check_feasible(example_1(), Outcome({"g": 7}, {"ann": {"g": 1}})))
    budget: buyer ann spends 7 of a budget of 6
    """
    audit = Audit(tolerance)
    audit_limits(audit, market, outcome)
    for buyer in market.buyers:
        shares = outcome.allocation.get(buyer.name, {})
        for good, paid in outcome.payments.get(buyer.name, {}).items():
            worth = buyer.values.get(good, ZERO) * shares.get(good, ZERO)
            wording = "buyer {buyer} pays {left} for a share of {good} worth {right}"
            audit.require("rationality", paid, "<=", worth, wording, buyer=buyer.name, good=good)
    return audit.report()


def audit_limits(
    audit: Audit, market: Market, outcome: Outcome | VariableOutcome
) -> tuple[dict[str, Fraction], dict[str, Fraction]]:
    """The constraints that do not involve values. Returns each good's sale and buyer's spending."""
    require_known_names(market, outcome)
    if isinstance(outcome, Outcome):
        for good, price in outcome.prices.items():
            if price.numerator < 0:
                audit.require("sign", price, ">=", 0, "good {good} has price {left}", good=good)
    else:
        _audit_signs(audit, outcome.payments, "buyer {buyer} pays {left} for {good}")
    _audit_signs(audit, outcome.allocation, "buyer {buyer} has a share of {left} in {good}")
    shares: dict[str, list[Fraction]] = {good: [] for good in market.goods}
    for row in outcome.allocation.values():
        for good, share in row.items():
            shares[good].append(share)
    sold = {good: total(parts) for good, parts in shares.items()}
    for good, quantity in sold.items():
        audit.require("supply", quantity, "<=", 1, "{left} of good {good} is sold", good=good)
    spent = {}
    for buyer in market.buyers:
        spent[buyer.name] = total(outcome.payments.get(buyer.name, {}).values())
        wording = "buyer {buyer} spends {left} of a budget of {right}"
        audit.require("budget", spent[buyer.name], "<=", buyer.budget, wording, buyer=buyer.name)
    if outcome.stated_revenue is not None:
        wording = "the stated revenue is {left}, but the payments come to {right}"
        audit.require("revenue", outcome.stated_revenue, "==", outcome.revenue, wording)
    return sold, spent


def require_known_names(market: Market, outcome: Outcome | VariableOutcome) -> None:
    """Refuse an outcome that speaks of buyers or goods that the market does not have."""
    goods, buyers = set(market.goods), {buyer.name for buyer in market.buyers}
    tables: Mapping[str, Table] = {"allocation": outcome.allocation, "payments": outcome.payments}
    if isinstance(outcome, Outcome):
        _require_known(outcome.prices, goods, "prices: unknown good")
        _require_known(outcome.multipliers or (), buyers, "multipliers: unknown buyer")
    for place, table in tables.items():
        _require_known(table, buyers, f"{place}: unknown buyer")
        for row in table.values():
            _require_known(row, goods, f"{place}: unknown good")


def _require_known(names: Iterable[str], known: set[str], cause: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{cause} {quoted(name)}")


def _audit_signs(audit: Audit, table: Table, wording: str) -> None:
    for buyer, row in table.items():
        for good, number in row.items():
            if number.numerator < 0:
                audit.require("sign", number, ">=", 0, wording, buyer=buyer, good=good)
