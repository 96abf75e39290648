"""The state of an optimisation, and how it is driven with or without a deadline.

An instance splits into independent problems. Each has a `Standing`; a method improves it through a
`Tracker`. Under a deadline the methods run in a child process and their trackers report back, so
whatever was known when the child was killed is kept.
"""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from typing import Any, Generic, TypeVar

from exact.errors import SolverError
from exact.worker import Publish, run_until
from instances.errors import InputError, quoted

P = TypeVar("P")
A = TypeVar("A")


class Status(StrEnum):
    """`feasible` means stopped early: the best answer found, with a true bound."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"


class Proof(StrEnum):
    """What optimality rests on, from the strongest to the weakest."""

    CERTIFICATE = "certificate"
    ENUMERATION = "enumeration"
    SOLVER = "solver"


@dataclass(frozen=True)
class Standing(Generic[A]):
    """The best answer so far and its exact value; a bound; and, once they meet, on what grounds."""

    answer: A
    value: int
    bound: int
    proof: Proof | None = None
    evidence: Any = None
    method: str | None = None


class Tracker(Generic[A]):
    """A method's handle on one standing."""

    def __init__(
        self, standing: Standing[A], notify: Callable[[Standing[A]], None] = lambda _: None
    ) -> None:
        self.standing = standing
        self._notify = notify

    def improve(self, answer: A, value: int) -> None:
        """Keep this answer if it is the best so far."""
        if value > self.standing.value:
            self._change(answer=answer, value=value)

    def limit(self, bound: int) -> None:
        """Record a bound that was derived in exact arithmetic."""
        if bound < self.standing.bound:
            self._change(bound=bound)

    def prove(self, method: str, proof: Proof, evidence: Any = None) -> None:
        """Declare the best answer optimal. `evidence` is a certificate's part, to be checked."""
        self._change(bound=self.standing.value, proof=proof, evidence=evidence, method=method)

    def _change(self, **fields: Any) -> None:
        self.standing = replace(self.standing, **fields)
        if self.standing.value > self.standing.bound:
            raise SolverError("a solver's bound is below an answer that was reached")
        self._notify(self.standing)


Stage = Callable[[P, Tracker[A]], None]


def settle(
    problems: Sequence[P],
    standings: Sequence[Standing[A]],
    stages: Sequence[Stage[P, A]],
    deadline: float | None,
    is_instant: Callable[[P], bool],
) -> list[Standing[A]]:
    """Apply each stage in turn to every problem that is still open, until the deadline.

    Problems that are `is_instant` are not worth a process, and are settled in this one.
    """
    results = list(standings)

    def keep(update: tuple[int, Standing[A]]) -> None:
        results[update[0]] = update[1]

    tasks = [(index, problem, standings[index]) for index, problem in enumerate(problems)]
    if deadline is None:
        _work(tasks, stages, keep)
        return results
    for task in tasks:
        if time.monotonic() < deadline and is_instant(task[1]):
            _work([task], stages, keep)
    if rest := [task for task in tasks if results[task[0]].proof is None]:
        with closing(run_until(deadline, [partial(_work, rest, stages)])) as updates:
            for update in updates:
                keep(update)
    return results


def _work(
    tasks: Sequence[tuple[int, P, Standing[A]]], stages: Sequence[Stage[P, A]], publish: Publish
) -> None:
    def notify(index: int, standing: Standing[A]) -> None:
        publish((index, standing))

    trackers = [Tracker(standing, partial(notify, index)) for index, _, standing in tasks]
    for stage in stages:
        for (_, problem, _), tracker in zip(tasks, trackers, strict=True):
            if tracker.standing.proof is None:
                stage(problem, tracker)


def weakest_proof(standings: Iterable[Standing[A]]) -> Proof | None:
    """What the optimality of all these answers rests on; None if one is still open."""
    proofs = {standing.proof for standing in standings}
    if None in proofs:
        return None
    return next((proof for proof in reversed(Proof) if proof in proofs), Proof.CERTIFICATE)


def require_method(method: str, known: Iterable[str]) -> None:
    """Refuse a method that is not among the known ones, and list those."""
    if method not in (names := list(known)):
        raise InputError(f"method: {quoted(method)} is not one of {', '.join(names)}")
