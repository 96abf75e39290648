"""The state of an optimisation, and how it is driven with or without a deadline.

An instance splits into independent problems. Each has an `Incumbent`; a method improves it through
a `Tracker`. Under a deadline the methods run in a child process and their trackers report back, so
whatever was known when the child was killed is kept.
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import partial
from typing import Any, Generic, TypeVar

from exact.child import Publish
from exact.deadlines import run_until
from exact.errors import SolverError
from exact.work import exhausted, steps_left
from instances.errors import InputError, quoted

P = TypeVar("P")
A = TypeVar("A")
S = TypeVar("S")

Progress = Callable[[Fraction | int, Fraction | int], object]
"""Is told the best value so far and the bound, a few times a second."""

TICK = 0.2
"""Seconds between two calls of a `Progress`."""
_LONG_PROOF = 3000
"""Steps or lines above which checking a certificate can take far longer than finding it."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve. `best` is the checked solution that it had reached.

    >>> import hardmarket as hm
    >>> try:
    ...     solution = hm.solve_rmfup(hm.example_1())
    ... except hm.Interrupted as stop:
    ...     solution = stop.best
    >>> print(solution.revenue)
    6
    """

    def __init__(self, best: Any) -> None:
        super().__init__()
        self.best = best


class Status(StrEnum):
    """`optimal`, or `feasible` if stopped early, with the best answer found and a true bound.

    >>> import hardmarket as hm
    >>> hm.solve_matching(hm.k4()).status == hm.Status.OPTIMAL == "optimal"
    True
    """

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"


class Proof(StrEnum):
    """What optimality rests on, from the strongest to the weakest.

    That is a `certificate` that passed its checker, an exact exhaustive search (`enumeration`), or
    the word of a `solver`.

    >>> import hardmarket as hm
    >>> hm.solve_matching(hm.k4(), certify=True).proof is hm.Proof.CERTIFICATE
    True
    """

    CERTIFICATE = "certificate"
    ENUMERATION = "enumeration"
    SOLVER = "solver"


@dataclass(frozen=True)
class Incumbent(Generic[A]):
    """The best answer so far and its exact value; a bound; and, once they meet, on what grounds."""

    answer: A
    value: int
    bound: int
    proof: Proof | None = None
    evidence: Any = None
    method: str | None = None


class Tracker(Generic[A]):
    """A method's handle on one incumbent."""

    def __init__(
        self, incumbent: Incumbent[A], notify: Callable[[Incumbent[A]], None] = lambda _: None
    ) -> None:
        self.incumbent = incumbent
        self._notify = notify

    def improve(self, answer: A, value: int) -> None:
        """Keep this answer if it is the best so far."""
        if value > self.incumbent.value:
            self._change(answer=answer, value=value)

    def limit(self, bound: int) -> None:
        """Record a bound that was derived in exact arithmetic."""
        if bound < self.incumbent.bound:
            self._change(bound=bound)

    def prove(self, method: str, proof: Proof, evidence: Any = None) -> None:
        """Declare the best answer optimal. `evidence` is a certificate's part, to be checked."""
        self._change(bound=self.incumbent.value, proof=proof, evidence=evidence, method=method)

    def merge(self, other: Incumbent[A]) -> None:
        """Take over what a rival has found."""
        self.improve(other.answer, other.value)
        self.limit(other.bound)
        if other.proof is not None and other.method is not None:
            self.prove(other.method, other.proof, other.evidence)

    def _change(self, **fields: Any) -> None:
        self.incumbent = replace(self.incumbent, **fields)
        if self.incumbent.value > self.incumbent.bound:
            raise SolverError("a solver's bound is below an answer that was reached")
        self._notify(self.incumbent)


Stage = Callable[[P, Tracker[A]], None]


@dataclass(frozen=True)
class Plan(Generic[P, A]):
    """A start in linear time, picklable stages, and which problems those settle in milliseconds."""

    start: Callable[[P], Incumbent[A]]
    stages: Sequence[Stage[P, A]]
    is_instant: Callable[[P], bool]


def settle(
    problems: Iterable[P],
    plan: Plan[P, A],
    deadline: float | None = None,
    began: float = 0.0,
    watch: Callable[[dict[P, Incumbent[A]]], object] | None = None,
) -> dict[P, Incumbent[A]]:
    """Apply each stage to every problem that is still open, easy ones first, until the deadline.

    Equal problems are solved once. Checking and writing the answer take about twice as long as has
    passed since the caller `began` to set up, so the work stops that much before the deadline.
    `watch` sees the results so far a few times a second, and Ctrl-C raises `Interrupted` with them.
    """
    distinct = [(problem, plan.start(problem)) for problem in dict.fromkeys(problems)]
    distinct.sort(key=lambda entry: entry[1].bound - entry[1].value)
    tasks = [(index, problem, incumbent) for index, (problem, incumbent) in enumerate(distinct)]
    results = [incumbent for _, incumbent in distinct]

    def keep(update: tuple[int, Incumbent[A]]) -> None:
        results[update[0]] = update[1]

    def by_problem() -> dict[P, Incumbent[A]]:
        return {problem: result for (problem, _), result in zip(distinct, results, strict=True)}

    try:
        if deadline is None and watch is None:
            _work(tasks, plan.stages, keep)
            return by_problem()
        deadline = math.inf if deadline is None else deadline - 2 * (time.monotonic() - began)
        for task in tasks:
            if time.monotonic() < deadline and plan.is_instant(task[1]):
                _work([task], plan.stages, keep)
        rest = [task for task in tasks if results[task[0]].proof is None]
        jobs, next_look = [partial(_work, rest, plan.stages)] if rest else [], 0.0
        with closing(run_until(deadline, jobs, TICK)) as updates:
            for update in updates:
                if update is not None:
                    keep(update)
                if watch is not None and time.monotonic() >= next_look:
                    watch(by_problem())
                    next_look = time.monotonic() + TICK
    except KeyboardInterrupt:
        raise Interrupted(by_problem()) from None
    return by_problem()


def solve_parts(
    parts: Sequence[tuple[P, Fraction | int]],
    plan: Plan[P, A],
    conclude: Callable[[dict[P, Incumbent[A]]], S],
    began: float,
    deadline: float | None,
    progress: Progress | None,
    on_solution: Callable[[S], object] | None = None,
) -> S:
    """`settle` problems, each given with what its 1 is worth, and `conclude` a checked solution.

    If Ctrl-C or the deadline cuts a certificate's check short, the answers stand without proofs.
    `on_solution` gets the solution so far, whenever a look finds that it has changed.
    """

    seen: dict[P, Incumbent[A]] = {}

    def look(ends: dict[P, Incumbent[A]]) -> None:
        if progress is not None:
            solved = [(unit, ends[problem]) for problem, unit in parts]
            best = sum(unit * end.value for unit, end in solved)
            progress(best, sum(unit * end.bound for unit, end in solved))
        if on_solution is not None and ends != seen:
            seen.update(ends)
            on_solution(conclude(ends))

    watch = None if progress is None and on_solution is None else look
    with salvaging(conclude):
        ends = settle((problem for problem, _ in parts), plan, deadline, began, watch)
        unproved = {it: Incumbent(end.answer, end.value, end.bound) for it, end in ends.items()}
        certified = weakest_proof(ends.values()) is Proof.CERTIFICATE
        length = sum(len(end.evidence) for end in ends.values()) if certified else 0
        try:
            if deadline is None or length <= _LONG_PROOF:
                return conclude(ends)
            checked: list[S] = list(run_until(deadline, [partial(_publish, conclude, ends)]))
            return checked[0] if checked else conclude(unproved)
        except KeyboardInterrupt:
            raise Interrupted(unproved) from None


def _publish(conclude: Callable[[Any], object], ends: object, publish: Publish) -> None:
    publish(conclude(ends))


@contextmanager
def salvaging(conclude: Callable[[Any], object]) -> Iterator[None]:
    """After Ctrl-C, `conclude` makes what had been reached into the best solution."""
    try:
        yield
    except Interrupted as stop:
        raise Interrupted(conclude(stop.best)) from None


def race(
    problem: P,
    tracker: Tracker[A],
    rivals: Sequence[Stage[P, A]],
    meanwhile: Callable[[], object] | None = None,
) -> None:
    """Run each rival in a process of its own, pooling their progress, until one has a proof.

    `meanwhile` takes a short turn here, on the same tracker, again and again until there is one.
    Who wins depends on the machine, so under a limit on work there is no race.
    """
    if steps_left() is not None:
        raise exhausted()
    jobs = [partial(_work, [(0, problem, tracker.incumbent)], [rival]) for rival in rivals]
    with closing(run_until(None, jobs, None if meanwhile is None else 0)) as updates:
        for update in updates:
            if update is not None:
                tracker.merge(update[1])
            elif meanwhile is not None:
                meanwhile()
            if tracker.incumbent.proof is not None:
                return
    while meanwhile is not None and tracker.incumbent.proof is None:
        meanwhile()


def scout(stage: Stage[P, A], problem: P, tracker: Tracker[A]) -> None:
    """Take a stage's answer and bound, but not its word: a proof is shorter once they are known."""

    def pass_on(incumbent: Incumbent[A]) -> None:
        tracker.merge(replace(incumbent, proof=None))

    stage(problem, Tracker(tracker.incumbent, pass_on))


def _work(
    tasks: Sequence[tuple[int, P, Incumbent[A]]], stages: Sequence[Stage[P, A]], publish: Publish
) -> None:
    def notify(index: int, incumbent: Incumbent[A]) -> None:
        publish((index, incumbent))

    trackers = [Tracker(incumbent, partial(notify, index)) for index, _, incumbent in tasks]
    for stage in stages:
        for (_, problem, _), tracker in zip(tasks, trackers, strict=True):
            if tracker.incumbent.proof is None:
                stage(problem, tracker)


def weakest_proof(incumbents: Iterable[Incumbent[A]]) -> Proof | None:
    """What the optimality of all these answers rests on; None if one is still open."""
    proofs = {incumbent.proof for incumbent in incumbents}
    if None in proofs:
        return None
    return next((proof for proof in reversed(Proof) if proof in proofs), Proof.CERTIFICATE)


def require_method(method: str, known: Iterable[str]) -> None:
    """Refuse a method that is not among the known ones, and list those."""
    if method not in (names := list(known)):
        if isinstance(method, int | float):
            raise InputError(
                f"method: {method} is no method; for a limit in seconds, write time_limit={method}"
            )
        raise InputError(f"method: {quoted(method)} is not one of {', '.join(names)}")
