"""A matching instance under the paper's reduction, with its outcomes rounded phase by phase.

The paper's rounding gets optimal outcomes, the outcomes that stand for matchings, small changes to
these, and arbitrary feasible ones. Where its phase III has a choice, it takes the largest payment,
or chooses at random.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import Any, cast

from checkers.feasibility import check_feasible
from checkers.matching import check_matching
from checkers.report import Report
from checkers.rounding import Sale, check_rounded
from exact.errors import insist
from exact.matching.solve import MatchingSolution
from exact.rmfup.solve import RmfupSolution
from hardmarket.settings import Settings
from instances.jsontext import Document
from instances.market import Market
from instances.matching import MatchingInstance
from instances.outcome import Outcome
from reductions.checks.bound import BoundReduction
from reductions.checks.reduction_study import ReductionStudy
from reductions.claims.study import figure
from reductions.paper.market import Gadget
from reductions.paper.reduction import paper_reduction
from reductions.paper.rounding import Choice, Rounding, largest_payment, round_feasible, selection
from reductions.problems import rmfup
from reductions.problems.base.solution import Solution, Value
from reductions.problems.matching import PROBLEM, as_solution, best_matching

_TRACED = 50


@dataclass(frozen=True)
class Trial:
    """A feasible outcome, its rounding, and the checker's word on Lemma 1's properties."""

    outcome: Outcome
    rounding: Rounding
    properties: Report


class MatchingStudy(ReductionStudy):
    """The study of any reduction, with a look inside the way back. Nothing counts as planted."""

    instance: MatchingInstance
    settings: Settings

    @classmethod
    def resolved(cls, settings: Settings) -> BoundReduction:
        return papers_reduction(settings.gadget, tuple(settings.phases))

    @property
    def market(self) -> Market:
        """The instance's market."""
        return cast(Market, self.image.instance)

    def best_rmfup(self, market: Market) -> RmfupSolution:
        """Solve within the time limit."""
        return rmfup.best_outcome(market, self.settings.time_limit)

    @cached_property
    def rmfup(self) -> RmfupSolution:
        """The best outcome found."""
        return self.best_rmfup(self.market)

    @cached_property
    def image_best(self) -> Solution[Any]:
        return rmfup.as_solution(self.rmfup)

    def feasible(self, outcomes: list[Outcome]) -> list[Outcome]:
        """The same outcomes, which were made to be feasible, once the checker agrees."""
        for outcome in outcomes:
            insist(check_feasible(self.market, outcome), "a generated outcome")
        return outcomes

    @cached_property
    def feasibility(self) -> Callable[[Outcome], Report]:
        """The checker, with a memory: many outcomes round to the same one."""
        return lru_cache(maxsize=64)(partial(check_feasible, self.market))

    @cached_property
    def planted(self) -> list[Any]:
        return []

    @cached_property
    def matching(self) -> MatchingSolution:
        """The best matching found."""
        return best_matching(self.instance, self.settings.time_limit)

    @cached_property
    def best(self) -> Solution[Any]:
        return as_solution(self.matching)

    @cached_property
    def sales(self) -> list[tuple[str, Sale, Sale]]:
        """The two ways to sell each good."""
        return list(self.settings.gadget.sales(self.instance))

    @cached_property
    def trials(self) -> list[Trial]:
        """The sampled outcomes, some with random choices in phase III; and traced ones.

        Of many traced ones, the first are kept, and the one that earns most for each size. Where
        little effort is asked for, the samples are all.
        """
        rng, samples = self.rng("choices"), self.way_back.samples
        choices: tuple[Choice, ...] = (largest_payment, lambda _, paid: rng.choice(list(paid)))
        tried, drawn = self.way_back.tried if self.effort > 2 else [], set(samples)
        traced = [pair for pair in tried if pair[0] not in drawn]
        richest = {it.value: given for given, it in sorted(traced, key=lambda it: it[0].revenue)}
        kept = dict.fromkeys([*(given for given, _ in traced[:_TRACED]), *richest.values()])
        sampled = [self.trial(outcome, rng.choice(choices)) for outcome in samples]
        return sampled + [self.trial(outcome) for outcome in kept]

    @property
    def transfers(self) -> list[tuple[Outcome, Value]]:
        """The outcomes that round to a matching, each with its size."""
        return [
            (trial.outcome, len(trial.rounding.selected))
            for trial in self.trials
            if check_matching(self.instance, trial.rounding.selected)
        ]

    def trial(self, outcome: Outcome, choose: Choice = largest_payment) -> Trial:
        """Round one feasible outcome."""
        settings = self.settings
        rounding = round_feasible(self.instance, outcome, settings.gadget, choose, settings.phases)
        return Trial(outcome, rounding, check_rounded(self.sales, outcome, rounding.outcome))

    def evidence(self, witness: Any) -> Document:
        """A claim about the matching alone needs no market beside it."""
        return {} if witness is None else super().evidence(witness)

    def summary(self) -> Mapping[str, Fraction | int | str]:
        return {**super().summary(), "rmfup": figure(self.rmfup)}


@lru_cache(maxsize=4)
def papers_reduction(gadget: Gadget, phases: tuple[Any, ...]) -> BoundReduction:
    """Its outcomes are known to be feasible, so the way back need not build the market again."""

    def extract(instance: MatchingInstance, outcome: Outcome) -> tuple[int, ...]:
        return selection(instance, outcome, gadget, phases=phases)

    reduction = paper_reduction(gadget, phases=phases)
    return BoundReduction.of(replace(reduction, extract=extract, problem=PROBLEM))
