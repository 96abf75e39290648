"""Assertions for pytest or unittest. Each raises AssertionError with the reason. See docs/ci.md.

A result that is undecided fails too: none of these passes by default.
"""

import json
from collections.abc import Iterable
from fractions import Fraction

from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe
from checkers.matching import check_matching
from checkers.report import Report
from exact.matching.solve import solve_matching
from exact.rmfup.solve import solve_rmfup
from exact.rmvup import solve_rmvup
from hardmarket.verification.results import ClaimResult, Verification
from instances.market import Market
from instances.matching import MatchingInstance
from instances.numbers import Number, amount, text
from instances.outcome import Outcome, VariableOutcome

__all__ = [
    "assert_feasible",
    "assert_fppe",
    "assert_matching",
    "assert_optimal",
    "assert_verified",
]

__tracebackhide__ = True  # pytest then points at the caller's line


def assert_feasible(
    market: Market, outcome: Outcome | VariableOutcome, tolerance: Number = 0
) -> None:
    """The outcome keeps to supply, budgets and individual rationality."""
    _require(check_feasible(market, outcome, tolerance), "not feasible")


def assert_fppe(market: Market, outcome: Outcome, tolerance: Number = 0) -> None:
    """The outcome is the market's first-price pacing equilibrium."""
    _require(check_fppe(market, outcome, tolerance), "not an FPPE")


def assert_optimal(market: Market, outcome: Outcome | VariableOutcome, ratio: Number = 1) -> None:
    """The outcome is feasible and earns this share of RMFUP; of RMVUP, if it has no prices."""
    assert_feasible(market, outcome)
    if isinstance(outcome, Outcome):
        _require_share(outcome.revenue, ratio, "RMFUP", solve_rmfup(market).revenue)
    else:
        _require_share(outcome.revenue, ratio, "RMVUP", solve_rmvup(market).revenue)


def assert_matching(instance: MatchingInstance, selected: Iterable[int], ratio: Number = 0) -> None:
    """The positions are a matching, with at least this share of the maximum size."""
    selected = list(selected)
    _require(check_matching(instance, selected), "not a matching")
    if amount(ratio):
        _require_share(len(selected), ratio, "M*", solve_matching(instance).size)


def assert_verified(verification: Verification) -> None:
    """Every verdict of a `verify` is as expected, and some case had something to say."""
    if not verification.ok:
        raise AssertionError("\n".join(_story(row) for row in verification.claims if not row.ok))
    if not any(row.tally.non_vacuous for row in verification.claims):
        raise AssertionError("no claim applies to these instances, so nothing was verified")


def _require(report: Report, fault: str) -> None:
    if not report:
        raise AssertionError("\n  ".join([f"{fault}:", *map(str, report.violations[:20])]))


def _require_share(reached: Fraction | int, ratio: Number, name: str, best: Fraction | int) -> None:
    if reached < amount(ratio) * best:
        share = "" if amount(ratio) == 1 else f"{text(amount(ratio))} of "
        raise AssertionError(f"{text(reached)} is less than {share}{name} = {text(best)}")


def _story(row: ClaimResult) -> str:
    lines = [f"{row.id}: {row.statement}", f"{row.verdict}: {row.note or 'but it should not'}"]
    found = row.tally.counterexample or {}
    lines += [f"{key}: {json.dumps(found[key])}" for key in ("instance", "outcome") if key in found]
    return "\n  ".join(lines)
