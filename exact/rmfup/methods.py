"""The RMFUP methods by name, and the choice among them. Solver libraries load on first use.

The choice looks at sizes and at how a search is going, never at where a market came from.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import prod

from exact.progress import Incumbent, Plan, Proof, Stage, Tracker, race, scout
from exact.rmfup.enumeration import enumerate_prices, require_enumerable
from exact.rmfup.greedy import greedy_incumbent
from exact.rmfup.presolve import undominated_levels
from exact.rmfup.problem import Pricing, Problem
from exact.rmfup.steps import BetaStep
from instances.errors import InputError

NAMES = ("auto", "enumeration", "maxsat", "mip", "branch")

_ENUMERATION_WORK = 3000
"""Price combinations × bids up to which trying them all beats setting up a solver."""
_NODES_ALONE = 1500
"""Nodes after which branch and bound gets the MIP as a rival on the second core."""
_LARGE = 150
"""Goods above which a time limit is likely to strike, so that local search gets the second core."""
_MAX_OFFERS = 40_000_000
"""(good, level, buyer) triples up to which a search fits in a few gigabytes."""


def plan(
    method: str, problems: Sequence[Problem], certify: bool, timed: bool
) -> Plan[Problem, Pricing]:
    """What to run for a method; refuses one that cannot do what is asked."""
    if certify and method not in ("auto", "branch"):
        raise InputError(f"method {method} gives no certificate; use auto or branch")
    if method == "enumeration":
        for problem in problems:
            require_enumerable(problem)
        return Plan(greedy_incumbent, [enumerate_prices], _is_tiny)
    first: list[Stage[Problem, Pricing]] = [_first_outcome] if timed else []
    branch = partial(_branch, certify)
    if method == "maxsat":
        from exact.rmfup.maxsat import require_encodable

        for problem in problems:
            require_encodable(problem)
        return Plan(greedy_incumbent, [*first, _maxsat], lambda _: False)
    if method == "mip":
        return Plan(
            greedy_incumbent, [*first, _mip if timed else _stoppable_mip, branch], lambda _: False
        )
    if method == "branch":
        return Plan(greedy_incumbent, [*first, branch], _is_tiny)
    return Plan(_at_sight, [*first, partial(_auto, certify, timed)], _is_tiny)


def _is_tiny(problem: Problem) -> bool:
    return problem.choices(_ENUMERATION_WORK) * sum(map(len, problem.bids)) <= _ENUMERATION_WORK


def _fits(problem: Problem) -> bool:
    offers = sum(
        len(bids) * len(levels) for bids, levels in zip(problem.bids, problem.levels, strict=True)
    )
    return offers // 2 <= (_MAX_OFFERS if max(problem.budgets) < 2**28 else _MAX_OFFERS // 5)


def _at_sight(problem: Problem) -> Incumbent[Pricing]:
    """The greedy outcome; it is optimal if it takes all the money, or each good's own maximum."""
    start = greedy_incumbent(problem)
    if start.value < start.bound:
        return start
    beta = [int(start.value == sum(problem.budgets))] * len(problem.budgets)
    proof = [BetaStep("close", beta, 1)]
    return replace(start, proof=Proof.CERTIFICATE, evidence=proof, method="greedy")


def _auto(certify: bool, timed: bool, problem: Problem, tracker: Tracker[Pricing]) -> None:
    if not certify and len(problem.bids) <= 20:
        levels = undominated_levels(problem)
        if prod(map(len, levels)) * sum(map(len, problem.bids)) <= _ENUMERATION_WORK:
            enumerate_prices(problem, tracker, levels)
            return
    if timed and len(problem.bids) > _LARGE:
        race(problem, tracker, [partial(_auto, certify, False), _local_search])
        return
    from exact.rmfup.maxsat import needs_no_counting

    if needs_no_counting(problem):
        if not certify:
            _maxsat(problem, tracker)
            return
        scout(_maxsat, problem, tracker)
    if certify or not _fits(problem):
        _branch(certify, problem, tracker)
        return
    from exact.rmfup.branch import Search

    search = Search(problem, tracker)
    if not search.run(_NODES_ALONE):
        rival = partial(_mip, levels=search.surviving_levels())
        race(problem, tracker, [rival], lambda: search.run(50))


def _first_outcome(problem: Problem, tracker: Tracker[Pricing]) -> None:
    if len(problem.bids) > _LARGE or sum(map(len, problem.bids)) > 10_000:
        from exact.rmfup.first_outcome import start_from_fppe

        start_from_fppe(problem, tracker)


def _local_search(problem: Problem, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.local_search import improve_locally

    improve_locally(problem, tracker)


def _branch(certify: bool, problem: Problem, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.branch import Search

    if _fits(problem):
        Search(problem, tracker, certify).run()
    else:
        _first_outcome(problem, tracker)


def _maxsat(problem: Problem, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.maxsat import solve_by_maxsat

    solve_by_maxsat(problem, tracker)


def _stoppable_mip(problem: Problem, tracker: Tracker[Pricing]) -> None:
    """HiGHS ignores Ctrl-C, so a solve that may be long gets a process that can be killed."""
    if sum(map(len, problem.bids)) > 200:
        race(problem, tracker, [_mip])
    else:
        _mip(problem, tracker)


def _mip(
    problem: Problem, tracker: Tracker[Pricing], levels: list[list[int]] | None = None
) -> None:
    from exact.rmfup.mip import solve_by_mip

    if _fits(problem):
        solve_by_mip(problem, tracker, levels)
