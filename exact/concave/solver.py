"""The way in, with its time limit. The numerical libraries load on first use.

`--method clarabel` solves both programs with Clarabel, then polishes by Newton's method. `interior`
runs Newton's method from a cold start. The default tries them in that order.
"""

from contextlib import closing
from functools import partial

from exact.child import Publish
from exact.concave.solution import ConcaveSolution
from exact.deadlines import deadline_after, run_until
from exact.errors import Undecided
from exact.scheduler import require_method
from instances.concave import ConcaveMarket
from instances.market import Market

METHODS = ("auto", "clarabel", "interior")


def solve_concave(
    market: ConcaveMarket | Market, time_limit: float | None = None, *, method: str = "auto"
) -> ConcaveSolution:
    """The Eisenberg–Gale outcome, RMVUP and ρ, as a `ConcaveSolution` that is checked to 10⁻⁹.

    It solves two convex programs. The `method` clarabel polishes Clarabel's solutions, interior
    runs the polishing from a cold start, and auto tries them in that order. Where several prices
    clear a good, it gets the lowest. Raises Undecided if that accuracy is not reached, or after
    `time_limit` seconds.

    >>> import hardmarket as hm
    >>> solution = hm.solve_concave(hm.example_1())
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
    from exact.concave.attempts import checked_solution

    return checked_solution(market, method)
