"""Solve in floats, polish, round to decimals, and return only what the checkers accept."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from checkers.concave import check_concave, check_concave_rmvup
from checkers.concave_bounds import equilibrium_bounds
from checkers.concave_values import rho_of
from checkers.report import Report
from exact.concave.pieces import Pieces, Point
from exact.concave.polish import polished
from exact.concave.rationals import equilibrium_at, idle_multipliers, rmvup_at
from exact.concave.solution import ConcaveRmvup, ConcaveSolution
from exact.errors import Undecided
from instances.concave import ConcaveMarket
from instances.numbers import ZERO, decimal_text
from instances.outcome import Outcome, VariableOutcome

T = TypeVar("T")


def checked_solution(market: ConcaveMarket, method: str) -> ConcaveSolution:
    """Try the method's attempts in turn; Undecided if none is accurate enough."""
    outcomes: Iterator[Outcome]
    optima: Iterator[ConcaveRmvup]
    if any(buyer.budget and buyer.values for buyer in market.buyers):
        pieces = Pieces(market)
        outcomes = (equilibrium_at(market, pieces, it) for it in _points(pieces, method, False))
        optima = (rmvup_at(market, pieces, it) for it in _points(pieces, method, True))
    else:
        idle = idle_multipliers(market)
        outcomes = iter([Outcome(dict.fromkeys(market.goods, ZERO), {}, idle)])
        optima = iter([ConcaveRmvup(VariableOutcome({}, {}), ZERO, idle, {})])
    outcome, report = _first(outcomes, partial(check_concave, market), "the Eisenberg–Gale program")
    rmvup, gap = _first(
        optima,
        lambda it: check_concave_rmvup(market, it.outcome, it.bound, it.multipliers, it.prices),
        "RMVUP",
    )
    bounds = equilibrium_bounds(market, outcome)
    residual = max(report.residual, gap.residual)
    return ConcaveSolution(
        outcome, residual, bounds.revenue, bounds.liquid_welfare, rmvup, rho_of(market)
    )


def _points(pieces: Pieces, method: str, rmvup: bool) -> Iterator[Point]:
    if method != "interior":
        from exact.concave.conic import conic_point

        if (start := conic_point(pieces, rmvup=rmvup)) is not None:
            yield from filter(None, [polished(pieces, start, rmvup=rmvup)])
    if method != "clarabel":
        yield from filter(None, [polished(pieces, None, rmvup=rmvup)])


def _first(answers: Iterator[T], check: Callable[[T], Report], what: str) -> tuple[T, Report]:
    """The first answer that passes its check."""
    residuals = []
    for answer in answers:
        if report := check(answer):
            return answer, report
        residuals.append(report.residual)
    best = f": the least residual was {decimal_text(min(residuals), 3)}" if residuals else ""
    raise Undecided(f"{what} was not solved accurately enough{best}")
