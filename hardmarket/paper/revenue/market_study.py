"""A market with its three revenues."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cached_property

from exact.errors import Undecided
from exact.fppe import solve_fppe
from exact.rmfup.solve import RmfupSolution
from exact.rmvup import RmvupSolution, solve_rmvup
from hardmarket.paper.on_markets import OnMarkets
from instances.market import Market
from instances.numbers import total
from instances.outcome import Outcome, VariableOutcome
from reductions.claims.study import figure, remembered
from reductions.problems.rmfup import best_outcome


def spending(outcome: Outcome | VariableOutcome, buyer: str) -> Fraction:
    """All that one buyer pays."""
    return total(outcome.payments.get(buyer, {}).values())


class MarketStudy(OnMarkets[Market]):
    """The three revenues come from solvers that share no model."""

    kind = Market

    @cached_property
    @remembered
    def fppe(self) -> Outcome:
        """The equilibrium."""
        return solve_fppe(self.instance, self.settings.time_limit)

    @cached_property
    def rmfup(self) -> RmfupSolution:
        """The best outcome found with fixed unit prices."""
        return best_outcome(self.instance, self.settings.time_limit)

    @cached_property
    @remembered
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
