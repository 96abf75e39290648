"""The reduction where the print differs from what is meant, and a step that it cannot spare."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from checkers.feasibility import check_feasible
from checkers.rounding import check_rounded
from hardmarket.paper.hardness.claims import MATCHING_THRESHOLD
from hardmarket.paper.hardness.matching_study import MatchingStudy
from hardmarket.paper.hardness.sources import K4
from hardmarket.settings import Settings
from instances.outcome import Outcome
from reductions.checks.bound import BoundReduction
from reductions.claims.claim import (
    CaseResult,
    Verdict,
    at_least,
    claim,
    equal,
    not_applicable,
    passes,
)
from reductions.paper.market import PAPER_GADGET, Gadget, element_name, good_name
from reductions.paper.rounding import PHASES, State, raise_prices, round_outcome, sell_weak_goods

_refuted_on_k4 = partial(claim, on=MatchingStudy, sources=[K4], expected=Verdict.REFUTED)


def _half_price_sales(study: MatchingStudy) -> list[Outcome]:
    """The first element of the first triplet buys half of that good at price 1/2."""
    return [
        Outcome({good_name(0): "1/2"}, {element_name((0, triplet[0])): {good_name(0): "1/2"}})
        for triplet in study.instance.triplets[:1]
    ]


@_refuted_on_k4(
    "misprint-algorithm-2-resets",
    "As printed: with every phase starting from the input again, Lemma 1 holds.",
)
def resets(study: MatchingStudy) -> Iterator[CaseResult]:
    for outcome in _half_price_sales(study):  # a reset discards all but the last phase
        rounded = round_outcome(study.instance, outcome, phases=PHASES[-1:]).outcome
        yield passes(check_rounded(PAPER_GADGET.sales(study.instance), outcome, rounded), outcome)


def _sell_without_clearing(state: State) -> State:
    sold = sell_weak_goods(state)
    buyers = {**state.payments, **sold.payments}
    both = {b: {**state.payments.get(b, {}), **sold.payments.get(b, {})} for b in buyers}
    return replace(sold, payments=both)


@_refuted_on_k4(
    "misprint-algorithm-2-clearing",
    "Without the paper's exclusive sale to the special buyer, phase II stays feasible.",
    kind="necessity",
)
def clearing(study: MatchingStudy) -> Iterator[CaseResult]:
    for outcome in _half_price_sales(study):
        phases = (raise_prices, _sell_without_clearing)
        rounded = round_outcome(study.instance, outcome, phases=phases).outcome
        yield passes(check_feasible(PAPER_GADGET.market(study.instance), rounded), rounded)


class _Figure2Study(MatchingStudy):
    @classmethod
    def resolved(cls, settings: Settings) -> BoundReduction:
        return super().resolved(Settings(gadget=Gadget(element_value="1/3")))


@_refuted_on_k4(
    "misprint-figure-2",
    "As printed: with Figure 2's element value of 1/3, RMFUP = (2m + M*)/3.",
    on=_Figure2Study,
)
def figure_2(study: MatchingStudy) -> Iterator[CaseResult]:
    best = study.optimal(study.rmfup)
    due = PAPER_GADGET.revenue(study.instance, study.optimal(study.matching).size)
    yield equal(best.revenue, due, "RMFUP is {left}, not {right}", best.outcome, not due)


@_refuted_on_k4(
    "misprint-theorem-2",
    "As the printed ρ < 854/855 would need: a revenue ratio below 854/855 rounds to 94/95.",
)
def theorem_2(study: MatchingStudy) -> Iterator[CaseResult]:
    matching = study.optimal(study.matching)
    best = study.optimal(study.best_rmfup(PAPER_GADGET.market(study.instance))).revenue
    outcome = PAPER_GADGET.lift(study.instance, matching.selected[1:])
    if outcome.revenue >= Fraction(854, 855) * best:
        yield not_applicable("one match less does not bring the revenue ratio below 854/855")
        return
    reached = Fraction(len(round_outcome(study.instance, outcome).selected), matching.size)
    wording = f"revenue ratio {outcome.revenue / best} rounds to {{left}}, below {{right}}"
    yield at_least(reached, MATCHING_THRESHOLD, wording, outcome)
