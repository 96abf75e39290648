"""Solve in floats, polish, round to decimals, and return only what the checkers accept."""

from collections.abc import Callable, Iterator
from contextlib import closing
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
from exact.progress import require_method
from exact.worker import Publish, deadline_after, run_until
from instances.concave import ConcaveMarket
from instances.market import Market
from instances.numbers import ZERO, decimal_text
from instances.outcome import Outcome, VariableOutcome

METHODS = ("auto", "clarabel", "interior")

T = TypeVar("T")


def solve_concave(
    market: ConcaveMarket | Market, time_limit: float | None = None, *, method: str = "auto"
) -> ConcaveSolution:
    """The Eisenberg–Gale outcome, RMVUP and ρ. Both answers have passed their checkers at 10⁻⁹.

    `clarabel` polishes Clarabel's solutions, `interior` runs the polishing from a cold start, and
    `auto` tries them in that order. Where several prices clear a good, it gets the lowest. Raises
    Undecided if that accuracy is not reached, or after `time_limit` seconds.

    >>> from instances.examples import example_1
    >>> solution = solve_concave(example_1())
    >>> solution.revenue, round(float(solution.rmvup.bound), 9)
    (Fraction(6, 1), 7.6)
    """
    require_method(method, METHODS)
    market, deadline = ConcaveMarket.of(market), deadline_after(time_limit)
    if deadline is None:
        return _solve(market, method)
    with closing(run_until(deadline, [partial(_publish, market, method)])) as solutions:
        solution: ConcaveSolution | None = next(solutions, None)
    if solution is None:
        raise Undecided("the concave programs were not solved within the time limit")
    return solution


def _publish(market: ConcaveMarket, method: str, publish: Publish) -> None:
    publish(_solve(market, method))


def _solve(market: ConcaveMarket, method: str) -> ConcaveSolution:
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
