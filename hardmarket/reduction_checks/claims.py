"""What any reduction claims. A fault in one of its functions refutes that function's claim."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise

from checkers.gadget_table import GadgetProof
from checkers.report import Report
from hardmarket.problems.base.compiled import proof_of
from hardmarket.problems.base.interface import Value
from hardmarket.reduction_checks.approximation import measure
from hardmarket.reduction_checks.guarded import reduction_of
from hardmarket.reduction_checks.reduction_study import ReductionStudy, shown
from hardmarket.reduction_checks.sources import planted_source, small_sources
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
from hardmarket.verification.settings import Settings
from instances.numbers import text

Check = Callable[[ReductionStudy], Iterator[CaseResult]]

_ONLY = " That is claimed only where the reduction says that it is complete"
_PARTLY = {
    "lift": f"{_ONLY}.",
    "optimum": f"{_ONLY}; elsewhere RMFUP is at most that.",
    "guarantee": f"{_ONLY}.",
}


def reduction_claims(settings: Settings) -> tuple[Claim[ReductionStudy], ...]:
    """One claim for each of the reduction's functions; for a gadget, its table comes first."""
    reduction = reduction_of(settings)
    noun, best = reduction.problem.noun, reduction.problem.symbol
    small = small_sources(reduction.problem, settings)
    every = (*small, planted_source(reduction.problem, settings))
    promise = f"An outcome with ρ of the best revenue gives guarantee(ρ) of the optimum {best}."
    if reduction.guarantee is None:
        promise = f"An optimal outcome gives an optimal {noun}."
    table = [
        ("forward", "forward makes a market of every instance, the same each time.", _forward),
        ("lift", f"Each {noun} of value k lifts to an outcome that earns optimum(k).", lifts),
        ("optimum", f"RMFUP = optimum({best}), solved independently, and optimum rises.", optima),
        ("extract", f"extract gives a valid {noun} for every feasible outcome.", _extract),
        ("guarantee", promise, _guarantee),
    ]
    if reduction.keeps_revenue:
        kept = f"An outcome earns at most optimum(k), where k is the value of the {noun} it gives."
        table.append(("revenue", kept, keeps_revenue))
    claims = [
        Claim(
            f"reduction-{part}",
            statement + (_PARTLY.get(part, "") if reduction.complete else ""),
            ReductionStudy,
            small if check is optima else every,
            partial(_run, check),
            measure=measure if check is _guarantee else None,
        )
        for part, statement, check in table
    ]
    if (proof := proof_of(reduction)) is None:
        return tuple(claims)
    first = (replace(small[0], name="table", count=1, staged=False),)
    check = partial(_table, proof)
    proved = Claim("gadget-table", relation(proof), ReductionStudy, first, check, kind="table")
    return (proved, *claims)


def relation(proof: GadgetProof) -> str:
    """What a gadget's table claims of all instances."""
    gadget = proof.gadget
    line = f"{text(gadget.offset)} × W + {text(gadget.slope)} × OPT"
    where = f"For every {gadget.problem} instance of total weight W"
    if gadget.problem == "matching":
        where = "For every 3D-2-Matching instance with W elements"
    if proof.ok and not proof.exact:
        return f"{where}, RMFUP ≤ {line}, with equality where every constraint can have its best."
    return f"{where}, RMFUP = {line}."


def _table(proof: GadgetProof, study: ReductionStudy) -> Iterator[CaseResult]:
    reason = study.problem.outside(study.instance)
    yield not_applicable(reason) if reason else passes(Report(proof.violations))


def _run(check: Check, study: ReductionStudy) -> Iterator[CaseResult]:
    if reason := study.problem.outside(study.instance):
        yield not_applicable(reason)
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


def lifts(study: ReductionStudy) -> Iterator[CaseResult]:
    """Each solution's outcome is feasible, and earns what its value stands for."""
    for (solution, value), lifted in zip(study.solutions, study.lifts, strict=True):
        name = f"the lift of {shown(solution)}"
        if isinstance(lifted, UserFault):
            yield CaseResult(Verdict.REFUTED, f"on {shown(solution)}, {lifted}")
        elif not lifted[1]:
            message = f"{name} is not feasible: {lifted[1]}"
            yield CaseResult(Verdict.REFUTED, message, outcome=lifted[0])
        elif (due := _due(study, value)) is None:
            yield not_applicable("optimum gave no number")
        elif study.covers(value):
            wording = name.replace("{", "{{").replace("}", "}}") + " earns {left}, below {right}"
            yield at_least(lifted[0].revenue, due, wording, lifted[0])


def _due(study: ReductionStudy, value: Value) -> Value | None:
    """A fault of `optimum` is its own claim's to report, where that claim runs."""
    try:
        return study.stands_for(value)
    except UserFault:
        if study.planted:
            raise
        return None


def optima(study: ReductionStudy) -> Iterator[CaseResult]:
    """A relation that did not rise with better solutions would say nothing about them."""
    problem, best = study.problem, study.optimal(study.best).value
    values = sorted({value for _, value in study.solutions}, reverse=not problem.maximise)
    if values[-1] != best:
        raise UserFault(f"the source's solver called {text(best)} optimal, and it is not")
    if len(values) < 2 and best > 0:  # no worse solution is known: ask about a worse value
        with suppress(UserFault):  # it may be one that no solution has
            study.stands_for(worse := max(best - 1, 0) if problem.maximise else best + 1)
            values.insert(0, worse)
    flat = [it for it in pairwise(values) if study.stands_for(it[0]) >= study.stands_for(it[1])]
    found, due = study.optimal(study.rmfup), study.stands_for(best)
    if flat and found.revenue == due:
        message = "optimum does not rise from value {} to {}".format(*map(text, flat[0]))
        yield CaseResult(Verdict.REFUTED, message)
    elif study.covers(best):
        wording = f"RMFUP is {{left}}, but {problem.symbol} = {text(best)} stands for {{right}}"
        yield equal(found.revenue, due, wording, found.outcome)
    else:
        wording = f"RMFUP is {{right}}, but {problem.symbol} = {text(best)} stands for {{left}}"
        yield at_least(due, found.revenue, wording, found.outcome)


def _extract(study: ReductionStudy) -> Iterator[CaseResult]:
    for outcome, found in study.extractions:
        if found.value is None:
            yield CaseResult(Verdict.REFUTED, found.fault, outcome=outcome)
        else:
            yield CaseResult(Verdict.HOLDS, vacuous=not found.value)


def keeps_revenue(study: ReductionStudy) -> Iterator[CaseResult]:
    """No outcome earns more than its solution stands for. This needs no optimum."""
    for outcome, found in study.extractions:
        if found.value is not None and (due := _due(study, found.value)) is not None:
            wording = f"an outcome earns {{right}}, but its value {text(found.value)} stands for "
            yield at_least(due, outcome.revenue, wording + "{left}", outcome)


def _guarantee(study: ReductionStudy) -> Iterator[CaseResult]:
    if not study.transfers:
        yield not_applicable(f"extract gave no {study.problem.noun}")
    elif not study.covers(study.optimal(study.best).value):
        yield not_applicable("the reduction is not complete for this instance")
    else:
        yield from transfers(study, study.guaranteed)


def transfers(
    study: ReductionStudy, guarantee: Callable[[Fraction], Value]
) -> Iterator[CaseResult]:
    """Each outcome's share of RMFUP gives the guaranteed share of the optimum.

    On a planted instance, RMFUP is taken to be what the reduction says that it is.
    """
    problem, best = study.problem, study.optimal(study.best).value
    most = study.stands_for(best) if study.planted else study.optimal(study.rmfup).revenue
    guaranteed = cache(guarantee)
    for outcome, found in study.transfers:
        if study.planted and outcome.revenue > most:
            wording = f"an outcome earns {{right}}, but {problem.symbol} stands for {{left}}"
            yield at_least(most, outcome.revenue, wording, outcome)
            continue
        ratio, reached = outcome.revenue / most if most else Fraction(1), problem.share(found, best)
        wording = (
            f"revenue ratio {text(ratio)} gives {problem.noun} ratio {{left}}, below {{right}}"
        )
        yield at_least(reached, guaranteed(ratio), wording, outcome, point=(ratio, reached))
