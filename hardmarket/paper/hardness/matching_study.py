"""A matching instance under the paper's reduction, with its outcomes rounded phase by phase."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from checkers.matching import check_matching
from checkers.report import Report
from checkers.rounding import Sale, check_rounded
from exact.matching.solve import MatchingSolution
from hardmarket.problems.base.interface import Solution, Value
from hardmarket.problems.matching import PROBLEM, as_solution, best_matching
from hardmarket.reduction_checks.reduction_study import ReductionStudy
from hardmarket.verification.settings import Settings
from hardmarket.verification.study import figure
from instances.matching import MatchingInstance
from instances.outcome import Outcome
from reductions.paper import paper_reduction
from reductions.paper_market import Gadget
from reductions.reduction import Reduction
from reductions.rounding import Choice, Phase, Rounding, largest_payment, round_feasible


@dataclass(frozen=True)
class Trial:
    """A feasible outcome, its rounding, and the checker's word on Lemma 1's properties."""

    outcome: Outcome
    rounding: Rounding
    properties: Report


class MatchingStudy(ReductionStudy):
    """The study of any reduction, with a look inside the way back. Nothing counts as planted."""

    instance: MatchingInstance

    @classmethod
    def reduction_of(cls, settings: Settings) -> Reduction:
        return _reduction(settings.gadget, tuple(settings.phases))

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
        """The sampled outcomes, some with random choices in phase III; and the hunted ones."""
        rng = self.rng("choices")
        choices: tuple[Choice, ...] = (largest_payment, lambda _, paid: rng.choice(list(paid)))
        sampled = [self.trial(outcome, rng.choice(choices)) for outcome in self.sampled]
        return sampled + [self.trial(outcome) for outcome in self.hunted]

    @property
    def transfers(self) -> list[tuple[Outcome, Value]]:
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

    def summary(self) -> Mapping[str, Fraction | int | str]:
        return {**super().summary(), "rmfup": figure(self.rmfup)}


@lru_cache(maxsize=4)
def _reduction(gadget: Gadget, phases: tuple[Phase, ...]) -> Reduction:
    """Its outcomes are known to be feasible, so the way back need not build the market again."""

    def extract(instance: MatchingInstance, outcome: Outcome) -> tuple[int, ...]:
        return round_feasible(instance, outcome, gadget, phases=phases).selected

    return replace(paper_reduction(gadget, phases=phases), extract=extract, problem=PROBLEM)
