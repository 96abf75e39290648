"""What a user's reduction claims. A fault in one of its functions refutes that function's claim."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from checkers.matching import check_matching
from hardmarket.reduction_checks.sources import OWN_SOURCES
from hardmarket.reduction_checks.study import ReductionStudy
from hardmarket.reduction_checks.usercode import UserFault
from hardmarket.verification.claim import (
    CaseResult,
    Claim,
    Verdict,
    at_least,
    equal,
    not_applicable,
    passes,
)
from instances.numbers import text
from reductions.reduction import Reduction

_Check = Callable[[ReductionStudy], Iterator[CaseResult]]


def reduction_claims(reduction: Reduction) -> tuple[Claim[ReductionStudy], ...]:
    """One claim for each of the reduction's five functions."""
    promise = "An outcome with ρ of the best revenue gives guarantee(ρ) of the maximum matching."
    if reduction.guarantee is None:
        promise = "An optimal outcome gives a maximum matching."
    table: tuple[tuple[str, str, _Check], ...] = (
        ("forward", "forward makes a market of every instance, the same each time.", _forward),
        ("lift", "A matching of size k lifts to a feasible outcome that earns optimum(k).", _lift),
        ("optimum", "RMFUP = optimum(M*), solved independently, and optimum rises.", _optimum),
        ("extract", "extract makes a matching of every feasible outcome.", _extract),
        ("guarantee", promise, _guarantee),
    )
    return tuple(
        Claim(f"reduction-{part}", statement, ReductionStudy, OWN_SOURCES, partial(_run, check))
        for part, statement, check in table
    )


def _run(check: _Check, study: ReductionStudy) -> Iterator[CaseResult]:
    if not study.instance.triplets or not study.instance.is_3d2m:
        yield not_applicable("not 3D-2-Matching with at least one triplet")
    elif check is not _forward and isinstance(study.forwarded, UserFault):
        yield not_applicable("forward gave no market")
    else:
        try:
            yield from check(study)
        except UserFault as fault:
            yield CaseResult(Verdict.REFUTED, str(fault))


def _forward(study: ReductionStudy) -> Iterator[CaseResult]:
    if study.market == study.forward():
        yield CaseResult(Verdict.HOLDS)
    else:
        yield CaseResult(Verdict.REFUTED, "forward gave two different markets for one instance")


def _lift(study: ReductionStudy) -> Iterator[CaseResult]:
    for selected in study.matchings:
        outcome, report = study.lift(selected)
        if not report:
            message = f"the lift of {list(selected)} is not feasible: {report}"
            yield CaseResult(Verdict.REFUTED, message, outcome=outcome)
            continue
        try:
            due = study.stands_for(len(selected))
        except UserFault:
            yield not_applicable("optimum gave no number")
            continue
        wording = f"the lift of {list(selected)} earns {{left}}, below {{right}}"
        yield at_least(outcome.revenue, due, wording, outcome)


def _optimum(study: ReductionStudy) -> Iterator[CaseResult]:
    """A relation that did not rise with the size would say nothing about the matching."""
    size = study.optimal(study.matching).size
    dues = [study.stands_for(count) for count in range(size + 1)]
    best = study.optimal(study.rmfup)
    flat = next((count for count in range(size) if dues[count] >= dues[count + 1]), None)
    if flat is not None and best.revenue == dues[-1]:
        yield CaseResult(Verdict.REFUTED, f"optimum does not rise from size {flat} to {flat + 1}")
    else:
        wording = f"RMFUP is {{left}}, but M* = {size} stands for {{right}}"
        yield equal(best.revenue, dues[-1], wording, best.outcome)


def _extract(study: ReductionStudy) -> Iterator[CaseResult]:
    for outcome, selected in study.extractions:
        if isinstance(selected, UserFault):
            yield CaseResult(Verdict.REFUTED, str(selected), outcome=outcome)
        else:
            yield passes(check_matching(study.instance, selected), outcome, vacuous=not selected)


def _guarantee(study: ReductionStudy) -> Iterator[CaseResult]:
    size, best = study.optimal(study.matching).size, study.optimal(study.rmfup).revenue
    if not study.transfers:
        yield not_applicable("extract gave no matching")
    for outcome, found in study.transfers:
        ratio, reached = outcome.revenue / best if best else Fraction(1), Fraction(found, size)
        wording = f"revenue ratio {text(ratio)} gives matching ratio {{left}}, below {{right}}"
        yield at_least(reached, study.guaranteed(ratio), wording, outcome, point=(ratio, reached))
