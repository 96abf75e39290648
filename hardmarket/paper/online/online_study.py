"""An online market with its three solutions."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from exact.online import OnlineSolution, intermediate_solution
from exact.online.solver import compare_online
from hardmarket.paper.on_markets import OnMarkets
from instances.online import OnlineMarket
from instances.outcome import Outcome
from reductions.claims.study import remembered


class OnlineStudy(OnMarkets[OnlineMarket]):
    """Algorithm 1, the offline optimum, and the intermediate solution."""

    kind = OnlineMarket

    @cached_property
    @remembered
    def solution(self) -> OnlineSolution:
        """The run and the offline optimum, however far apart they are."""
        return compare_online(self.instance, self.settings.time_limit)

    @cached_property
    @remembered
    def intermediate(self) -> tuple[Outcome, ...]:
        """Definition 3, with ties broken as in the run."""
        return intermediate_solution(self.instance, self.solution, self.settings.time_limit)

    def summary(self) -> Mapping[str, Fraction | int | str]:
        return {
            "buyers": len(self.instance.market.buyers),
            "rounds": self.instance.rounds,
            "revenue": self.solution.revenue,
            "offline_revenue": self.solution.offline_revenue,
        }
