"""Does this outcome satisfy the constraints of RMFUP, or of RMVUP?"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from typing import Any

from checkers.arguments import Solved, answer_in, require_kind
from checkers.report import Audit, Report
from instances.errors import InputError, quoted
from instances.market import Buyer, Market
from instances.numbers import ONE, ZERO, Number, total
from instances.outcome import Outcome, Table, VariableOutcome


def check_feasible(
    market: Market, outcome: Outcome | VariableOutcome | Solved, tolerance: Number = 0
) -> Report:
    """Can the market end in this outcome? Exact, in linear time.

    `outcome` is an Outcome, a VariableOutcome, or a solver's result that has an `outcome`. The
    Report has a violation for each place where one of these fails:

    - `sign`: no price, share or payment is negative.
    - `supply`: at most all of a good is sold.
    - `budget`: no buyer overspends.
    - `rationality`: nobody pays more for a share than it is worth to them.
    - `revenue`: a stated revenue is the sum of the payments.

    A `tolerance` T admits floats. Each condition may then be missed by T, and the miss may be worth
    T in money: a share of −10⁻⁹ at a price of 10¹² misses by 1,000. If the misses add up to too
    much, the violation is `tolerance`. For a small T, the payments of what passes differ from
    those of an exactly feasible outcome by at most about 6·T·max(1, revenue) in all.

    Raises InputError for a name that the market does not have, or an argument of another kind.

    >>> import hardmarket as hm
    >>> market = hm.Market(["g"], [hm.Buyer("ann", 6, {"g": 10})])
    >>> print(hm.check_feasible(market, hm.Outcome({"g": 7}, {"ann": {"g": 1}})))
    budget: buyer ann spends 7 of a budget of 6
    >>> hm.check_feasible(market, hm.solve_rmfup(market)).ok
    True
    """
    require_kind(market, Market)
    answer, audit = answer_in(outcome, "outcome", Outcome, VariableOutcome), Audit(tolerance)
    _audit_goods(audit, market, answer)
    for buyer, _ in _audit_buyers(audit, market, answer):
        _audit_rationality(audit, buyer, answer)
    audit.violations.sort(key=lambda it: it.condition == "rationality")
    audit.limit_excuses(answer.revenue)
    return audit.report()


def _audit_rationality(audit: Audit, buyer: Buyer, outcome: Outcome | VariableOutcome) -> None:
    shares = outcome.allocation.get(buyer.name, {})
    if isinstance(outcome, Outcome):
        payments = {
            good: outcome.prices[good] * share
            for good, share in shares.items()
            if share.numerator < 0 or outcome.prices[good] > buyer.values.get(good, ZERO)
        }  # the others are positive shares at a price that the buyer accepts
    else:
        payments = dict(outcome.payments.get(buyer.name, {}))
    for good, paid in payments.items():
        audit.require(
            "rationality",
            paid,
            "<=",
            buyer.values.get(good, ZERO) * shares.get(good, ZERO),
            "buyer {buyer} pays {left} for a share of {good} worth {right}",
            buyer=buyer.name,
            good=good,
            # A single price comes down for the whole good, unless this buyer goes without.
            rate=1 / shares[good] if isinstance(outcome, Outcome) else ONE,
            premise=paid,
        )


def audit_limits(
    audit: Audit, market: Market, outcome: Outcome | VariableOutcome
) -> tuple[dict[str, Fraction], dict[str, Fraction]]:
    """The constraints that do not involve values. Returns each good's sale and buyer's spending."""
    sold = _audit_goods(audit, market, outcome)
    return sold, {buyer.name: spent for buyer, spent in _audit_buyers(audit, market, outcome)}


def _audit_goods(
    audit: Audit, market: Market, outcome: Outcome | VariableOutcome
) -> dict[str, Fraction]:
    """Signs and supplies. Returns each good's sale."""
    _require_known_goods(market, outcome)
    if isinstance(outcome, Outcome):
        rates = outcome.prices
        for good, price in outcome.prices.items():
            if price.numerator < 0:
                audit.require("sign", price, ">=", 0, "good {good} has price {left}", good=good)
    else:
        rates = _by_good(market, outcome.payments)
        _audit_signs(audit, outcome.payments, "buyer {buyer} pays {left} for {good}", {})
    _audit_signs(audit, outcome.allocation, "buyer {buyer} has a share of {left} in {good}", rates)
    sold = _by_good(market, outcome.allocation)
    for good, quantity in sold.items():
        wording = "{left} of good {good} is sold"
        audit.require("supply", quantity, "<=", 1, wording, good=good, rate=rates.get(good, ONE))
    return sold


def _audit_buyers(
    audit: Audit, market: Market, outcome: Outcome | VariableOutcome
) -> Iterator[tuple[Buyer, Fraction]]:
    """Budgets, in one pass that gives each buyer with its spending; then the stated revenue."""
    tables = _by_buyer(outcome)
    unmet = sum(map(len, tables.values()))
    for buyer in market.each_buyer():
        for table in tables.values():
            unmet -= buyer.name in table
        spent = outcome.spending(buyer.name)
        wording = "buyer {buyer} spends {left} of a budget of {right}"
        audit.require("budget", spent, "<=", buyer.budget, wording, buyer=buyer.name)
        yield buyer, spent
    if unmet:
        require_known_names(market, outcome)
    if outcome.stated_revenue is not None:
        wording = "the stated revenue is {left}, but the payments come to {right}"
        audit.require("revenue", outcome.stated_revenue, "==", outcome.revenue, wording)


def require_known_names(market: Market, outcome: Outcome | VariableOutcome) -> None:
    """Refuse an outcome that speaks of buyers or goods that the market does not have."""
    _require_known_goods(market, outcome)
    buyers = {buyer.name for buyer in market.buyers}
    for place, table in _by_buyer(outcome).items():
        _require_known(table, buyers, f"{place}: unknown buyer")


def _require_known_goods(market: Market, outcome: Outcome | VariableOutcome) -> None:
    goods = set(market.goods)
    if isinstance(outcome, Outcome):  # it has no share of a good without a price
        _require_known(outcome.prices, goods, "prices: unknown good")
    else:
        for place, table in _by_buyer(outcome).items():
            _require_known(chain.from_iterable(table.values()), goods, f"{place}: unknown good")


def _by_buyer(outcome: Outcome | VariableOutcome) -> dict[str, Mapping[str, Any]]:
    """The outcome's fields that name buyers."""
    if isinstance(outcome, Outcome):
        return {"multipliers": outcome.multipliers or {}, "allocation": outcome.allocation}
    return {"allocation": outcome.allocation, "payments": outcome.payments}


def _require_known(names: Iterable[str], known: set[str], cause: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{cause} {quoted(name)}")


def _by_good(market: Market, table: Table) -> dict[str, Fraction]:
    columns: dict[str, list[Fraction]] = {good: [] for good in market.goods}
    for row in table.values():
        for good, number in row.items():
            columns[good].append(number)
    return {good: total(column) for good, column in columns.items()}


def _audit_signs(audit: Audit, table: Table, wording: str, rates: Mapping[str, Fraction]) -> None:
    for buyer, row in table.items():
        for good, number in row.items():
            if number.numerator < 0:
                rate = rates.get(good, ONE)
                audit.require("sign", number, ">=", 0, wording, buyer=buyer, good=good, rate=rate)
