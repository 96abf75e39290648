"""Deadlines that hold: the work runs in a child process, which is killed when time is up.

SAT and MIP libraries overrun their own limits or ignore interrupts. The child is a fresh
interpreter, so it needs no `__main__` guard in the caller's script, shares no solver's threads, and
can be started from a daemonic worker. It dies with its parent.
"""

import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from typing import IO, Any

from exact.errors import SolverError
from instances.errors import InputError

Publish = Callable[[Any], None]
Job = Callable[[Publish], None]
"""A picklable callable, such as a `partial` of a module's function, that publishes its progress."""

_BOOT = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from exact.worker import serve; serve()"
)
_PR_SET_PDEATHSIG = 1


def deadline_after(time_limit: float | None) -> float | None:
    """The `time.monotonic()` at which this many seconds are over; None for no limit."""
    if time_limit is None or time_limit == math.inf:
        return None
    if not time_limit >= 0:
        raise InputError(f"time limit: expected seconds from 0, found {time_limit}")
    return time.monotonic() + time_limit


def time_left(deadline: float | None) -> float | None:
    """The time limit that ends at this deadline."""
    return None if deadline is None else max(0.0, deadline - time.monotonic())


def run_until(
    deadline: float | None, jobs: Sequence[Job], wait: bool = True
) -> Generator[Any, None, None]:
    """Run each job in a process of its own, and yield what they publish as it comes.

    Ends when all jobs have, or at the deadline. A job's exception is raised here. Closing the
    iterator kills the processes, so use `contextlib.closing` if you may leave early. Without
    `wait`, it yields None whenever there is no news.
    """
    if deadline is not None and deadline <= time.monotonic():
        return
    inbox: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    children = []
    try:
        for job in jobs:
            child = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,  # Ctrl-C goes to the parent alone
            )
            children.append(child)
            threading.Thread(target=_converse, args=(child, job, inbox), daemon=True).start()
        running = len(children)
        while running:
            left = 3600 if deadline is None else min(3600, deadline - time.monotonic())
            if left <= 0:
                return
            try:
                kind, content = inbox.get(wait, left)
            except queue.Empty:
                if not wait:
                    yield None
                continue
            if kind == "failed":
                raise content
            if kind == "done":
                running -= 1
            else:
                yield content
    finally:
        for child in children:
            child.kill()
            child.wait()
            with suppress(OSError):
                _pipes(child)[0].close()


def _pipes(child: subprocess.Popen[bytes]) -> tuple[IO[bytes], IO[bytes]]:
    if child.stdin is None or child.stdout is None:
        raise SolverError("the solver process has no pipes")
    return child.stdin, child.stdout


def _converse(
    child: subprocess.Popen[bytes], job: Job, inbox: queue.SimpleQueue[tuple[str, Any]]
) -> None:
    request, replies = _pipes(child)
    try:
        with replies:
            pickle.dump(sys.path, request)
            pickle.dump(job, request)
            request.flush()
            kind = "published"
            while kind == "published":
                kind, content = pickle.load(replies)
                inbox.put((kind, content))
    except Exception as error:
        inbox.put(("failed", SolverError(f"the solver process ended early ({error!r})")))


def serve() -> None:
    """The child's side: run the job on standard input."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a library's chatter must not reach the pipe
    if sys.platform == "linux":  # works even while a solver holds the interpreter's lock
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)

    def send(kind: str, content: Any) -> None:
        try:
            replies.write(pickle.dumps((kind, content)))
            replies.flush()
        except OSError:
            os._exit(1)

    try:
        job = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_exit_with_parent, daemon=True).start()
        job(lambda content: send("published", content))
    except Exception as error:
        known = isinstance(error, InputError | SolverError)
        send("failed", error if known else SolverError(f"the solver failed with {error!r}"))
    else:
        send("done", None)
    os._exit(0)


def _exit_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)
