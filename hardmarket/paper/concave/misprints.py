"""The section on concave values as printed, where that differs from what is meant."""

from collections.abc import Iterator

from checkers.enclosure import Enclosure, exactly, power
from exact.errors import Undecided
from hardmarket.paper.concave.claims import (
    Check,
    revenue_guarantee,
    spending_guarantee,
    welfare_guarantee,
    with_rho,
)
from hardmarket.paper.concave.concave_study import ALLOWANCE, ConcaveStudy
from hardmarket.paper.concave.sources import KNEE, MONOMIAL, PRICE_GAP, UNDERSPENDING
from instances.concave import ConcaveBuyer, ShiftedPower
from instances.numbers import decimal_text, text, total
from instances.outcome import Outcome
from reductions.claims.claim import CaseGroup, CaseResult, Claim, Verdict, claim


def _set_v(study: ConcaveStudy, rho: Enclosure) -> tuple[list[ConcaveBuyer], list[ConcaveBuyer]]:
    """The buyers who spend at most B/ρ, and the others."""
    inside, outside = [], []
    for buyer in study.instance.buyers:
        spent, line = study.spending(buyer), exactly(buyer.budget) / rho
        if spent <= line.low * (1 - ALLOWANCE):
            inside.append(buyer)
        elif spent > line.high * (1 + ALLOWANCE):
            outside.append(buyer)
        else:
            raise Undecided(f"buyer {buyer.name} spends too nearly B/ρ to be placed")
    return inside, outside


def set_v(study: ConcaveStudy, rho: Enclosure) -> Iterator[CaseResult]:
    inside, outside = _set_v(study, rho)
    budgets = exactly(total(buyer.budget for buyer in inside)) / rho
    printed = sum(map(study.received, outside), budgets) * Enclosure(1 - ALLOWANCE, 1 + ALLOWANCE)
    wording = "liquid welfare is {left}, but the printed sum is {right}"
    yield study.compare(study.solution.liquid_welfare_bounds, printed, wording)


def summed_budgets(study: ConcaveStudy, rho: Enclosure) -> Iterator[CaseResult]:
    budgets = exactly(total(buyer.budget for buyer in _set_v(study, rho)[1]))
    wording = "liquid welfare is {left}, but those budgets come to {right}"
    yield study.compare(study.solution.liquid_welfare_bounds, budgets, wording)


def monomials(study: ConcaveStudy) -> Iterator[CaseResult]:
    values = (value for buyer in study.instance.buyers for value in buyer.values.values())
    for monomial in (it for it in values if isinstance(it, ShiftedPower)):
        scale, shift, exponent = monomial.scale, monomial.shift, monomial.exponent
        size = scale * power(shift, exponent).low
        if not size:
            yield CaseResult(Verdict.HOLDS)
            continue
        printed = f"{text(scale)}(x − {text(shift)})^({text(exponent)})"
        real = exponent.denominator % 2
        fault = f"is {decimal_text(size)} away from 0" if real else "is not real"
        nothing_sold = Outcome(dict.fromkeys(study.instance.goods, 0), {})
        yield CaseResult(Verdict.REFUTED, f"at x = 0, {printed} {fault}", outcome=nothing_sold)


def _misprint(id: str, statement: str, refuted_on: CaseGroup, check: Check) -> Claim[ConcaveStudy]:
    return claim(id, statement, ConcaveStudy, [refuted_on], Verdict.REFUTED)(check)


CLAIMS = (
    _misprint(
        "misprint-theorem-7-ln",
        "Reading log as ln: Theorem 7 holds with ρ = ln(1 + r).",
        PRICE_GAP,
        with_rho("ln", revenue_guarantee),
    ),
    _misprint(
        "misprint-theorem-8-ln",
        "Reading log as ln: Theorem 8 holds with ρ = ln(1 + r).",
        UNDERSPENDING,
        with_rho("ln", spending_guarantee),
    ),
    _misprint(
        "misprint-theorem-8-base-2",
        "Reading log as log₂: Theorem 8 holds with ρ = log₂(1 + r) wherever x·v′(x) does not "
        "decrease.",
        KNEE,
        with_rho("log2", spending_guarantee),
    ),
    _misprint(
        "misprint-lemma-7-ln",
        "Reading log as ln: Lemma 7 holds with ρ = ln(1 + r).",
        PRICE_GAP,
        with_rho("ln", welfare_guarantee),
    ),
    _misprint(
        "misprint-lemma-7-set",
        "As printed: liquid welfare counts B/ρ for each buyer who spends at most that, and the "
        "whole value of each other buyer.",
        UNDERSPENDING,
        with_rho("ratio", set_v),
    ),
    _misprint(
        "misprint-lemma-7-budgets",
        "As printed: the budgets of buyers who spend over B/ρ add up to at most the liquid "
        "welfare.",
        UNDERSPENDING,
        with_rho("ratio", summed_budgets),
    ),
    _misprint(
        "misprint-concave-monomials",
        "As printed: a concave monomial λ(x − s)^a, with s ≥ 0, is real and is 0 at 0.",
        MONOMIAL,
        monomials,
    ),
)
