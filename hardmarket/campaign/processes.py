"""Shards in local worker processes.

Each worker is a fresh interpreter that never imports the caller's script, so that script needs no
`__main__` guard. Workers are killed when the run ends, and die by themselves if its process does.
"""

import io
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any, cast

from exact.errors import SolverError, Undecided
from hardmarket.campaign.tasks import Finished, Task, Work, perform
from instances.errors import InputError

_BOOT = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from hardmarket.campaign.processes import serve; serve()"
)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_PR_SET_PDEATHSIG = 1

_Inbox = queue.SimpleQueue[tuple["_Worker", Task, str | Exception | None]]
"""A worker, its task, and the result; or the error, or None if the worker died."""


class _ImportablePickler(pickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        if getattr(thing, "__module__", None) == "__main__":
            raise pickle.PicklingError("defined in the running script")
        return NotImplemented


def can_send(thing: object) -> bool:
    """Whether a worker could rebuild this. It cannot a lambda, or a script's own function."""
    try:
        _ImportablePickler(io.BytesIO()).dump(thing)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True


def run_in_processes(work: Work, tasks: Sequence[Task], count: int) -> Finished:
    """Keep `count` workers busy. A dead worker is replaced, and its shard is tried once more."""
    waiting = deque(tasks)
    inbox: _Inbox = queue.SimpleQueue()
    workers: list[_Worker] = []
    retried = set()

    def hire() -> None:
        workers.append(_Worker(work, inbox))
        workers[-1].assign(waiting.popleft())

    try:
        for _ in range(count):
            hire()
        outstanding = len(tasks)
        while outstanding:
            worker, task, result = inbox.get()
            if isinstance(result, Exception):
                raise result
            if result is None:
                workers.remove(worker)
                status = worker.stop()
                if task[0] in retried:
                    raise Undecided(
                        f"two workers died on shard {task[0]}, the last with status {status}; "
                        "a run with a journal can be resumed"
                    )
                retried.add(task[0])
                waiting.appendleft(task)
                hire()
                continue
            if waiting:
                worker.assign(waiting.popleft())
            outstanding -= 1
            yield task[0], result
    finally:
        for worker in workers:
            worker.stop()


class _Worker:
    """A process, and the thread that talks to it."""

    def __init__(self, work: Work, inbox: _Inbox) -> None:
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=_ONE_THREAD | os.environ,
                start_new_session=True,  # Ctrl-C goes to the parent alone
            )
        except OSError as error:
            raise InputError(f"workers: cannot start another process: {error.strerror}") from None
        self._tasks: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._converse, args=(work, inbox), daemon=True)
        self._thread.start()

    def assign(self, task: Task) -> None:
        self._tasks.put(task)

    def stop(self) -> int:
        self._process.kill()
        self._tasks.put(None)
        self._thread.join(timeout=1)
        return self._process.wait()

    def _converse(self, work: Work, inbox: _Inbox) -> None:
        requests = cast(IO[bytes], self._process.stdin)
        with suppress(OSError), requests, cast(IO[bytes], self._process.stdout) as replies:
            opening = pickle.dumps(sys.path)
            while (task := self._tasks.get()) is not None:
                try:
                    requests.write(opening + pickle.dumps(pickle.dumps((work, task[1]))))
                    requests.flush()
                    reply = pickle.load(replies)
                except (OSError, EOFError, pickle.UnpicklingError):
                    reply = None
                opening = b""
                inbox.put((self, task, reply))


def serve() -> None:
    """The worker's side: answer each request on standard input."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a library's chatter must not reach the pipe
    if sys.platform == "linux":  # works even while a solver holds the interpreter's lock
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:  # the pipe has closed, so the parent is gone
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        reply: str | Exception
        try:
            reply = perform(*pickle.loads(requests.get()))
        except (InputError, SolverError) as error:
            reply = error
        except Exception as error:
            reply = SolverError(f"a shard failed with {error!r}")
            reply.add_note(traceback.format_exc())
        try:
            replies.write(pickle.dumps(reply))
            replies.flush()
        except OSError:
            os._exit(1)
