"""The claim of a `gap`: the image of a no-instance has no solution that is better than it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction

from exact.errors import Undecided
from instances.jsontext import Document
from instances.numbers import rational, text
from reductions.checks.checks import a, refuted, showing
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.claim import CaseResult, Verdict, not_applicable
from reductions.problems.base.solution import Finding
from reductions.usercode.calling import UserFault


def gaps(study: ReductionStudy) -> Iterator[CaseResult]:
    """A gap that reaches the bound adds nothing to the claim of the bound, and is no evidence."""
    if study.optimal(study.best).exists:
        yield not_applicable("the gap is claimed only where the answer is no")
        return
    target, gap = study.target, study.gap
    found = study.optimal(study.reaching(gap, strictly=True))
    ours = f"the {study.problem.instance_kind.noun} has no {study.problem.wanted(study.instance)}"
    if found.finding is Finding.UNBOUNDED:
        yield refuted(f"{ours}, but its image is unbounded")
    elif found.exists and study.slack(found.value, gap) > 0:
        theirs = a(target.wanted(study.image.instance, found.value))
        message = f"{ours}, but its image has {theirs}, which is better than the gap of {text(gap)}"
        yield refuted(showing(study, message, found.answer), found.answer)
    else:
        slack = Fraction(-study.slack(found.value, gap)) if found.exists else None
        yield CaseResult(Verdict.HOLDS, slack=slack, vacuous=not _is_apart(study))


def ratio_of(study: ReductionStudy) -> Document | None:
    """The gap over the bound, on a no-instance. They have no ratio unless their signs agree."""
    with suppress(Undecided, UserFault):
        if (
            "gap" in vars(study)
            and study.bound
            and (ratio := Fraction(study.gap, study.bound)) >= 0
        ):
            return {"gap_ratio": text(ratio if _is_apart(study) else 1)}
    return None


def narrowest(measured: Iterable[Document]) -> Fraction | None:
    """Of the ratios among these figures, the one that is nearest to 1."""
    ratios = (rational(it["gap_ratio"]) for it in measured if "gap_ratio" in it)
    return max(ratios, key=lambda ratio: (ratio if ratio < 1 else 1 / ratio, ratio), default=None)


def _is_apart(study: ReductionStudy) -> bool:
    with suppress(UserFault):  # which the bound's own claim reports
        return study.slack(study.bound, study.gap) > 0
    return False
