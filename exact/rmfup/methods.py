"""The RMFUP methods by name, and the choice among them. Solver libraries load on first use.

The choice looks at sizes and at how a search is going, never at where a market came from.

`auto` uses the first of these that applies:

1. The greedy outcome is taken if it already earns as much as its upper bound.
2. Enumeration is used if few combinations remain, once levels that cannot help are dropped.
3. MaxSAT is used if its clauses need not add up payments. That takes two things: each buyer for
   whose money several goods compete has only one unit, and a higher price gains only if every buyer
   who accepts it pays. The paper's markets are of this kind.
4. If the market has the form of a cover market, and the linear program leaves most prices open,
   MaxSAT races an exhaustive Russian doll search (`dolls`). Above 128 variables it races branch and
   bound instead.
5. Otherwise branch and bound starts. After 30 nodes the MIP races it, starting from its best
   outcome.
"""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from math import prod
from operator import mul
from typing import TYPE_CHECKING

from exact.rmfup.cover import Cover, as_cover
from exact.rmfup.enumeration import enumerate_prices, require_enumerable
from exact.rmfup.greedy import greedy_incumbent
from exact.rmfup.heuristics import improve, relax
from exact.rmfup.integer_market import IntegerMarket, Pricing
from exact.rmfup.presolve import undominated_levels
from exact.rmfup.steps import BetaStep
from exact.rmfup.walk import accept
from exact.scheduler import Incumbent, Plan, Proof, Stage, Tracker, race, scout
from instances.errors import InputError

if TYPE_CHECKING:
    from exact.rmfup.branch import Search

NAMES = ("auto", "enumeration", "maxsat", "mip", "branch")

_ENUMERATION_WORK = 3000
"""Price combinations × bids up to which trying them all beats setting up a solver."""
_NODES_ALONE = 30
"""Nodes after which branch and bound gets the MIP as a rival on the second core."""
_DOLL_TURNS_ALONE = 2000
"""Batches after which the doll search gets MaxSAT as its rival."""
_LARGE = {True: (150, 100_000), False: (400, 1_000_000)}
"""Goods and offers above which heuristics get their own core, with a time limit and without."""
_MAX_OFFERS = 40_000_000
"""Offers, which are (good, level, buyer) triples, up to which a search fits in a few gigabytes.
It is a fifth of that if a budget is too large for machine integers."""


def plan(
    method: str, problems: Sequence[IntegerMarket], certify: bool, timed: bool
) -> Plan[IntegerMarket, Pricing]:
    """What to run for a method; refuses one that cannot do what is asked."""
    if certify and method not in ("auto", "branch"):
        raise InputError(f"method {method} gives no certificate; use auto or branch")
    if method == "enumeration":
        for problem in problems:
            require_enumerable(problem)
        return Plan(greedy_incumbent, [enumerate_prices], _is_tiny)
    first: list[Stage[IntegerMarket, Pricing]] = [_warm_up] if timed else []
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
    if sum(not _is_tiny(problem) for problem in problems) < 2:  # none waits for another
        first = []
    return Plan(_at_sight, [*first, partial(_auto, certify, timed)], _is_tiny)


def _is_tiny(problem: IntegerMarket) -> bool:
    return problem.choices(_ENUMERATION_WORK) * sum(map(len, problem.bids)) <= _ENUMERATION_WORK


def _offers(problem: IntegerMarket) -> int:
    return sum(map(mul, map(len, problem.bids), map(len, problem.levels))) // 2


def _fits(problem: IntegerMarket) -> bool:
    return _offers(problem) <= (_MAX_OFFERS if max(problem.budgets) < 2**28 else _MAX_OFFERS // 5)


def _at_sight(problem: IntegerMarket) -> Incumbent[Pricing]:
    """The greedy outcome; it is optimal if it takes all the money, or each good's own maximum."""
    start = greedy_incumbent(problem)
    if start.value < start.bound:
        return start
    beta = [int(start.value == sum(problem.budgets))] * len(problem.budgets)
    proof = [BetaStep("close", beta, 1)]
    return replace(start, proof=Proof.CERTIFICATE, evidence=proof, method="greedy")


def _auto(certify: bool, timed: bool, problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    if not certify and len(problem.bids) <= 20:
        levels = undominated_levels(problem)
        if prod(map(len, levels)) * sum(map(len, problem.bids)) <= _ENUMERATION_WORK:
            enumerate_prices(problem, tracker, levels)
            return
    goods, offers = _LARGE[timed]
    if not _fits(problem) and not timed:
        _warm_up(problem, tracker)
    elif (len(problem.bids) > goods and not _is_tiny(problem)) or _offers(problem) > offers:
        turn = partial(
            _heuristic_turn, certify, improve(problem, tracker, phases=4), problem, tracker
        )
        race(problem, tracker, [partial(_search_large, certify)], turn)
    else:
        _search(certify, problem, tracker)


def _heuristic_turn(
    certify: bool, turns: Iterator[None], problem: IntegerMarket, tracker: Tracker[Pricing]
) -> None:
    """The rival never hears of an outcome that meets its bound, which may be RC2's."""
    if not certify and tracker.incumbent.value == tracker.incumbent.bound:
        accept("annealing", problem, tracker)
    else:
        next(turns, None)


def _search_large(certify: bool, problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    """With many levels a linear program is slow to give its first bound."""
    if not _fits(problem) or _offers(problem) > 8 * sum(map(len, problem.bids)):
        relax(problem, tracker)
    if tracker.incumbent.proof is None and _fits(problem):
        _search(certify, problem, tracker)


def _search(certify: bool, problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.maxsat import needs_no_counting

    if needs_no_counting(problem):
        if not certify:
            _maxsat(problem, tracker)
            return
        scout(_maxsat, problem, tracker)
    from exact.rmfup.branch import Search

    search = Search(problem, tracker, certify)
    if search.run(1):
        return
    if not certify and 2 * search.mixed > len(problem.bids) and (cover := as_cover(problem)):
        _search_cover(problem, cover, tracker, search)
    elif search.run(_NODES_ALONE):
        return
    elif certify:
        _warm_up(problem, tracker)
        search.run()
    else:
        kept = zip(search.surviving_levels(), undominated_levels(problem), strict=True)
        rival = partial(_mip, levels=[[it for it in one if it in other] for one, other in kept])
        race(problem, tracker, [rival], _sharing(_turns(search), improve(problem, tracker)))


def _search_cover(
    problem: IntegerMarket, cover: Cover, tracker: Tracker[Pricing], search: "Search"
) -> None:
    """For a cover market on which the linear program has decided little."""
    from exact.rmfup.dolls import search_dolls, suits_dolls

    turns = _turns(search)
    if suits_dolls(cover):
        turns = search_dolls(problem, cover, tracker)
        deque(islice(turns, _DOLL_TURNS_ALONE), 0)
    if tracker.incumbent.proof is None:
        race(problem, tracker, [_maxsat], _sharing(turns, improve(problem, tracker)))


def _turns(search: "Search") -> Iterator[object]:
    return iter(partial(search.run, 10), True)


def _sharing(exact: Iterator[object], heuristic: Iterator[object]) -> Callable[[], None]:
    """A turn for one of the two, so that the heuristic has a fifth of the time."""
    credit = 0.0

    def turn() -> None:
        nonlocal credit
        began, rate = time.monotonic(), -4 if credit > 0 else 1
        next(heuristic if credit > 0 else exact, None)
        credit += rate * (time.monotonic() - began)

    return turn


def _warm_up(problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    if not _is_tiny(problem):
        deque(improve(problem, tracker, rounds=3), 0)


def _branch(certify: bool, problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.branch import Search

    if _fits(problem):
        Search(problem, tracker, certify).run()
    else:
        _warm_up(problem, tracker)


def _maxsat(problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    from exact.rmfup.maxsat import solve_by_maxsat

    solve_by_maxsat(problem, tracker)


def _stoppable_mip(problem: IntegerMarket, tracker: Tracker[Pricing]) -> None:
    """HiGHS ignores Ctrl-C, so a solve that may be long gets a process that can be killed."""
    if sum(map(len, problem.bids)) > 200:
        race(problem, tracker, [_mip])
    else:
        _mip(problem, tracker)


def _mip(
    problem: IntegerMarket, tracker: Tracker[Pricing], levels: list[list[int]] | None = None
) -> None:
    from exact.rmfup.mip import solve_by_mip

    if _fits(problem):
        solve_by_mip(problem, tracker, levels)
