"""Shards in local worker processes, which are killed when the run ends.

A worker that dies is replaced and its shard is run again. If that shard's worker dies too, the run
stops with exit code 3. Workers and their solvers end when the run does, even if it is killed.
"""

import io
import pickle
import queue
from collections import deque
from collections.abc import Sequence
from functools import partial
from typing import Any

from exact.child import Child, Inbox, Publish
from exact.errors import Undecided
from hardmarket.runs.campaign.tasks import Finished, Task, Work, opened, perform

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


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
    waiting, pickled = deque(tasks), pickle.dumps(work)
    inbox: Inbox = queue.SimpleQueue()
    current: dict[Child, Task] = {}
    retried = set()

    def assign(worker: Child) -> None:
        current[worker] = waiting.popleft()
        worker.submit(partial(_perform, pickled, current[worker][1]))

    try:
        for _ in range(count):
            assign(Child(inbox, _ONE_THREAD))
        outstanding = len(tasks)
        while outstanding:
            worker, kind, result = inbox.get()
            number = current[worker][0]
            if kind == "failed":
                raise result
            if kind == "died":
                status = worker.stop()
                if number in retried:
                    raise Undecided(
                        f"two workers died on shard {number}, the last with status {status}; "
                        "a run with a journal can be resumed"
                    )
                retried.add(number)
                waiting.appendleft(current.pop(worker))
                assign(Child(inbox, _ONE_THREAD))
                continue
            if waiting:
                assign(worker)
            outstanding -= 1
            yield number, result
    finally:
        for worker in current:
            worker.stop()


def _perform(work: bytes, shard: Any, publish: Publish) -> str:
    return perform(opened(work), shard)
