"""A child process that runs jobs: for deadlines, for shards, and for users' code.

The child is a fresh interpreter, so it needs no `__main__` guard in the caller's script, shares no
solver's threads, and can be started from a daemonic worker. It dies with its parent.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import IO, Any, Literal, cast

from exact.errors import SolverError
from instances.errors import InputError

Publish = Callable[[Any], None]
Job = Callable[[Publish], Any]
"""A picklable callable, such as a `partial` of a module's function, that publishes its progress."""

MessageType = Literal["published", "done", "failed", "died"]
Inbox = queue.SimpleQueue[tuple["Child", MessageType, Any]]
"""News of jobs. Each ends as done with its result, failed with an error, or died."""

_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from exact.child import serve; serve()"
_PR_SET_PDEATHSIG = 1
_serving = threading.Event()


class Child:
    """A process, and the thread that talks to it. `variables` are set in its environment."""

    def __init__(self, inbox: Inbox, variables: Mapping[str, str] | None = None) -> None:
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, **(variables or {})},
                start_new_session=True,  # Ctrl-C goes to the parent alone
            )
        except OSError as error:
            raise InputError(f"cannot start another process: {error.strerror}") from None
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        threading.Thread(target=self._converse, args=(inbox,), daemon=True).start()

    def submit(self, job: Job) -> None:
        """Run this after the jobs that it already has."""
        self._jobs.put(job)

    def stop(self) -> int:
        """Kill the process, and return its exit status."""
        self._process.kill()
        self._jobs.put(None)
        return self._process.wait()

    def _converse(self, inbox: Inbox) -> None:
        requests = cast(IO[bytes], self._process.stdin)
        with suppress(OSError), requests, cast(IO[bytes], self._process.stdout) as replies:
            while (job := self._jobs.get()) is not None:
                try:
                    requests.write(pickle.dumps(pickle.dumps(job)))
                    requests.flush()
                    kind: MessageType = "published"
                    while kind == "published":
                        kind, content = pickle.load(replies)
                        inbox.put((self, kind, content))
                except (OSError, EOFError, pickle.UnpicklingError):
                    inbox.put((self, "died", None))
                except Exception as error:
                    inbox.put((self, "failed", _unexpected(error)))


def in_child() -> bool:
    """Whether this process is a child, which Ctrl-C does not reach and its parent can kill."""
    return _serving.is_set()


def serve() -> None:
    """The child's side: run each job that comes."""
    _serving.set()
    del sys.argv[1:]
    gc.set_threshold(100_000, 20, 20)  # exact arithmetic makes many objects, and few cycles
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):  # a library's chatter must not reach the pipes
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    if sys.platform == "linux":  # works even while a solver holds the interpreter's lock
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(requests))
        finally:  # the pipe has closed, so the parent is gone
            os._exit(1)

    def send(kind: MessageType, content: Any) -> None:
        try:
            replies.write(pickle.dumps((kind, content)))
            replies.flush()
        except OSError:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            send("done", pickle.loads(jobs.get())(lambda content: send("published", content)))
        except (InputError, SolverError) as error:
            send("failed", error)
        except MemoryError:
            send("failed", MemoryError())
        except Exception as error:
            send("failed", _unexpected(error))


def _unexpected(error: Exception) -> SolverError:
    failure = SolverError(f"a job in a child process failed with {error!r}")
    failure.add_note(traceback.format_exc())
    return failure
