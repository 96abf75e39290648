"""HiGHS's word is enough for a case to hold. A refutation is confirmed in rationals first."""

from collections.abc import Callable, Iterator

from exact.errors import Undecided
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.claim import TOO_LARGE, CaseResult, Mark, Verdict

_UNCONFIRMED = "HiGHS points to a fault, but rational arithmetic could not confirm it"


def confirmed(
    cases_of: Callable[[ReductionStudy], Iterator[CaseResult]], study: ReductionStudy
) -> Iterator[CaseResult]:
    """The cases; if one fails after HiGHS's word was taken, those of the study without it."""
    cases, stop = _until_undecided(cases_of(study))
    if study.trust is not None and study.trust.was_used and (fault := _fault(cases)):
        twin = study.in_rationals
        twin.on_solver_word = False
        cases, stop = _until_undecided(cases_of(twin))
        study.on_solver_word = twin.on_solver_word
        too_large = any(isinstance(it, Mark) and it.message == TOO_LARGE for it in cases)
        if (stop or too_large) and not _fault(cases):
            raise Undecided(f"{_UNCONFIRMED}: {fault}")
    yield from cases
    if stop is not None:
        raise stop


def _until_undecided(cases: Iterator[CaseResult]) -> tuple[list[CaseResult], Undecided | None]:
    found: list[CaseResult] = []
    try:
        for case in cases:
            found.append(case)
    except Undecided as error:
        return found, error
    return found, None


def _fault(cases: list[CaseResult]) -> str | None:
    return next((it.message for it in cases if it.verdict is Verdict.REFUTED), None)
