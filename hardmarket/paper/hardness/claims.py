"""From revenue to matchings: Lemmas 2 and 3, Theorems 1 and 2, and the sharper 664/665."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from hardmarket.paper.hardness.matching_study import MatchingStudy
from hardmarket.paper.hardness.sources import K4, K4S, MATCHINGS, PRISMS
from instances.conflict_graph import k4_components
from reductions.checks.approximation import measure
from reductions.checks.checks import transfers
from reductions.claims.claim import (
    CaseResult,
    Verdict,
    at_least,
    claim,
    equal,
    not_applicable,
    passes,
)
from reductions.paper.market import PAPER_GADGET, Gadget

MATCHING_THRESHOLD = Fraction(94, 95)
"""Theorem 1's ratio, which the paper cites and no run can check."""

_NOT_3D2M = not_applicable("not 3D-2-Matching: some element is not in exactly two triplets")
_HAS_K4 = not_applicable("the instance has a K4 component")


@claim(
    "lift",
    "A matching of size k lifts to a feasible outcome that earns (2m + k)/3.",
    MatchingStudy,
    MATCHINGS,
)
def lift(study: MatchingStudy) -> Iterator[CaseResult]:
    gadget, best = study.settings.gadget, study.matching.selected
    for selected in dict.fromkeys((best, best[::2], ())):
        outcome = gadget.lift(study.instance, selected)
        due = gadget.revenue(study.instance, len(selected))
        if report := check_feasible(study.market, outcome):
            yield equal(
                outcome.revenue, due, "the lift earns {left}, not {right}", outcome, not due
            )
        else:
            yield passes(report, outcome)


@claim(
    "rmfup-formula",
    "RMFUP = (2m + M*)/3, with the two sides solved independently.",
    MatchingStudy,
    MATCHINGS,
)
def formula(study: MatchingStudy) -> Iterator[CaseResult]:
    size, best = study.optimal(study.matching).size, study.optimal(study.rmfup)
    due = study.settings.gadget.revenue(study.instance, size)
    wording = f"M* is {size}, so RMFUP should be {{right}}, but it is {{left}}"
    yield equal(best.revenue, due, wording, best.outcome, vacuous=not study.sales)


@claim(
    "stated-optimum", "The maximum matching size that the file states is right.", MatchingStudy, ()
)
def stated_optimum(study: MatchingStudy) -> Iterator[CaseResult]:
    if study.instance.optimum is not None:
        size = study.optimal(study.matching).size
        yield equal(study.instance.optimum, size, "the file states {left}, but M* is {right}")


def _guarantee(gadget: Gadget, triplets_per_match: int, ratio: Fraction) -> Fraction:
    """A gadget that gains nothing from a match has no slope; its optima must still give optima."""
    if gadget.gain <= 0:
        return Fraction(ratio == 1)
    return 1 - gadget.slope(triplets_per_match) * (1 - ratio)


def _transfers(study: MatchingStudy, triplets_per_match: int) -> Iterator[CaseResult]:
    if not study.instance.is_3d2m:
        yield _NOT_3D2M
        return
    if not study.instance.triplets:
        yield not_applicable("the instance is empty")
        return
    for trial in study.trials:
        if not (report := check_matching(study.instance, trial.rounding.selected)):
            yield CaseResult(Verdict.REFUTED, f"not a matching: {report}", outcome=trial.outcome)
    yield from transfers(
        study, study.transfers, partial(_guarantee, study.settings.gadget, triplets_per_match)
    )


def _density(study: MatchingStudy, triplets_per_match: int) -> CaseResult:
    """Any matching that is large enough settles it; only a failure needs the optimum."""
    count, size = len(study.instance.triplets), study.matching.size
    if triplets_per_match * size < count:
        study.optimal(study.matching)
    wording = f"m is {{right}}, above {triplets_per_match}M* = {{left}}"
    return at_least(triplets_per_match * size, count, wording)


@claim(
    "lemma-2",
    "An outcome with ρ of the best revenue rounds to 9ρ − 8 of the maximum matching.",
    MatchingStudy,
    MATCHINGS,
    measure=partial(measure, pairs=lambda study: study.transfers),
)
def lemma_2(study: MatchingStudy) -> Iterator[CaseResult]:
    yield from _transfers(study, 4)


@claim("lemma-3", "In 3D-2-Matching, m ≤ 4M*.", MatchingStudy, MATCHINGS)
def lemma_3(study: MatchingStudy) -> Iterator[CaseResult]:
    yield _density(study, 4) if study.instance.is_3d2m else _NOT_3D2M


@claim(
    "theorem-1",
    "3D-2-Matching is NP-hard to approximate within 94/95 (Chlebík and Chlebíková 2006).",
    MatchingStudy,
    [K4],
    expected=Verdict.NOT_APPLICABLE,
    kind="assumption",
)
def theorem_1(study: MatchingStudy) -> Iterator[CaseResult]:
    yield not_applicable("an assumption, which no run can check")


def threshold(slope: Fraction) -> Fraction:
    """The revenue ratio ρ at which a matching ratio of 1 − slope × (1 − ρ) reaches 94/95.

    >>> threshold(Fraction(9))
    Fraction(854, 855)
    """
    return 1 - (1 - MATCHING_THRESHOLD) / slope


def _threshold(
    study: MatchingStudy, triplets_per_match: int, stated: Fraction
) -> Iterator[CaseResult]:
    """The paper's numbers must give the stated threshold.

    Other numbers give theirs by definition, so the cases are what that threshold rests on.
    """
    gadget = study.settings.gadget
    if gadget.gain <= 0:
        yield CaseResult(Verdict.REFUTED, "a matched good earns no more than an unmatched one")
    elif gadget == PAPER_GADGET:
        derived = threshold(gadget.slope(triplets_per_match))
        yield equal(derived, stated, "the gadget's numbers give {left}, not {right}")
    elif triplets_per_match == 3 and (outside := _outside_brooks(study)):
        yield from outside
    else:
        yield from formula.check(study)
        yield from _transfers(study, triplets_per_match)


def _tightness(
    study: MatchingStudy, triplets_per_match: int, stated: Fraction
) -> Iterator[CaseResult]:
    """Give up 1/95 of a maximum matching, and measure both ratios against solved optima."""
    gadget = study.settings.gadget
    if gadget.gain <= 0:
        yield not_applicable("the gadget gives no threshold")
        return
    if gadget != PAPER_GADGET:
        stated = threshold(gadget.slope(triplets_per_match))
    selected, best = study.optimal(study.matching).selected, study.optimal(study.rmfup).revenue
    kept = MATCHING_THRESHOLD * len(selected)
    if not selected or kept.denominator != 1:
        yield not_applicable("the maximum matching size is not a multiple of 95")
        return
    (lifted,) = study.feasible([gadget.lift(study.instance, selected[: int(kept)])])
    trial = study.trial(lifted)
    ratio = trial.outcome.revenue / best
    reached = Fraction(len(trial.rounding.selected), len(selected))
    exact = equal(ratio, stated, "the revenue ratio is {left}, not {right}", trial.outcome)
    yield replace(exact, point=(ratio, reached))
    yield equal(
        reached, MATCHING_THRESHOLD, "the matching ratio is {left}, not {right}", trial.outcome
    )


@claim(
    "theorem-2",
    "The gadget's numbers and m ≤ 4M* turn 94/95 into 854/855.",
    MatchingStudy,
    [K4],
    general=False,
)
def theorem_2(study: MatchingStudy) -> Iterator[CaseResult]:
    yield from _threshold(study, 4, Fraction(854, 855))


@claim(
    "theorem-2-tight",
    "On 95 K4s, an outcome with exactly 854/855 of the best revenue rounds to exactly 94/95.",
    MatchingStudy,
    [K4S],
    general=False,
)
def theorem_2_tight(study: MatchingStudy) -> Iterator[CaseResult]:
    yield from _tightness(study, 4, Fraction(854, 855))


def _outside_brooks(study: MatchingStudy) -> list[CaseResult]:
    """Why Brooks' theorem, which gives m ≤ 3M*, does not apply; empty if it does."""
    if not study.instance.is_3d2m:
        return [_NOT_3D2M]
    return [_HAS_K4] if k4_components(study.instance) else []


@claim(
    "stronger-lemma-3",
    "In 3D-2-Matching with no K4 component, m ≤ 3M*.",
    MatchingStudy,
    MATCHINGS,
)
def stronger_lemma_3(study: MatchingStudy) -> Iterator[CaseResult]:
    yield from _outside_brooks(study) or [_density(study, 3)]


@claim(
    "stronger-lemma-2",
    "With no K4 component, ρ of the best revenue rounds to 7ρ − 6 of the maximum matching.",
    MatchingStudy,
    MATCHINGS,
)
def stronger_lemma_2(study: MatchingStudy) -> Iterator[CaseResult]:
    yield from _outside_brooks(study) or _transfers(study, 3)


@claim(
    "stronger-theorem-2",
    "m ≤ 3M* turns 94/95 into 664/665, which 95 prisms meet with equality.",
    MatchingStudy,
    [PRISMS],
    general=False,
)
def stronger_theorem_2(study: MatchingStudy) -> Iterator[CaseResult]:
    yield from _threshold(study, 3, Fraction(664, 665))
    yield from _tightness(study, 3, Fraction(664, 665))
