"""The checks behind a reduction's claims. Each tells a fault in the two problems' own words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any

from instances.numbers import decimal_text, text
from reductions.checks.promises import ratio_above_one
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.claim import CaseResult, Mark, Verdict, at_least, not_applicable
from reductions.problems.base.solution import Finding, Value
from reductions.usercode.calling import UserFault

YES, NO, NO_SOLUTION = "yes_instances", "no_instances", "without_solution"
EVERY_SOLUTION, NOT_EVERY_SOLUTION = "every_solution", "not_every_solution"

_HOLDS = CaseResult(Verdict.HOLDS)


def a(noun: str) -> str:
    """The noun with its article."""
    return f"{'an' if noun[:1].lower() in 'aeiou' else 'a'} {noun}"


def lifts(study: ReductionStudy) -> Iterator[CaseResult]:
    """Each solution lifts to one of the image, which is as good as its value stands for."""
    target, image = study.target, study.image.instance
    for (solution, value), lifted in zip(study.solutions, study.lifts, strict=True):
        shown = study.problem.shown(solution) or a(study.problem.noun)
        if isinstance(lifted, UserFault):
            yield refuted(f"on {shown}, {lifted}")
        elif not lifted[1]:
            drawable = None if target.shown(lifted[0]) else lifted[0]
            yield refuted(f"the lift of {shown} is not feasible: {lifted[1]}", drawable)
        elif not study.declared.optimum and not study.declared.bound:
            yield _HOLDS
        elif (due := _due(study, value)) is None:
            yield not_applicable("the lift has no number to reach")
        elif study.covers(value):
            reached, side = target.value(image, lifted[0]), "below" if target.maximise else "above"
            message = f"the lift of {shown} {target.worth(_number(reached))}, {side} {_number(due)}"
            vacuous = _is_trivial(study, due)
            yield _case(study.slack(reached, due), message, lifted[0], vacuous)


def answers(study: ReductionStudy) -> Iterator[CaseResult]:
    """A decision's answer is the image's, or is whether the image's optimum reaches the bound."""
    target, image = study.target, study.image.instance
    bound = None if target.is_decision else study.bound
    found, best = study.optimal(study.image_found), study.optimal(study.best)
    there = found.exists and (
        bound is None or found.finding is Finding.UNBOUNDED or study.slack(found.value, bound) >= 0
    )
    ours = f"the {study.problem.instance_kind.noun} has"
    wanted = study.problem.wanted(study.instance)
    yield Mark(YES if best.exists else NO)
    if best.exists == there:
        yield _HOLDS
    elif best.exists:
        yield refuted(f"{ours} {a(wanted)}, but its image has no {target.wanted(image, bound)}")
    elif found.finding is Finding.UNBOUNDED:
        yield refuted(f"{ours} no {wanted}, but its image is unbounded")
    else:
        theirs = a(target.wanted(image, None if bound is None else found.value))
        if bound is not None and found.value != bound:
            theirs += f", and the bound is {_number(bound)}"
        message = f"{ours} no {wanted}, but its image has {theirs}"
        yield refuted(showing(study, message, found.answer), found.answer)


def optima(study: ReductionStudy) -> Iterator[CaseResult]:
    """The two optima agree, by a relation that tells a better value from a worse one."""
    if (case := _solvability(study)) is not None:
        yield case
        return
    problem, target, best = study.problem, study.target, study.optimal(study.best).value
    values = sorted({value for _, value in study.solutions}, reverse=not problem.maximise)
    if values[-1] != best:
        raise UserFault(f"the source's solver called {text(best)} optimal, and it is not")
    only_way_back = len(values) > 1 and not study.declared.extract
    if len(values) < 2 and not _is_trivial(study, best):  # ask about a worse value
        with suppress(UserFault):  # it may be one that no solution has
            worse = best + 1 if not problem.maximise else max(best - 1, 0) if best > 0 else best - 1
            study.stands_for(worse)
            values.insert(0, worse)
    # To carry a share it must rise. Otherwise it may fall too, as from a cut to a flow.
    must_rise = target.approximated
    steps = [(pair, target.loss(*map(study.stands_for, pair))) for pair in pairwise(values)]
    flat = [pair for pair, step in steps if step == 0 or (step < 0 and must_rise)]
    found, due = study.optimal(study.image_best), study.stands_for(best)
    gain = study.slack(found.value, due)
    if flat and not gain and (must_rise or (only_way_back and flat[-1][1] == best)):
        way, (low, high) = "rise" if target.maximise else "fall", flat[-1]
        yield refuted(f"optimum does not {way} from value {text(low)} to {text(high)}")
        return
    if target.symbol != "OPT":
        message = f"{problem.symbol} is {text(best)}, so {target.symbol} should be {text(due)}, "
        message += f"but it is {text(found.value)}"
    else:
        message = (
            f"the best {problem.noun} {problem.worth(_number(best))}, so the image's optimum "
            f"should be {_number(due)}, but its best {target.noun} "
            + target.worth(_number(found.value))
        )
        message = showing(study, message, found.answer)
        message += "; a wrong solution wins" if gain > 0 else ""
    slack = min(gain, -gain) if study.covers(best) else -gain
    yield _case(slack, message, found.answer, vacuous=bool(flat) and len(flat) == len(values) - 1)


def extracts(study: ReductionStudy) -> Iterator[CaseResult]:
    """Every solution that `extract` must take gives a solution of the source."""
    if study.is_inexpressible:
        yield from unsolvable(study)
        return
    with_bound = study.declared.bound is not None
    if with_bound and _due(study, 0) is None:
        yield not_applicable("bound gave no number")
        return
    cases = [
        CaseResult(Verdict.HOLDS, vacuous=found.value == study.target._trivial_value)
        if found.value is not None
        else refuted(_wrong(study, solution, found.fault), solution)
        for solution, found in study.way_back.tried
    ]
    yield from covering(study, cases)


def guarantees(study: ReductionStudy) -> Iterator[CaseResult]:
    """A share of the image's optimum gives the guaranteed share of the source's."""
    if not study.is_unsolved and (case := _solvability(study)) is not None:
        yield not_applicable("there is no optimum") if study.declared.optimum else case
        return
    if study.declared.guarantee and (ratio := ratio_above_one(study.reduction)) is not None:
        promised = f"guarantee({text(ratio)}) is {text(study.reduction.guarantee(ratio))}"
        yield refuted(f"{promised}, and no solution has more than 1 of the optimum")
        return
    pairs = transferred(study)
    if not pairs:
        yield not_applicable(f"extract gave no {study.problem.noun}")
    elif not study.covers(study.optimal(study.best).value):
        yield not_applicable("the reduction is not complete for this instance")
    elif not study.reduction.origin.guarantee_applies(study.instance):
        yield not_applicable("with negative weights a gadget guarantees no share")
    else:
        cases = transfers(study, pairs, study.reduction.guarantee)
        yield from covering(study, cases, "guarantee")


def transferred(study: ReductionStudy) -> list[tuple[Any, Value]]:
    """The solutions of the image that gave a solution, each with that one's value."""
    return [(given, it.value) for given, it in study.way_back.tried if it.value is not None]


def transfers(
    study: ReductionStudy,
    pairs: Sequence[tuple[Any, Value]],
    guarantee: Callable[[Fraction], Value],
) -> Iterator[CaseResult]:
    """The cases of a guarantee. Where the image is not solved, its optimum is as `optimum` says.

    A maximum of 0 is no evidence, since every solution has all of it.
    """
    problem, target, best = study.problem, study.target, study.optimal(study.best).value
    most = study.stands_for(best) if study.is_unsolved else study.optimal(study.image_best).value
    guaranteed = cache(guarantee)
    trivial = problem.maximise and best == 0 and all(value == 0 for _, value in study.solutions)
    for solution, found in pairs:
        value = target.value(study.image.instance, solution)
        if (gain := study.slack(value, most)) > 0 and study.is_unsolved:
            message = f"{a(target.noun)} {target.worth(text(value))}, but the optimum should be"
            yield _case(-gain, f"{message} {text(most)}", solution)
            continue
        ratio, reached = (
            target.share(value, most) if gain else Fraction(1),
            problem.share(found, best),
        )
        if study.reduction.takes_all:
            shares = f"{target.measure} ratio {text(ratio)} gives {problem.noun} ratio {{left}}"
            case = at_least(
                reached, guaranteed(ratio), shares + ", below {right}", solution, (ratio, reached)
            )
            if case.slack is not None and case.slack >= 0 and reached < 1:
                study.come_close(case.slack / (case.slack + 1 - reached))  # of the loss allowed
        elif found == best:
            case = CaseResult(Verdict.HOLDS, slack=Fraction(0))
        else:
            worse = f"{a(problem.wanted(study.instance, found))}, and the best "
            worse += problem.worth(text(best))
            case = refuted(_wrong(study, solution, f"extract gives {worse}"), solution)
        yield replace(case, vacuous=True) if trivial and case.verdict is Verdict.HOLDS else case


def keeps_revenue(study: ReductionStudy) -> Iterator[CaseResult]:
    """No solution of the image is better than its solution stands for. This needs no optimum."""
    target, cases = study.target, []
    for solution, found in transferred(study):
        if (due := _due(study, found)) is not None:
            value = target.value(study.image.instance, solution)
            message = f"{a(target.noun)} {target.worth(text(value))}, but extract gives the value"
            message += f" {text(found)}, for which optimum allows only {text(due)}"
            slack, vacuous = -study.slack(value, due), _is_trivial(study, value)
            cases.append(_case(slack, message, solution, vacuous))
    yield from covering(study, cases, "revenue")


def covering(
    study: ReductionStudy, cases: Iterable[CaseResult], claim: str = ""
) -> Iterator[CaseResult]:
    """The cases, and whether they stand for every solution. Vacuous ones alone are no coverage."""
    verdicts, could_fail = set(), False
    for case in cases:
        verdicts.add(case.verdict)
        could_fail |= not case.vacuous
        yield case
    if verdicts == {Verdict.HOLDS} and not any(it.fault for _, it in study.way_back.tried):
        if (
            gap := study.way_back.uncovered_reason
            or study.way_back.violations.uncovered_reasons.get(claim)
        ) is not None:
            yield Mark(NOT_EVERY_SOLUTION, gap)
        elif could_fail:
            yield Mark(EVERY_SOLUTION)


def _solvability(study: ReductionStudy) -> CaseResult | None:
    """The case of an instance or an image that has no optimum; None if both have one."""
    best = study.optimal(study.best)
    if study.is_inexpressible:
        return unsolvable(study)[1]
    found = study.optimal(study.image_best)
    if best.finding == found.finding:
        return None if best.finding is None else _HOLDS
    ours, theirs = (
        f"has {a(noun)}"
        if it.finding is None
        else "is unbounded"
        if it.exists
        else f"has no {noun}"
        for it, noun in ((best, study.problem.noun), (found, study.target.noun))
    )
    message = f"the {study.problem.instance_kind.noun} {ours}, but its image {theirs}"
    return refuted(showing(study, message, found.answer), found.answer)


def unsolvable(study: ReductionStudy) -> tuple[Mark, CaseResult]:
    """The mark and the case of an instance that is left out for having no solution."""
    kind = study.reduction.target.instance_kind.noun
    reason = f"the instance has no {study.problem.noun}, which no {kind} can say"
    return Mark(NO_SOLUTION), not_applicable(reason)


def _wrong(study: ReductionStudy, solution: Any, fault: str) -> str:
    """The fault, with the solution that it is on; and whether a solver might return a right one."""
    target, way_back = study.target, study.way_back
    if not (shown := target.shown(study.image.theirs(solution))):
        return fault
    message = f"on the image's {target.noun} {shown}, {fault}"
    if target.is_decision or study.reduction.takes_all:
        return message
    image = study.image.instance
    value = target.value(image, solution)
    right = [target.value(image, it) for it, found in way_back.tried if way_back.is_right(found)]
    message += f". It {target.worth(_number(value))}"
    gain = min((study.slack(value, it) for it in right), default=1)
    if gain <= 0:
        return f"{message}, and {'only ties with' if gain == 0 else 'is behind'} a right one"
    if way_back.uncovered_reason is None:
        return f"{message} and wins: no right one is as good"
    return f"{message} and wins among those tried"


def _is_trivial(study: ReductionStudy, value: Value) -> bool:
    trivial = study.target._trivial_value
    return trivial is not None and value <= trivial


def _due(study: ReductionStudy, value: Value) -> Value | None:
    """A fault of `optimum` or `bound` is its own claim's to report, where that claim runs."""
    try:
        return study.bound if study.declared.bound else study.stands_for(value)
    except UserFault:
        if study.planted:
            raise
        return None


def _case(slack: Value, message: str, witness: Any, vacuous: bool = False) -> CaseResult:
    if slack >= 0:
        return CaseResult(Verdict.HOLDS, slack=Fraction(slack), vacuous=vacuous)
    return CaseResult(Verdict.REFUTED, message, Fraction(slack), outcome=witness)


def refuted(message: str, witness: Any = None) -> CaseResult:
    """A case that fails, on this solution of the image."""
    return CaseResult(Verdict.REFUTED, message, outcome=witness)


def showing(study: ReductionStudy, message: str, solution: Any) -> str:
    """The message, followed by a solution of the image."""
    shown = "" if solution is None else study.target.shown(study.image.theirs(solution))
    return f"{message}: {shown}" if shown else message


def _number(value: Value) -> str:
    """A fraction that came from a rounded float is shown as a decimal."""
    return text(value) if value.denominator < 10**9 else decimal_text(value, 17)
