"""Algorithm 2, traced on every feasible outcome of the smallest markets."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from exact.errors import Undecided
from hardmarket.paper.hardness.matching_study import papers_reduction
from instances.kinds.matchings import census_of
from instances.matching import MatchingInstance
from reductions.checks import checks
from reductions.checks.bound import BoundReduction
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.claim import CaseGroup, CaseResult, Claim, Mark, Verdict
from reductions.claims.settings import RunSettings
from reductions.paper.market import PAPER_GADGET
from reductions.paper.rounding import PHASES


@cache
def _census() -> list[MatchingInstance]:
    return [it for size in (4, 6, 8) for it in census_of(size)]


def _instance(index: int, settings: RunSettings) -> MatchingInstance:
    """The largest come first, so that two workers end together."""
    small = _census()[::-1]
    return small[index] if index < len(small) else census_of(10)[index - len(small)]


class _TracedStudy(ReductionStudy):
    planted = []  # noqa: RUF012

    @property
    def is_watched(self) -> bool:  # type: ignore[override]
        return tuple(getattr(self.settings, "phases", PHASES)) != PHASES

    @classmethod
    def resolved(cls, settings: RunSettings) -> BoundReduction:
        return _resolved(tuple(getattr(settings, "phases", PHASES)))


@cache
def _resolved(phases: tuple[object, ...]) -> BoundReduction:
    reduction = papers_reduction(PAPER_GADGET, phases).declared
    return BoundReduction.of(replace(reduction, keeps_revenue=True))


def _every_outcome(study: ReductionStudy) -> Iterator[CaseResult]:
    for check in (checks.extracts, checks.keeps_revenue, checks.guarantees):
        cases = [it for it in check(study) if not isinstance(it, Mark)]
        if check is not checks.guarantees:  # only the guarantee's cases are counted
            cases = [it for it in cases if it.verdict is Verdict.REFUTED]
        yield from cases
    if gap := study.way_back.uncovered_reason or next(
        iter(study.way_back.violations.uncovered_reasons.values()), None
    ):
        raise Undecided(f"not every outcome was covered: {gap}")
    yield Mark(checks.EVERY_SOLUTION)


CLAIMS = (
    Claim(
        "algorithm-2-every-outcome",
        "On every real outcome of the markets of up to 8 triplets, Algorithm 2 gives a matching "
        "that stands for the revenue and meets 9ρ − 8.",
        _TracedStudy,
        (CaseGroup("traced-census", _instance, 26, thorough=107, effort=lambda _: 5000),),
        _every_outcome,
        general=False,
        since=3,
        counts=(checks.EVERY_SOLUTION,),
    ),
)
