"""A market with its three revenues, and an online market with its three solutions."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from exact.errors import Undecided
from exact.fppe import solve_fppe
from exact.online import OnlineSolution, intermediate_solution, solve_online
from exact.rmfup.solve import RmfupSolution
from exact.rmvup import RmvupSolution, solve_rmvup
from hardmarket.claims.study import Study, figure
from instances.market import Market
from instances.numbers import total
from instances.online import OnlineMarket
from instances.outcome import Outcome, VariableOutcome

T = TypeVar("T")


def _solved(solve: Callable[[Any], T]) -> Callable[[Any], T]:
    """Remember a time-out, which `cached_property` would make each claim wait for again."""
    key = f"_{solve.__name__}_undecided"

    def attempt(study: Any) -> T:
        if key not in vars(study):
            try:
                return solve(study)
            except Undecided as error:
                vars(study)[key] = str(error)
        raise Undecided(vars(study)[key])

    return attempt


def spending(outcome: Outcome | VariableOutcome, buyer: str) -> Fraction:
    """All that one buyer pays."""
    return total(outcome.payments.get(buyer, {}).values())


class MarketStudy(Study[Market]):
    """The three revenues come from solvers that share no model."""

    kind = Market

    @cached_property
    @_solved
    def fppe(self) -> Outcome:
        """The equilibrium."""
        return solve_fppe(self.instance, self.settings.time_limit)

    @cached_property
    def rmfup(self) -> RmfupSolution:
        """The best outcome found with fixed unit prices."""
        return self.best_rmfup(self.instance)

    @cached_property
    @_solved
    def rmvup(self) -> RmvupSolution:
        """The optimum with variable unit prices."""
        return solve_rmvup(self.instance, self.settings.time_limit)

    def summary(self) -> Mapping[str, Fraction | int | str]:
        return {
            "buyers": len(self.instance.buyers),
            "goods": len(self.instance.goods),
            "fppe": _or_undecided(lambda: self.fppe.revenue),
            "rmfup": figure(self.rmfup),
            "rmvup": _or_undecided(lambda: self.rmvup.revenue),
        }


def _or_undecided(revenue: Callable[[], Fraction]) -> Fraction | str:
    try:
        return revenue()
    except Undecided:
        return "undecided"


class OnlineStudy(Study[OnlineMarket]):
    """Algorithm 1, the offline optimum, and the intermediate solution."""

    kind = OnlineMarket

    @cached_property
    @_solved
    def solution(self) -> OnlineSolution:
        """The run and the offline optimum."""
        return solve_online(self.instance, self.settings.time_limit)

    @cached_property
    @_solved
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
