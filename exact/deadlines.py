"""Deadlines that hold: the work runs in a child process, which is killed when time is up.

SAT and MIP libraries overrun their own limits or ignore interrupts.
"""

import math
import queue
import signal
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from numbers import Real
from typing import Any

from exact.child import Child, Inbox, Job
from exact.errors import SolverError, Undecided
from instances.errors import InputError, quoted


def deadline_after(time_limit: float | None) -> float | None:
    """The `time.monotonic()` at which this many seconds are over; None for no limit."""
    if time_limit is None or time_limit == math.inf:
        return None
    if not isinstance(time_limit, Real) or not time_limit >= 0:
        raise InputError(f"time limit: expected seconds from 0, found {quoted(time_limit)}")
    return time.monotonic() + time_limit


def time_left(deadline: float | None) -> float | None:
    """The time limit that ends at this deadline."""
    return None if deadline is None else max(0.0, deadline - time.monotonic())


def seconds_left(deadline: float | None, what: str) -> float:
    """The time until a `deadline_after(...)`. Once it has passed, raises Undecided about `what`."""
    if deadline is None:
        return float("inf")
    left = deadline - time.monotonic()
    if left <= 0:
        raise Undecided(f"{what} was not found within the time limit")
    return left


def run_until(
    deadline: float | None, jobs: Sequence[Job], patience: float | None = None
) -> Generator[Any, None, None]:
    """Run each job in a process of its own, and yield what they publish as it comes.

    Ends when all jobs have, or at the deadline. A job's exception is raised here. Closing the
    iterator kills the processes, so use `contextlib.closing` if you may leave early. With
    `patience`, it yields None whenever there is no news for that many seconds.
    """
    if deadline is not None and deadline <= time.monotonic():
        return
    inbox: Inbox = queue.SimpleQueue()
    children = []
    try:
        for job in jobs:
            with _deaf_to_sigterm():
                children.append(Child(inbox))
            children[-1].submit(job)
        running = len(children)
        while running:
            left = 3600 if deadline is None else min(3600, deadline - time.monotonic())
            if left <= 0:
                return
            try:
                child, kind, content = inbox.get(
                    timeout=left if patience is None else min(left, patience)
                )
            except queue.Empty:
                if patience is not None:
                    yield None
                continue
            if kind == "failed":
                raise content
            if kind == "died":
                raise SolverError(f"the solver process ended early, with status {child.stop()}")
            if kind == "done":
                running -= 1
            else:
                yield content
    finally:
        for child in children:
            child.stop()


@contextmanager
def _deaf_to_sigterm() -> Iterator[None]:
    """A cluster signals every process of a job. One started here leaves that to its parent."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
