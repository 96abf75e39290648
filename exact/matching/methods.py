"""The matching methods by name, and the choice among them. Solver libraries load on first use."""

from exact.matching.problem import Packing, Selection
from exact.progress import Stage, Tracker

NAMES = ("auto", "maxsat")


def stages(method: str, certify: bool) -> list[Stage[Packing, Selection]]:
    """What to run, in order, for a method."""
    return [_maxsat]


def is_instant(packing: Packing) -> bool:
    """Whether any method settles the problem within a few milliseconds."""
    return len(packing.triplets) <= 24


def _maxsat(packing: Packing, tracker: Tracker[Selection]) -> None:
    from exact.matching.maxsat import solve_by_maxsat

    solve_by_maxsat(packing, tracker)
