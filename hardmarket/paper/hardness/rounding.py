"""Lemma 1 and Claim 1: what the rounding makes of a feasible outcome."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from checkers.matching import check_matching
from checkers.report import Report
from hardmarket.paper.hardness.k4_grid import every_choice, grid_outcomes
from hardmarket.paper.hardness.matching_study import MatchingStudy, Trial
from hardmarket.paper.hardness.sources import K4, MATCHINGS
from instances.conflict_graph import k4_components
from reductions.claims.claim import (
    CaseResult,
    Verdict,
    at_least,
    claim,
    not_applicable,
    passes,
)


def _property(trial: Trial, condition: str, vacuous: bool) -> CaseResult:
    broken = tuple(it for it in trial.properties.violations if it.condition == condition)
    return passes(Report(broken), trial.outcome, vacuous)


@claim("lemma-1-prices", "After rounding, every price is 2/3 or 1.", MatchingStudy, MATCHINGS)
def prices(study: MatchingStudy) -> Iterator[CaseResult]:
    for trial in study.trials:
        yield _property(trial, "two-prices", vacuous=not study.sales)


@claim(
    "lemma-1-special",
    "After rounding, a good priced 2/3 belongs to its special buyer alone.",
    MatchingStudy,
    MATCHINGS,
)
def special(study: MatchingStudy) -> Iterator[CaseResult]:
    for trial in study.trials:
        yield _property(trial, "special-sale", len(trial.rounding.selected) == len(study.sales))


@claim(
    "lemma-1-elements",
    "After rounding, a good priced 1 belongs to its three element buyers, a third each.",
    MatchingStudy,
    MATCHINGS,
)
def elements(study: MatchingStudy) -> Iterator[CaseResult]:
    for trial in study.trials:
        yield _property(trial, "element-sale", vacuous=not trial.rounding.selected)


@claim("lemma-1-revenue", "Rounding loses no revenue.", MatchingStudy, MATCHINGS)
def revenue(study: MatchingStudy) -> Iterator[CaseResult]:
    for trial in study.trials:
        before, after = trial.outcome.revenue, trial.rounding.outcome.revenue
        yield at_least(after, before, "the revenue falls from {right} to {left}", trial.outcome)


@claim(
    "lemma-1-phases",
    "Each phase of the rounding leaves a feasible outcome and keeps the revenue.",
    MatchingStudy,
    MATCHINGS,
)
def phases(study: MatchingStudy) -> Iterator[CaseResult]:
    for trial in study.trials:
        yield from _phase_results(study, trial)


def _phase_results(study: MatchingStudy, trial: Trial) -> Iterator[CaseResult]:
    for (_, before), (name, after) in pairwise(trial.rounding.states):
        unchanged = (after.prices, after.payments) == (before.prices, before.payments)
        if not unchanged and not (report := study.feasibility(after.outcome())):
            yield CaseResult(Verdict.REFUTED, f"after {name}: {report}", outcome=trial.outcome)
        else:
            wording = f"{name} takes the revenue from {{right}} to {{left}}"
            yield at_least(after.revenue, before.revenue, wording, trial.outcome)


@claim(
    "lemma-1-grid",
    "On K4, Lemma 1 and Claim 1 hold for a whole grid of payments and every phase III choice.",
    MatchingStudy,
    [K4],
    general=False,
)
def grid(study: MatchingStudy) -> Iterator[CaseResult]:
    if len(study.instance.triplets) != 4 or not k4_components(study.instance):
        yield not_applicable("the instance is not K4")
        return
    steps = 3 if study.settings.thorough else 2
    for outcome in study.feasible(
        list(grid_outcomes(study.instance, study.settings.gadget, steps))
    ):
        for trial in every_choice(partial(study.trial, outcome)):
            rounding = trial.rounding
            report = (
                trial.properties
                and study.feasibility(rounding.outcome)
                and check_matching(study.instance, rounding.selected)
            )
            yield passes(report, outcome)


@claim("claim-1", "After rounding, the goods priced 1 form a matching.", MatchingStudy, MATCHINGS)
def matching(study: MatchingStudy) -> Iterator[CaseResult]:
    for trial in study.trials:
        selected = trial.rounding.selected
        yield passes(check_matching(study.instance, selected), trial.outcome, not selected)
