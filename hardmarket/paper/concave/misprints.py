"""The section on concave values as printed, where that differs from what is meant."""

from collections.abc import Iterator

from checkers.enclosure import Enclosure, exactly, power
from exact.errors import Undecided
from hardmarket.paper.concave.claims import revenue_guarantee, spending_guarantee, welfare_guarantee
from hardmarket.paper.concave.concave_study import ALLOWANCE, ConcaveStudy
from hardmarket.paper.concave.sources import KNEE, MONOMIAL, PRICE_GAP, UNDERSPENDING
from instances.concave import ConcaveBuyer, ShiftedPower
from instances.numbers import decimal_text, text, total
from instances.outcome import Outcome
from reductions.claims.claim import CaseResult, Verdict, claim, not_applicable


@claim(
    "misprint-theorem-7-ln",
    "Reading log as ln: Theorem 7 holds with ρ = ln(1 + r).",
    ConcaveStudy,
    [PRICE_GAP],
    expected=Verdict.REFUTED,
)
def theorem_7_ln(study: ConcaveStudy) -> Iterator[CaseResult]:
    yield from revenue_guarantee(study, study.rho.ln)


@claim(
    "misprint-theorem-8-ln",
    "Reading log as ln: Theorem 8 holds with ρ = ln(1 + r).",
    ConcaveStudy,
    [UNDERSPENDING],
    expected=Verdict.REFUTED,
)
def theorem_8_ln(study: ConcaveStudy) -> Iterator[CaseResult]:
    yield from spending_guarantee(study, study.rho.ln)


@claim(
    "misprint-theorem-8-base-2",
    "Reading log as log₂: Theorem 8 holds with ρ = log₂(1 + r) wherever x·v′(x) does not decrease.",
    ConcaveStudy,
    [KNEE],
    expected=Verdict.REFUTED,
)
def theorem_8_log2(study: ConcaveStudy) -> Iterator[CaseResult]:
    yield from spending_guarantee(study, study.rho.log2)


@claim(
    "misprint-lemma-7-ln",
    "Reading log as ln: Lemma 7 holds with ρ = ln(1 + r).",
    ConcaveStudy,
    [PRICE_GAP],
    expected=Verdict.REFUTED,
)
def lemma_7_ln(study: ConcaveStudy) -> Iterator[CaseResult]:
    yield from welfare_guarantee(study, study.rho.ln)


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


@claim(
    "misprint-lemma-7-set",
    "As printed: liquid welfare counts B/ρ for each buyer who spends at most that, and the whole "
    "value of each other buyer.",
    ConcaveStudy,
    [UNDERSPENDING],
    expected=Verdict.REFUTED,
)
def set_v(study: ConcaveStudy) -> Iterator[CaseResult]:
    if (rho := study.rho.ratio) is None:
        yield not_applicable("ρ is infinite")
        return
    inside, outside = _set_v(study, rho)
    budgets = exactly(total(buyer.budget for buyer in inside)) / rho
    printed = sum(map(study.received, outside), budgets) * Enclosure(1 - ALLOWANCE, 1 + ALLOWANCE)
    wording = "liquid welfare is {left}, but the printed sum is {right}"
    yield study.compare(study.solution.liquid_welfare_bounds, printed, wording)


@claim(
    "misprint-lemma-7-budgets",
    "As printed: the budgets of buyers who spend over B/ρ add up to at most the liquid welfare.",
    ConcaveStudy,
    [UNDERSPENDING],
    expected=Verdict.REFUTED,
)
def summed_budgets(study: ConcaveStudy) -> Iterator[CaseResult]:
    if (rho := study.rho.ratio) is None:
        yield not_applicable("ρ is infinite")
        return
    budgets = exactly(total(buyer.budget for buyer in _set_v(study, rho)[1]))
    wording = "liquid welfare is {left}, but those budgets come to {right}"
    yield study.compare(study.solution.liquid_welfare_bounds, budgets, wording)


@claim(
    "misprint-concave-monomials",
    "As printed: a concave monomial λ(x − s)^a, with s ≥ 0, is real and is 0 at 0.",
    ConcaveStudy,
    [MONOMIAL],
    expected=Verdict.REFUTED,
)
def monomials(study: ConcaveStudy) -> Iterator[CaseResult]:
    values = (value for buyer in study.instance.buyers for value in buyer.values.values())
    for it in (value for value in values if isinstance(value, ShiftedPower)):
        size = it.scale * power(it.shift, it.exponent).low
        if not size:
            yield CaseResult(Verdict.HOLDS)
            continue
        printed = f"{text(it.scale)}(x − {text(it.shift)})^({text(it.exponent)})"
        real = it.exponent.denominator % 2
        fault = f"is {decimal_text(size)} away from 0" if real else "is not real"
        nothing_sold = Outcome(dict.fromkeys(study.instance.goods, 0), {})
        yield CaseResult(Verdict.REFUTED, f"at x = 0, {printed} {fault}", outcome=nothing_sold)
