"""Certificates by LP duality: an RMVUP optimum, and online FPPE's half of the offline optimum.

Give each buyer a weight β in [0, 1], and split each of its payments b into β·b and (1 − β)·b. The
first parts add up to at most β × its budget. The second parts, for one good, add up to at most the
largest (1 − β) × value. So no outcome earns more than `dual_bound`. The formats are specified in
docs/reference/certificates.md.

Checking an online run stops at the first round that fails.
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from checkers.feasibility import check_feasible
from checkers.fppe import check_fppe, highest_bids
from checkers.report import Audit, Report
from instances.documents import format_of, member, number_in, outcome_from
from instances.errors import InputError, quoted, within
from instances.frozen import number_map
from instances.jsontext import Document
from instances.market import Market
from instances.numbers import ZERO, rational, total
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome
from instances.rounds import offline_market, round_market


def dual_bound(market: Market, weights: Mapping[str, Fraction]) -> Fraction:
    """Σ β × budget + Σ over goods of max (1 − β) × value: at least RMVUP, for weights in [0, 1]."""
    prices = highest_bids(market, {name: 1 - weight for name, weight in weights.items()})
    return total([*(weights[b.name] * b.budget for b in market.buyers), *prices.values()])


def check_rmvup_optimum(
    market: Market, outcome: Outcome | VariableOutcome, weights: Mapping[str, Fraction]
) -> Report:
    """Is the outcome feasible, and do the weights show that none earns more?"""
    audit = Audit()
    _include(audit, check_feasible(market, outcome), "")
    _audit_weights(audit, market, weights)
    wording = "the weights bound revenue by {left}, but the outcome earns {right}"
    audit.require("bound", dual_bound(market, weights), "<=", outcome.revenue, wording)
    return audit.report()


def check_rmvup_certificate(market: Market, document: Document) -> Report:
    """Is the stated revenue this market's RMVUP? An outcome must earn it, and a dual bound it."""
    _require_problem(document, "rmvup")
    audit, revenue = Audit(), number_in(document, "revenue")
    outcome = outcome_from(member(document, "outcome", dict))
    _include(audit, check_rmvup_optimum(market, outcome, _weights(document)), "")
    wording = "the stated revenue is {left}, but the outcome earns {right}"
    audit.require("revenue", revenue, "==", outcome.revenue, wording)
    return audit.report()


def check_online_certificate(online_market: OnlineMarket, document: Document) -> Report:
    """Is this a run of Algorithm 1 that earns the stated revenue, at least half the offline one?

    Each round must be an FPPE for the budgets left, under any tie-breaking. The weights prove the
    half, and the RMVUP certificate under "offline" proves the offline optimum itself.
    """
    _require_problem(document, "online")
    audit, offline = Audit(), offline_market(online_market)
    revenue, bound = number_in(document, "revenue"), number_in(document, "bound")
    weights, rounds = _weights(document), member(document, "rounds", list)
    _audit_weights(audit, offline, weights)
    if len(rounds) != online_market.rounds:
        raise InputError(f"rounds: expected {online_market.rounds} outcomes, found {len(rounds)}")
    left, earned = {buyer.name: buyer.budget for buyer in offline.buyers}, ZERO
    for number, stated in enumerate(rounds, 1):
        with within(f"round {number}"):
            outcome = outcome_from(stated) if isinstance(stated, dict) else None
            if not isinstance(outcome, Outcome):
                raise InputError("expected an outcome with prices")
            report = check_fppe(round_market(online_market, number, left), outcome)
        _include(audit, report, f"round {number}: ")
        if not report:  # the budgets of later rounds would mean nothing
            return audit.report()
        for buyer, payments in outcome.payments.items():
            left[buyer] -= total(payments.values())
        earned += outcome.revenue
    wording = "the stated revenue is {left}, but the rounds earn {right}"
    audit.require("revenue", revenue, "==", earned, wording)
    wording = "the weights bound the offline revenue by {left}, not by {right}"
    audit.require("bound", dual_bound(offline, weights), "==", bound, wording)
    wording = "the bound of {left} is above {right}, which is twice the revenue"
    audit.require("half", bound, "<=", 2 * earned, wording)
    optimum = member(document, "offline", dict)
    with within("offline"):
        _include(audit, check_rmvup_certificate(offline, optimum), "offline: ")
    return audit.report()


def _require_problem(document: Document, problem: str) -> None:
    if (found := format_of(document)) != "certificate":
        raise InputError(f"expected a certificate, found format {quoted(found)}")
    if (found := member(document, "problem", str)) != problem:
        raise InputError(f"problem: expected {quoted(problem)}, found {quoted(found)}")


def _weights(document: Document) -> Mapping[str, Fraction]:
    return number_map(member(document, "weights", dict), rational, "weight", sparse=False)


def _audit_weights(audit: Audit, market: Market, weights: Mapping[str, Fraction]) -> None:
    if odd := weights.keys() ^ {buyer.name for buyer in market.buyers}:
        cause = "unknown buyer" if min(odd) in weights else "there is none for buyer"
        raise InputError(f"weights: {cause} {quoted(min(odd))}")
    for name, weight in weights.items():
        wording = "buyer {buyer} has weight {left}, outside [0, 1]"
        audit.require("weight-range", weight, ">=", 0, wording, buyer=name)
        audit.require("weight-range", weight, "<=", 1, wording, buyer=name)


def _include(audit: Audit, report: Report, place: str) -> None:
    audit.violations += [replace(it, message=place + it.message) for it in report.violations]
    audit.residual = max(audit.residual, report.residual)
