"""The two claims of an L-reduction (Papadimitriou and Yannakakis), with constants α and β."""

from collections.abc import Iterator
from fractions import Fraction

from instances.numbers import text
from reductions.checks import checks
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.claim import CaseResult, Verdict, not_applicable
from reductions.problems.base.solution import Value


def alphas(study: ReductionStudy) -> Iterator[CaseResult]:
    """The image's optimum is at most α times the source's."""
    if (optima := _optima(study)) is None:
        yield not_applicable("there is no optimum")
        return
    (best, most), (alpha, _) = optima, study.reduction.l_constants
    allowed = alpha * best
    slack = Fraction(allowed - most) if study.slack(most, allowed) else Fraction(0)
    if slack < 0:
        found = f"the image's optimum is {text(most)}, and the instance's is {text(best)}"
        yield CaseResult(Verdict.REFUTED, f"{found}: more than α = {text(alpha)} times", slack)
        return
    if allowed > 0:
        study.come_close(slack / allowed)
    yield CaseResult(Verdict.HOLDS, slack=slack)


def betas(study: ReductionStudy) -> Iterator[CaseResult]:
    """`extract` loses at most β times what the image's solution has lost."""
    if (optima := _optima(study)) is None:
        yield not_applicable("there is no optimum")
        return
    (best, most), (_, beta) = optima, study.reduction.l_constants
    problem, target, cases = study.problem, study.target, []
    for solution, value in checks.transferred(study):
        given = -study.slack(target.value(study.image.instance, solution), most)
        lost = problem.loss(value, best)
        if (slack := Fraction(beta * given - lost)) >= 0:
            cases.append(CaseResult(Verdict.HOLDS, slack=slack))
            if lost > 0:
                study.come_close(slack / (slack + lost))
            continue
        message = (
            f"extract gives {checks.a(problem.noun)} that is {text(lost)} from the optimum, which "
            f"is more than β = {text(beta)} times the {text(given)} of the image's {target.noun}"
        )
        shown = checks.showing(study, message, solution)
        cases.append(CaseResult(Verdict.REFUTED, shown, slack, outcome=solution))
    if not cases:
        yield not_applicable(f"extract gave no {problem.noun}")
    yield from checks.covering(study, cases, "l_reduction")


def _optima(study: ReductionStudy) -> tuple[Value, Value] | None:
    """The instance's and the image's. If only one of them has one, `guarantees` refutes that."""
    if (best := study.optimal(study.best)).finding is not None:
        return None
    if study.is_unsolved:
        return best.value, study.stands_for(best.value)
    found = study.optimal(study.image_best)
    return (best.value, found.value) if found.finding is None else None
