"""The four shipped gadgets: each table is proved, and the code that composes it is tested."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from typing import Any

from checkers.gadget_table import prove
from checkers.report import Report
from reductions.checks.bound import BoundReduction
from reductions.checks.cases import small_sources
from reductions.checks.checks import extracts, keeps_revenue, lifts, optima
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.claim import CaseGroup, CaseResult, Claim, Verdict, equal, passes
from reductions.claims.settings import RunSettings
from reductions.gadgets import shipped_gadget
from reductions.gadgets.compiled import gadget_reduction


def _claims(name: str, source: str, relation: str, threshold: str) -> tuple[Claim[Any], ...]:
    @cache
    def reduction() -> BoundReduction:
        return BoundReduction.of(gadget_reduction(shipped_gadget(name)))

    class GadgetStudy(ReductionStudy):
        planted: list[Any] = []  # noqa: RUF012
        is_watched = False

        @classmethod
        def resolved(cls, settings: RunSettings) -> BoundReduction:
            return reduction()

    def instance(index: int, settings: RunSettings) -> Any:
        first = small_sources(reduction().source, settings)[0]
        return first.build(index * (1 if settings.thorough else 4) % first.count, settings)

    def table(study: GadgetStudy) -> Iterator[CaseResult]:
        proof = prove(shipped_gadget(name))
        if not proof.exact or proof.threshold is None:
            yield passes(Report(proof.violations)) if not proof.ok else _INEXACT
        else:
            yield equal(
                proof.threshold, Fraction(threshold), "the threshold is {left}, not {right}"
            )

    def composition(study: GadgetStudy) -> Iterator[CaseResult]:
        for check in (lifts, optima, keeps_revenue):
            yield from check(study)
        yield from (it for it in extracts(study) if it.verdict is Verdict.REFUTED)

    proved = (
        f"For all {source}, RMFUP = {relation}; with the cited theorem, that gives {threshold}."
    )
    tested = "The markets, lifts and ways back that this gadget compiles to agree with the solvers."
    one = CaseGroup(f"{name}-table", instance)
    # The table covers every outcome, so only the smallest markets are traced as well.
    some = CaseGroup(f"{name}-instances", instance, 15, thorough=60, effort=lambda at: 2 * (at < 2))
    declared = partial(Claim, study=GadgetStudy, general=False, since=2)
    return (
        declared(f"gadget-{name}", proved, sources=(one,), check=table, kind="table"),
        declared(f"gadget-{name}-composition", tested, sources=(some,), check=composition),
    )


_INEXACT = CaseResult(Verdict.REFUTED, "the gadget is not exact")

CLAIMS = (
    *_claims("paper", "3D-2-Matching instances", "(2m + M*)/3", "854/855"),
    *_claims("vertex-cover", "3D-2-Matching instances", "3m/2 + M*", "664/665"),
    *_claims("max-cut", "graphs of weight W", "2W + the maximum cut", "84/85"),
    *_claims("max-3lin", "XOR systems of weight W", "12W + 2 × the optimum", "13/14"),
)
