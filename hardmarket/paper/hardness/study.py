"""A matching instance, its market, both optima, and outcomes to round."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from checkers.feasibility import check_feasible
from checkers.report import Report
from checkers.rounding import Sale, check_rounded
from exact.errors import insist
from exact.matching.solve import MatchingSolution
from exact.rmfup.solve import RmfupSolution
from hardmarket.verification.study import Study, figure
from instances.generators.outcomes import random_outcome, resell
from instances.market import Market
from instances.matching import MatchingInstance
from instances.outcome import Outcome
from instances.rng import Rng
from reductions.rounding import Choice, Rounding, largest_payment, round_feasible


@dataclass(frozen=True)
class Trial:
    """A feasible outcome, its rounding, and the checker's word on Lemma 1's properties."""

    outcome: Outcome
    rounding: Rounding
    properties: Report


class MatchingStudy(Study[MatchingInstance]):
    """The two optima come from solvers that share no model: one sees triplets, one a market."""

    kind = MatchingInstance

    @cached_property
    def market(self) -> Market:
        """The instance's market under the gadget being tested."""
        return self.settings.gadget.market(self.instance)

    @cached_property
    def matching(self) -> MatchingSolution:
        """The best matching found."""
        return self.best_matching(self.instance)

    @cached_property
    def rmfup(self) -> RmfupSolution:
        """The best outcome found."""
        return self.best_rmfup(self.market)

    @cached_property
    def sales(self) -> list[tuple[str, Sale, Sale]]:
        """The two ways to sell each good."""
        return list(self.settings.gadget.sales(self.instance))

    @cached_property
    def trials(self) -> list[Trial]:
        """Arbitrary and near-optimal outcomes, rounded with fixed and random phase III choices."""
        rng = self.rng("outcomes")
        choices: tuple[Choice, ...] = (largest_payment, lambda _, paid: rng.choice(list(paid)))
        return [self.trial(outcome, rng.choice(choices)) for outcome in self._outcomes(rng)]

    @property
    def transfers(self) -> list[tuple[Outcome, int]]:
        """Each trial's outcome, with the number of triplets that it rounds to."""
        return [(trial.outcome, len(trial.rounding.selected)) for trial in self.trials]

    def trial(self, outcome: Outcome, choose: Choice = largest_payment) -> Trial:
        """Round one feasible outcome."""
        insist(check_feasible(self.market, outcome), "a generated outcome")
        settings = self.settings
        rounding = round_feasible(self.instance, outcome, settings.gadget, choose, settings.phases)
        return Trial(outcome, rounding, check_rounded(self.sales, outcome, rounding.outcome))

    def summary(self) -> Mapping[str, Fraction | int | str]:
        return {
            "triplets": len(self.instance.triplets),
            "matching": figure(self.matching),
            "rmfup": figure(self.rmfup),
        }

    def _outcomes(self, rng: Rng) -> Iterator[Outcome]:
        market, best = self.market, self.rmfup.outcome
        yield best
        size = len(market.goods)
        rounds = max(1, min(6, 100 // max(1, size))) * (4 if self.settings.thorough else 1)
        for _ in range(rounds if size else 0):
            fewer = rng.shuffled(self.matching.selected)[rng.between(0, 2) :]
            lifted = self.settings.gadget.lift(self.instance, fewer)
            yield lifted
            yield random_outcome(market, rng)
            for near in (best, lifted):
                goods = rng.shuffled(market.goods)[: rng.between(1, 1 + size // 10)]
                yield resell(market, near, goods, rng)
