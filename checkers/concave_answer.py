"""Check a document such as `solve concave --json` prints: the outcome, and each stated bound."""

from fractions import Fraction

from checkers.concave import TOLERANCE, check_concave, check_concave_rmvup
from checkers.concave_bounds import equilibrium_bounds
from checkers.concave_values import rho_of
from checkers.enclosure import Enclosure
from checkers.report import Report, Violation
from instances.concave import ConcaveMarket
from instances.documents import member, outcome_from
from instances.errors import InputError, quoted, within
from instances.frozen import number_map
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import Number, decimal_text, rational
from instances.outcome import Outcome, VariableOutcome

NOT_APPLICABLE = "not-applicable"


def check_concave_answer(
    market: ConcaveMarket | Market, document: Document, tolerance: Number = TOLERANCE
) -> Report:
    """Check the outcome, and whichever of `rmvup`, `rho` and the bounds the document has."""
    market, outcome = ConcaveMarket.of(market), outcome_from(document)
    if not isinstance(outcome, Outcome):
        raise InputError("expected an outcome with prices, found one with payments")
    reports = [check_concave(market, outcome, tolerance)]
    if "rmvup" in document:
        with within("rmvup"):
            reports.append(_check_rmvup(market, document["rmvup"], tolerance))
    if "revenue_bounds" in document or "liquid_welfare_bounds" in document:
        bounds = equilibrium_bounds(market, outcome)
        proved = {"revenue_bounds": bounds.revenue, "liquid_welfare_bounds": bounds.liquid_welfare}
        reports += [_check_ends(k, document[k], it) for k, it in proved.items() if k in document]
    if "rho" in document:
        stated, readings = member(document, "rho", dict), vars(rho_of(market))
        reports += [
            _check_ends(f"rho.{name}", stated[name], it)
            for name, it in readings.items()
            if name in stated
        ]
    violations = tuple(violation for report in reports for violation in report.violations)
    return Report(violations, max(report.residual for report in reports))


def _check_rmvup(market: ConcaveMarket, document: Document, tolerance: Number) -> Report:
    allocation, payments = member(document, "allocation", dict), member(document, "payments", dict)
    outcome = VariableOutcome(allocation, payments, document.get("revenue"))
    dual, bound = member(document, "dual", dict), rational(member(document, "bound", object))

    def numbers(key: str) -> dict[str, Fraction]:
        return number_map(member(dual, key, dict), rational, key, sparse=False)

    return check_concave_rmvup(
        market, outcome, bound, numbers("multipliers"), numbers("prices"), tolerance
    )


def _check_ends(name: str, stated: object, proved: Enclosure | None) -> Report:
    """A stated interval must contain the one that can be proved."""
    if stated == NOT_APPLICABLE:
        sound = proved is None
    elif isinstance(stated, list) and len(stated) == 2:
        with within(name):
            low, high = map(rational, stated)
        sound = proved is not None and low <= proved.low and proved.high <= high
    else:
        raise InputError(f"{name}: expected [low, high], found {quoted(stated)}")
    if sound:
        return Report()
    known = NOT_APPLICABLE
    if proved is not None:
        known = f"from {decimal_text(proved.low, 15)} to {decimal_text(proved.high, 15)}"
    return Report((Violation("stated-bounds", f"{name} is stated otherwise, but it is {known}"),))
