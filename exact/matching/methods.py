"""The matching methods by name, and the choice among them. Solver libraries load on first use."""

from exact.matching.problem import Packing, Selection
from exact.progress import Plan, Tracker, scout
from instances.errors import InputError

NAMES = ("auto", "maxsat", "sat")


def plan(method: str, certify: bool) -> Plan[Packing, Selection]:
    """What to run for a method; refuses one that cannot do what is asked."""
    if certify and method == "maxsat":
        raise InputError("method maxsat gives no certificate; use auto or sat")
    if method == "sat":
        return Plan([_sat], _is_tiny)
    return Plan([_scout, _sat] if certify else [_maxsat], _is_tiny)


def _is_tiny(packing: Packing) -> bool:
    return len(packing.triplets) <= 24


def _maxsat(packing: Packing, tracker: Tracker[Selection]) -> None:
    from exact.matching.maxsat import solve_by_maxsat

    solve_by_maxsat(packing, tracker)


def _scout(packing: Packing, tracker: Tracker[Selection]) -> None:
    """MaxSAT finds the optimum sooner than the SAT solver that will prove it."""
    if not _is_tiny(packing):
        scout(_maxsat, packing, tracker)


def _sat(packing: Packing, tracker: Tracker[Selection]) -> None:
    from exact.matching.refutation import refute_larger

    refute_larger(packing, tracker)
