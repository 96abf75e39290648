"""Searches in child processes, and the best that they had found when they were stopped."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from exact.child import Publish
from exact.deadlines import run_until
from exact.errors import NoOptimum, SolverError, Undecided
from exact.scheduler import TICK, Interrupted, Progress, Proof
from reductions.problems.base.solution import Solution, Value

Tell = Callable[[Solution[Any] | Value], object]
"""Takes a search's news: a checked solution, or a bound that was derived exactly."""


class Effort(NamedTuple):
    """How a search is to run, and who hears of it on the way."""

    method: str = "auto"
    time_limit: float | None = None
    tell: Tell | None = None
    progress: Progress | None = None


Search = Callable[[Effort], Solution[Any] | None]


class Best:
    """The best solution that a search has told of, with the tightest bound."""

    def __init__(self, maximise: bool) -> None:
        self._sign = 1 if maximise else -1
        self._solution: Solution[Any] | None = None
        self._bound: Value | None = None

    def take(self, news: Solution[Any] | Value) -> None:
        """Keep what is better than before. A solution with a proof always is."""
        if isinstance(news, Solution):
            held = self._solution
            if held is None or news.proof is not None or self._beats(news.value, held.value):
                self._solution = news
        bound = news.bound if isinstance(news, Solution) else news
        if bound is not None and (self._bound is None or self._beats(self._bound, bound)):
            self._bound = bound
        best, bound = self._solution, self._bound
        if best and not best.finding and bound is not None and self._beats(best.value, bound):
            raise SolverError("a solver's bound rules out an answer that was reached")

    @property
    def solution(self) -> Solution[Any] | None:
        """None until there is one."""
        if self._solution is None or self._solution.proof is not None:
            return self._solution
        return replace(self._solution, bound=self._bound)

    def _beats(self, value: Value, other: Value) -> bool:
        return self._sign * (value - other) > 0


def watch(
    searches: Sequence[Search],
    method: str,
    best: Best,
    deadline: float | None,
    progress: Progress | None,
) -> Solution[Any]:
    """Race picklable searches, each in a process, until one has a proof or an answer meets a bound.

    At the deadline the result is the best so far, or else Undecided. Ctrl-C raises `Interrupted`
    with the best so far, if there is one.
    """
    jobs = [partial(_publish, it, method) for it in searches]
    stopped = Undecided("time limit: no solution was found, or ruled out")
    try:
        with closing(run_until(deadline, jobs, TICK)) as updates:
            for news in updates:
                if isinstance(news, Undecided):
                    stopped = news
                    if deadline is None:  # nothing else would end a heuristic
                        break
                elif news is not None:
                    best.take(news)
                if (found := best.solution) is None:
                    continue
                if progress and found.bound is not None:
                    progress(found.value, found.bound)
                if found.proof is not None:
                    return found
                if len(jobs) > 1 and news is not None and found.value == found.bound:
                    return replace(found, proof=Proof.SOLVER)
    except KeyboardInterrupt:
        if best.solution is None:
            raise
        raise Interrupted(best.solution) from None
    if (found := best.solution) is None:
        raise stopped
    return found


def _publish(search: Search, method: str, publish: Publish) -> None:
    try:
        publish(search(Effort(method, tell=publish)))
    except NoOptimum:
        raise
    except Undecided as limit:  # this search has reached a limit of its own, and the others go on
        publish(limit)
