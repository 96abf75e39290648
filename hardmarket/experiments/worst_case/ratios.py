"""The ratios that can be searched. Each side is an exact revenue that has passed its checker."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from checkers.feasibility import check_feasible
from exact.fppe import solve_fppe
from exact.online import offline_optimum, run_online
from exact.progress import Proof
from exact.rmfup.solve import solve_rmfup
from exact.rmvup import solve_rmvup
from hardmarket.reduction_checks.usercode import UserFault, call
from instances.errors import InputError, quoted
from instances.market import Market
from instances.online import OnlineMarket
from instances.outcome import Outcome

RATIOS = ("fppe/rmfup", "fppe/rmvup", "rmfup/rmvup", "online")

Algorithm = Callable[[Any], object]
"""Market → Outcome; or for the online ratio, an `OnlineAlgorithm`."""


@dataclass(frozen=True)
class Ratio:
    """One of RATIOS, perhaps with a user's algorithm in the place of FPPE."""

    name: str
    algorithm: Algorithm | None = None

    def __post_init__(self) -> None:
        if self.name not in RATIOS:
            raise InputError(f"ratio: {quoted(self.name)} is not one of {', '.join(RATIOS)}")
        if self.algorithm is not None and self.name == "rmfup/rmvup":
            raise InputError("an algorithm takes the place of FPPE, and rmfup/rmvup has none")

    @property
    def sides(self) -> tuple[str, str]:
        """What the revenue and the benchmark are called."""
        online = ("online FPPE", "offline RMVUP")
        top, bottom = online if self.name == "online" else self.name.upper().split("/")
        return top if self.algorithm is None else "the algorithm", bottom

    def revenues(
        self, market: Market | OnlineMarket, proved: bool = False
    ) -> tuple[Fraction, Fraction]:
        """The revenue and the benchmark. If `proved`, no solver's word is taken for RMFUP."""
        if isinstance(market, OnlineMarket):
            return self._online(market), offline_optimum(market).revenue
        if self.name == "rmfup/rmvup":
            return _rmfup(market, proved), solve_rmvup(market).revenue
        earned = self._priced(market)
        if self.name == "fppe/rmfup":
            return earned, _rmfup(market, proved)
        return earned, solve_rmvup(market).revenue

    def _priced(self, market: Market) -> Fraction:
        if self.algorithm is None:
            return solve_fppe(market).revenue
        outcome = call("the algorithm", self.algorithm, market)
        if not isinstance(outcome, Outcome):
            raise UserFault(f"the algorithm returned {quoted(outcome)}, not an Outcome")
        try:
            report = check_feasible(market, outcome)
        except InputError as error:
            raise UserFault(f"the algorithm's answer: {error}") from None
        if not report:
            raise UserFault(f"the algorithm's answer: not feasible: {report}")
        return outcome.revenue

    def _online(self, market: OnlineMarket) -> Fraction:
        if self.algorithm is None:
            return run_online(market).revenue
        guarded: Callable[[Any], Any] = partial(call, "the algorithm", self.algorithm)
        try:
            return run_online(market, guarded).revenue
        except InputError as error:  # the referee refused an answer
            raise UserFault(str(error)) from None


def _rmfup(market: Market, proved: bool) -> Fraction:
    solution = solve_rmfup(market, certify=proved)
    if proved and solution.proof is Proof.SOLVER:
        solution = solve_rmfup(market, "enumeration")
    return solution.revenue
