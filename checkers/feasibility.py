"""Does this outcome satisfy the constraints of RMFUP, or of RMVUP?"""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from checkers.arguments import Solved, answer_in, require_kind
from checkers.report import Audit, Report
from instances.errors import InputError, quoted
from instances.market import Market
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
    audit_limits(audit, market, answer)
    for buyer in market.buyers:
        shares = answer.allocation.get(buyer.name, {})
        for good, paid in answer.payments.get(buyer.name, {}).items():
            worth = buyer.values.get(good, ZERO) * shares.get(good, ZERO)
            audit.require(
                "rationality",
                paid,
                "<=",
                worth,
                "buyer {buyer} pays {left} for a share of {good} worth {right}",
                buyer=buyer.name,
                good=good,
                # A single price comes down for the whole good, unless this buyer goes without.
                rate=1 / shares[good] if isinstance(answer, Outcome) else ONE,
                premise=paid,
            )
    audit.limit_excuses(answer.revenue)
    return audit.report()


def audit_limits(
    audit: Audit, market: Market, outcome: Outcome | VariableOutcome
) -> tuple[dict[str, Fraction], dict[str, Fraction]]:
    """The constraints that do not involve values. Returns each good's sale and buyer's spending."""
    require_known_names(market, outcome)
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
