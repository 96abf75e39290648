"""The RMFUP methods by name, and the choice among them. Solver libraries load on first use."""

from collections.abc import Callable, Sequence

from exact.progress import Stage, Tracker
from exact.rmfup.enumeration import enumerate_prices, require_enumerable
from exact.rmfup.problem import Pricing, Problem

NAMES = ("auto", "enumeration", "maxsat", "mip")


def stages(
    method: str, problems: Sequence[Problem], certify: bool
) -> list[Stage[Problem, Pricing]]:
    """What to run, in order, for a method; refuses a method that these problems are too big for."""
    if method == "enumeration":
        for problem in problems:
            require_enumerable(problem)
        return [enumerate_prices]
    if method == "maxsat":
        from exact.rmfup.coins import require_encodable

        for problem in problems:
            require_encodable(problem)
        return [_coins]
    return [_mip, enumerate_prices] if method == "mip" else [_auto, enumerate_prices]


def instant(method: str) -> Callable[[Problem], bool]:
    """Whether the method settles a problem within a few milliseconds."""
    return lambda problem: method in ("auto", "enumeration") and _is_tiny(problem)


def _is_tiny(problem: Problem) -> bool:
    return problem.choices(5000) * sum(map(len, problem.bids)) <= 5000


def _auto(problem: Problem, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.coins import encoding_size

    if _is_tiny(problem):
        enumerate_prices(problem, tracker)
    elif encoding_size(problem) <= 60 * len(problem.bids):
        _coins(problem, tracker)
    else:
        _mip(problem, tracker)


def _coins(problem: Problem, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.coins import solve_by_coins

    solve_by_coins(problem, tracker)


def _mip(problem: Problem, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.mip import solve_by_mip

    solve_by_mip(problem, tracker)
