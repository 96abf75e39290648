"""The ratios that can be searched. Each side is exact, and each outcome has passed its checker."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from checkers.feasibility import check_feasible
from exact.fppe import solve_fppe
from exact.online import offline_optimum, run_online
from exact.rmfup.approximate import GUARANTEE, approximate_rmfup, round_alone
from exact.rmfup.complete import complete_prices
from exact.rmfup.solve import solve_rmfup
from exact.rmvup import solve_rmvup
from exact.scheduler import Proof
from instances.errors import InputError, quoted
from instances.market import Market
from instances.online import OnlineMarket
from instances.outcome import Outcome
from reductions.usercode.calling import UserFault, call

RATIOS = (
    "fppe/rmfup",
    "fppe/rmvup",
    "rmfup/rmvup",
    "approximate/rmfup",
    "rounding/relaxation",
    "algorithm/rmfup",
    "algorithm/rmvup",
    "online",
)

Algorithm = Callable[[Any], object]
"""Market → Outcome, or prices alone; or for the online ratio, an `OnlineAlgorithm`."""


@dataclass(frozen=True)
class Ratio:
    """One of RATIOS. A user's algorithm can also take the place of FPPE."""

    name: str
    algorithm: Algorithm | None = None

    def __post_init__(self) -> None:
        if self.name not in RATIOS:
            raise InputError(f"ratio: {quoted(self.name)} is not one of {', '.join(RATIOS)}")
        if self.algorithm is None and self.name.startswith("algorithm/"):
            raise InputError(f"{self.name} needs an algorithm: --algorithm FILE.py:NAME")
        if self.algorithm is not None and self.name == "rounding/relaxation":
            raise InputError(f"{self.name} takes no algorithm; use algorithm/rmfup")
        if self.algorithm is not None and self.name.startswith(("rmfup/", "approximate/")):
            raise InputError(
                f"an algorithm takes the place of FPPE, and {self.name} has none; "
                f"use algorithm/{self.name.partition('/')[2]}"
            )

    @property
    def guarantee(self) -> Fraction | None:
        """What the ratio is proved never to fall below; nothing, for a user's algorithm."""
        if self.algorithm is not None:
            return None
        return (
            GUARANTEE
            if self.name in ("approximate/rmfup", "rounding/relaxation")
            else Fraction(1, 2)
        )

    @property
    def sides(self) -> tuple[str, str]:
        """What the revenue and the benchmark are called."""
        if self.name == "rounding/relaxation":
            return "the better rounding", "the relaxation"
        online = ("online FPPE", "offline RMVUP")
        top, bottom = online if self.name == "online" else self.name.upper().split("/")
        top = "the approximation" if top == "APPROXIMATE" else top
        return top if self.algorithm is None else "the algorithm", bottom

    def revenues(
        self, market: Market | OnlineMarket, proved: bool = False
    ) -> tuple[Fraction, Fraction]:
        """The revenue and the benchmark. If `proved`, no solver's word is taken for RMFUP."""
        if isinstance(market, OnlineMarket):
            return self._online(market), offline_optimum(market).revenue
        if self.name == "rounding/relaxation":
            rounded = round_alone(market)
            return rounded.revenue, rounded.takings
        top, bottom = self.name.split("/")
        if self.algorithm is not None:
            earned = _run(self.algorithm, market).revenue
        elif top == "rmfup":
            earned = _rmfup(market, proved)
        else:
            earned = (solve_fppe(market) if top == "fppe" else approximate_rmfup(market)).revenue
        return earned, _rmfup(market, proved) if bottom == "rmfup" else solve_rmvup(market).revenue

    def _online(self, market: OnlineMarket) -> Fraction:
        if self.algorithm is None:
            return run_online(market).revenue
        guarded: Callable[[Any], Any] = partial(call, "the algorithm", self.algorithm)
        try:
            return run_online(market, guarded).revenue
        except InputError as error:  # the referee refused an answer
            raise UserFault(str(error)) from None


def _run(algorithm: Algorithm, market: Market) -> Outcome:
    answer = call("the algorithm", algorithm, market)
    if isinstance(answer, str) or not isinstance(answer, Outcome | Iterable):
        raise UserFault(f"the algorithm returned {quoted(answer)}, not an Outcome or prices")
    try:
        if not isinstance(answer, Outcome):
            return complete_prices(market, answer)
        report = check_feasible(market, answer)
    except InputError as error:
        raise UserFault(f"the algorithm's answer: {error}") from None
    if not report:
        raise UserFault(f"the algorithm's answer: not feasible: {report}")
    return answer


def _rmfup(market: Market, proved: bool) -> Fraction:
    solution = solve_rmfup(market, certify=proved)
    if proved and solution.proof is Proof.SOLVER:
        solution = solve_rmfup(market, "enumeration")
    return solution.revenue
