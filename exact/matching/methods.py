"""The matching methods by name, and the choice among them. Solver libraries load on first use.

`auto` uses `branch` if there are at most 500 triplets, and no element is in more than two. After
2,000 nodes, `maxsat` races it. Other instances get `maxsat` alone. With `--certificate`, `sat` then
proves the answer.

Under a time limit, a large matching instance gets a greedy matching and RC2's bound.
"""

from dataclasses import replace

from exact.matching.branch import Search
from exact.matching.packing import Packing, Selection, greedy_incumbent
from exact.scheduler import Incumbent, Plan, Proof, Tracker, race, scout
from instances.errors import InputError

NAMES = ("auto", "branch", "maxsat", "sat")

_BRANCH_SIZE = 500
"""Triplets up to which branching can end, if no element is in more than two."""
_NODES_ALONE = 2000
"""Nodes after which branching gets MaxSAT, whose bounds exploit structure, as a rival."""


def plan(method: str, certify: bool) -> Plan[Packing, Selection]:
    """What to run for a method; refuses one that cannot do what is asked."""
    if certify and method not in ("auto", "sat"):
        raise InputError(f"method {method} gives no certificate; use auto or sat")
    if method == "auto":
        return Plan(_at_sight, [_scout, _sat] if certify else [_auto], _is_tiny)
    return Plan(
        greedy_incumbent, [{"branch": _branch, "maxsat": _maxsat, "sat": _sat}[method]], _is_tiny
    )


def _is_tiny(packing: Packing) -> bool:
    return len(packing.triplets) <= 24


def _at_sight(packing: Packing) -> Incumbent[Selection]:
    """The greedy matching; it is maximum if it uses up one of the three sets."""
    start = greedy_incumbent(packing)
    if start.value < start.bound:
        return start
    return replace(start, proof=Proof.CERTIFICATE, evidence=["0"], method="greedy")


def _auto(packing: Packing, tracker: Tracker[Selection]) -> None:
    if len(packing.triplets) > _BRANCH_SIZE or max(map(len, packing.holders)) > 2:
        _maxsat(packing, tracker)
    elif not (search := Search(packing, tracker)).run(_NODES_ALONE):
        race(packing, tracker, [_maxsat], lambda: search.run(100))


def _scout(packing: Packing, tracker: Tracker[Selection]) -> None:
    """The other methods find the optimum sooner than the SAT solver that will prove it."""
    scout(_auto, packing, tracker)


def _branch(packing: Packing, tracker: Tracker[Selection]) -> None:
    Search(packing, tracker).run()


def _maxsat(packing: Packing, tracker: Tracker[Selection]) -> None:
    from exact.matching.maxsat import solve_by_maxsat

    solve_by_maxsat(packing, tracker)


def _sat(packing: Packing, tracker: Tracker[Selection]) -> None:
    from exact.matching.refutation import refute_larger

    refute_larger(packing, tracker)
